/** A call that ends this long after its deadline shows that the process stood still meanwhile. */
const FROZEN_AFTER_MS = 2000;

/** Call it as a call begins. Its result tells whether a serverless host has frozen the process since. */
export function freezeCheck(timeoutSeconds: number, now: () => number = Date.now): () => boolean {
  const startedAt = now();
  return () => now() - startedAt > timeoutSeconds * 1000 + FROZEN_AFTER_MS;
}
