/** One value for the process, however many of Next's bundles and hot reloads ask for it. */
export function processWide<T>(name: string, create: () => T): T {
  const key = Symbol.for(`foyer.${name}`);
  const slots = globalThis as { [key: symbol]: T | undefined };
  slots[key] ??= create();
  return slots[key];
}
