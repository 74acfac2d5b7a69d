// docs/oauth-server.md states these.
const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

/** Time enough to register, set up a second factor and go through onboarding on the way. */
export const REQUEST_MS = HOUR;
export const MAX_STATE_BYTES = 2048;
/** All senders together may begin this many times what one may, in each process. */
export const SENDERS_AT_THE_LIMIT = 20;
export const CODE_MS = 5 * MINUTE;
export const DEVICE_CODE_MS = 15 * MINUTE;
export const POLL_SECONDS = 5;
/** For each user. */
export const WRONG_USER_CODES = { limit: 10, seconds: 900 };

export const ACCESS_TOKEN_MS = HOUR;
/** From its last refresh. */
export const GRANT_IDLE_MS = 90 * DAY;
/** For this long, a refresh token that comes again gets the same answer. */
export const REFRESH_REPEAT_MS = MINUTE;
export const MAX_TOKENS_PER_GRANT = 10;
export const MAX_GRANTS_PER_USER = 100;

export const MAX_METADATA_BYTES = 16 * 1024;
export const MAX_REDIRECT_URIS = 20;
export const MAX_CLIENT_NAME_LENGTH = 60;
export const MAX_CLIENT_ID_LENGTH = 500;
/** A hosted client registers for all its users from a few addresses. */
export const REGISTRATIONS_PER_SENDER = { limit: 200, seconds: 3600 };
export const REGISTRATIONS_IN_ALL = { limit: 2000, seconds: 3600 };
export const UNUSED_CLIENT_MS = DAY;
/** From its fetch, or from the last request that it began. */
export const UNUSED_COPY_MS = REQUEST_MS + HOUR;
/** Longer than a grant, so that a client which comes back after its grant has ended is still known. */
export const USED_CLIENT_MS = 2 * GRANT_IDLE_MS;

/** Claude waits 10 seconds for a token, and a document and its keys have to fit in that. */
export const FETCH_TIMEOUT_MS = 4000;
export const DOCUMENT_FRESH_MS = { least: 5 * MINUTE, most: DAY };
/** While its host is down, an old copy serves the grants that there are. */
export const DOCUMENT_STALE_MS = 7 * DAY;
/** In each process. */
export const FETCHES_PER_MINUTE = { known: 5, host: 60, all: 600 };
