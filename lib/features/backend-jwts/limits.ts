export const DEFAULT_SECONDS = 300;
export const MAX_SECONDS = 3600;
export const MAX_AUDIENCE_LENGTH = 1000;

/** A key signs for this long, and is published for as long again before that. */
export const TURN_MS = 30 * 86_400_000;
/** After its turn, until its last JWT has expired. The rest is for clocks that differ. */
export const PUBLISHED_AFTER_MS = MAX_SECONDS * 1000 + 300_000;
/** How long an instance signs without looking whether the keys have been replaced. */
export const REREAD_MS = 10_000;
/** Short, since after a leak a cache would hold back the new keys. */
export const KEY_SET_CACHE_SECONDS = 60;
