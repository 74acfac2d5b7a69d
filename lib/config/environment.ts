/** Variables with no spaces around their values, and none that is empty. */
export type Environment = Readonly<Record<string, string | undefined>>;

export function cleanEnvironment(raw: Environment): Environment {
  const entries = Object.entries(raw).map(([name, value]) => [name, value?.trim()]);
  return Object.fromEntries(entries.filter(([, value]) => value));
}
