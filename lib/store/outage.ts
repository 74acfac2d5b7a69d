// Each of Next's bundles has its own copy of this module, and errors cross between them.
const BRAND = Symbol.for("foyer.StoreOutage");

/** Marks the driver's own error and does not wrap it, so a developer's code can still read its `code`. */
export function asOutage(error: unknown): Error {
  return Object.assign(error instanceof Error ? error : new Error(String(error)), {
    [BRAND]: true,
  });
}

/** Whether the store is at fault, as opposed to the query that it was sent. */
export function isOutage(error: unknown): boolean {
  return typeof error === "object" && error !== null && BRAND in error;
}
