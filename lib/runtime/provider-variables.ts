import { closest, distance } from "fastest-levenshtein";
import type { Environment } from "../config/environment";
import { settingNames } from "../config/settings";
import { variableName } from "../config/variable-name";
import { EMAIL_OPTIONS } from "../mail/options";
import { oidc, type ProviderDefinition } from "../protocol";
import { presets } from "../providers/by-id";

/** Read by `npm run dev`, or left over from Auth.js and harmless. */
const OTHER_VARIABLES = ["AUTH_DEMOS", "AUTH_TRUST_HOST"];
/**
 * Under any other id, AUTH_<P>_ISSUER declares a plain OpenID provider, even if a preset has that id.
 * Never add to this list: a developer may have declared that id, and has people stored under it.
 */
const PRESETS_THAT_TAKE_AN_ISSUER = `
  apple auth0 authentik basecamp bitbucket cognito digitalocean discord facebook github gitlab google
  instagram keycloak line linkedin microsoft microsoft-entra-id okta slack spotify strava stripe
  telegram telegram-mini-app telegram-widget twitch twitter twitter-oauth1 vk x zitadel
`
  .trim()
  .split(/\s+/);

function variablesOf(id: string, definition: ProviderDefinition): string[] {
  return definition.plainOptions.map((option) => variableName(id, option));
}

export function optionsFrom(
  env: Environment,
  id: string,
  definition: ProviderDefinition,
): Record<string, string | undefined> {
  return Object.fromEntries(
    definition.plainOptions.map((option) => [option, env[variableName(id, option)]]),
  );
}

/** The presets whose id the developer has not taken for a plain OpenID provider. */
function presetsOnOffer(
  env: Environment,
  isWanted = (_id: string): boolean => true,
): [string, ProviderDefinition][] {
  return Object.entries(presets)
    .filter(([id]) => isWanted(id))
    .filter(([id]) => PRESETS_THAT_TAKE_AN_ISSUER.includes(id) || !env[variableName(id, "issuer")])
    .map(([id, preset]) => [id, preset()]);
}

/** Those in code, then each preset that has a variable, then each other AUTH_<P>_ISSUER. */
export function declaredProviders(
  env: Environment,
  inCode: Record<string, ProviderDefinition> = {},
): Map<string, ProviderDefinition> {
  const declared = new Map(Object.entries(inCode));
  const isClaimed = (name: string): boolean =>
    [...declared].some(([id, definition]) => variablesOf(id, definition).includes(name));
  const names = Object.keys(env).filter((name) => name.startsWith("AUTH_"));
  const isNamed = (id: string): boolean =>
    names.some((name) => name.startsWith(variableName(id, "")));

  for (const [id, definition] of presetsOnOffer(env, isNamed)) {
    if (!declared.has(id) && variablesOf(id, definition).some((name) => env[name]))
      declared.set(id, definition);
  }
  // Shortest first, so AUTH_A_CANONICAL_ISSUER is an option of "a" and not a provider of its own.
  for (const name of names.sort((a, b) => a.length - b.length || a.localeCompare(b))) {
    const id = /^AUTH_([A-Z0-9_]+)_ISSUER$/.exec(name)?.[1]?.toLowerCase().replaceAll("_", "-");
    if (id && !declared.has(id) && !isClaimed(name)) declared.set(id, oidc());
  }
  return declared;
}

/** One line for each AUTH_ variable that nothing reads, or that seems to be misspelt. */
export function unknownVariables(
  env: Environment,
  inCode: Record<string, ProviderDefinition> = {},
): string[] {
  // An issuer with no client id beside it may be another provider's, misspelt.
  const isMeant = ([id]: [string, unknown]): boolean =>
    id in inCode || variableName(id, "clientId") in env;
  const inUse = [
    ...settingNames,
    ...OTHER_VARIABLES,
    ...EMAIL_OPTIONS.map((option) => variableName("email", option)),
    ...[...declaredProviders(env, inCode)].filter(isMeant).flatMap((one) => variablesOf(...one)),
  ];
  const others = Object.keys(env).filter(
    (name) => /^(NEXT)?AUTH_/i.test(name) && !inUse.includes(name),
  );
  // Listing every preset's variables would slow each start down.
  if (others.length === 0) return [];

  const known = [...inUse, ...presetsOnOffer(env).flatMap((one) => variablesOf(...one))];
  return others
    .filter((name) => !known.includes(name))
    .map((name) => {
      const guess = likelyMeant(name, known);
      if (guess) return `${name} is not a setting. Did you mean ${guess}?`;
      const [, prefix, suffix] = /^(AUTH_\w+)_(ID|SECRET|ISSUER)$/.exec(name) ?? [];
      if (!prefix) return `${name} is not a setting`;
      const lacking = suffix === "ISSUER" || `${prefix}_ISSUER` in env ? "ID" : "ISSUER";
      return `${name} belongs to no preset. For an OpenID provider, also set ${prefix}_${lacking}`;
    });
}

function likelyMeant(name: string, known: string[]): string | undefined {
  const plain = name
    .toUpperCase()
    .replace(/^NEXT/, "")
    .replace(/_CLIENT_(ID|SECRET)$/, "_$1")
    .replace(/_KEY_ID$/, "_KID");
  const exact = [plain, plain.replace(/_ID$/, ""), `${plain}_ID`].find((one) =>
    known.includes(one),
  );
  if (exact) return exact;

  // A provider's name must be nearly right, or AUTH_HR_ID would pass for AUTH_X_ID.
  const provider = /^AUTH_(\w+)_(ID|SECRET|ISSUER)$/.exec(plain)?.[1];
  const allowedSlips = provider ? Math.min(2, provider.length / 2) : Math.min(5, plain.length / 4);
  const guess = closest(plain, known);
  return distance(plain, guess) <= allowedSlips ? guess : undefined;
}
