const LONGEST_RETRY_SECONDS = 86_400;

export const defaultRetry = { minSeconds: 1, maxSeconds: 300 };

export interface CachePolicy {
  minTtlSeconds: number;
  maxTtlSeconds: number;
  /** How long expired keys are still used while they cannot be refreshed. */
  keysMaxStaleSeconds: number;
  /** The wait after this many failures in a row. */
  retryDelaySeconds(failures: number): number;
}

/** Doubles with each failure. Jitter keeps a fleet of instances from retrying in step. */
export function exponentialBackoff({
  minSeconds,
  maxSeconds,
}: typeof defaultRetry): CachePolicy["retryDelaySeconds"] {
  return (failures) =>
    Math.min(maxSeconds, minSeconds * 2 ** (failures - 1)) * (1 - Math.random() / 4);
}

export const defaultCachePolicy: CachePolicy = {
  minTtlSeconds: 60,
  maxTtlSeconds: 86_400,
  keysMaxStaleSeconds: 86_400,
  retryDelaySeconds: exponentialBackoff(defaultRetry),
};

/** A slip in the developer's function must neither flood the provider nor end the retries. */
export function retryDelayMs(policy: CachePolicy, failures: number): number {
  try {
    const seconds = policy.retryDelaySeconds(failures);
    if (seconds > 0) return Math.min(seconds, LONGEST_RETRY_SECONDS) * 1000;
  } catch {
    // The default applies.
  }
  return defaultCachePolicy.retryDelaySeconds(failures) * 1000;
}

export interface Copy {
  body: string;
  fetchedAt: number;
  expiresAt: number;
}

/** Where the last good copies outlive the process. */
export interface CopyStore {
  load(url: string): Promise<Copy | undefined>;
  save(url: string, copy: Copy): Promise<void>;
}
