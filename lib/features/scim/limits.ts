/** For each organization, inactive ones included. */
export const MAX_PEOPLE = 100_000;
export const MAX_GROUPS = 5000;

export const MAX_BODY_BYTES = 4 * 1024 * 1024;
/** In one request. Each attribute of a whole resource, or of a value with no path, counts as one. */
export const MAX_OPERATIONS = 1000;
/** For a filter, and for an operation's path. */
export const MAX_FILTER_LENGTH = 1000;
/** For userName, externalId and a group's displayName. */
export const MAX_FIELD_LENGTH = 320;
/** For all of a person's attributes, as JSON. One that does not fit is not kept. */
export const MAX_ATTRIBUTES_LENGTH = 16 * 1024;
/** For the entries of a list and the keys of an object among them. Further ones are not kept. */
export const MAX_ENTRIES = 100;

export const DEFAULT_PAGE_SIZE = 100;
export const MAX_PAGE_SIZE = 200;
/** Once a page of groups has listed this many members, its further groups come without theirs. */
export const MAX_MEMBERS_PER_PAGE = 100_000;

/** How long a token goes on working once it has been replaced. */
export const TOKEN_OVERLAP_MS = 7 * 86_400_000;
export const ERRORS_KEPT = 20;
