import type { AuthConfig } from "../../runtime/auth-config";

/** Every token has this scope. */
export const BASE_SCOPE = "profile";

/** Each name with its description. */
export function declaredScopes({ apiTokens }: AuthConfig): [string, string][] {
  return Object.entries(apiTokens?.scopes ?? {}).filter(([name]) => name !== BASE_SCOPE);
}

export function isScope({ apiTokens }: AuthConfig, name: string): boolean {
  return name === BASE_SCOPE || Object.hasOwn(apiTokens?.scopes ?? {}, name);
}

/** What these scopes allow now: those that the app still has, and all that they imply. */
export function heldScopes(config: AuthConfig, granted: string[]): string[] {
  const implies = config.apiTokens?.implies ?? {};
  const held = new Set([BASE_SCOPE, ...granted.filter((name) => isScope(config, name))]);
  for (const name of held)
    if (Object.hasOwn(implies, name)) for (const implied of implies[name] ?? []) held.add(implied);
  return [...held];
}

/** The app's own words for all that these scopes allow now, besides the one that every token has. */
export function descriptionsOf(config: AuthConfig, granted: string[]): string[] {
  const held = heldScopes(config, granted);
  return declaredScopes(config).flatMap(([name, words]) => (held.includes(name) ? words : []));
}
