import * as z from "zod";
import type { Environment } from "../config/environment";
import { variableName } from "../config/variable-name";
import {
  type AccessRules,
  disabledBy,
  isWorking,
  type Loaded,
  type ProviderRules,
  problemIn,
  type SignInMethod,
  type Working,
} from "../methods/method";
import { outsideAllowedDomains } from "../methods/rules";
import type { StandardClaims } from "../protocol/claims";
import { AuthError } from "../protocol/errors";
import { flag, list } from "../protocol/fields";
import type { Provider, ProviderDefinition, Surroundings } from "../protocol/provider";
import type { ProviderWatch } from "../protocol/watch/provider-watch";
import { optionsFrom } from "./provider-variables";

// A developer's page may import it from here.
export { working } from "../methods/method";

/** A provider is one kind of sign-in method. */
export type ListedProvider = Loaded<
  SignInMethod & ProviderRules & { plainOptions: string[] },
  Provider
>;
export type WorkingProvider = Working<ListedProvider>;

export function loadProvider(
  id: string,
  definition: ProviderDefinition,
  env: Environment,
  surroundings: Surroundings & { watch: ProviderWatch },
  connection?: SignInMethod["connection"],
): ListedProvider {
  const given = optionsFrom(env, id, definition);
  const { protocol, label, plainOptions } = definition;
  const name =
    given.name ??
    label.name ??
    id.replaceAll("-", " ").replace(/\b\w/g, (first) => first.toUpperCase());
  const { watch } = surroundings;
  const traits = {
    kind: "provider",
    id,
    name,
    mark: label.mark,
    protocol,
    plainOptions,
    proves: "account",
    isMultiFactor: false,
    connection,
    watch,
    restriction: (rules: AccessRules, claims: StandardClaims) =>
      outsideAllowedDomains(rules, claims),
    ...rulesOf(definition, given),
  } as const;

  if (!connection && !/^[a-z0-9]+(-[a-z0-9]+)*$/.test(id))
    return {
      ...traits,
      ...disabledBy(["A provider's id takes lower-case letters, digits and hyphens only"]),
    };
  const nameOf = (option: string): string => variableName(id, option);
  try {
    const { options, strategy } = definition.create({ ...surroundings, nameOf }, given);
    return {
      ...traits,
      options,
      strategy,
      canRegister: options.registration,
      trustEmail: options.trustEmail,
      state: () => watch.currentState(strategy),
      warmUp: async () => strategy.warmUp?.(),
      probe: strategy.probe?.bind(strategy),
      probeProfile: strategy.probeProfile?.bind(strategy),
      probeDiscovery: strategy.probeDiscovery?.bind(strategy),
    };
  } catch (error) {
    const describe = (issue: z.core.$ZodIssue): string => {
      const problem = problemIn(issue, (option) => (option in given ? nameOf(option) : option));
      const mayBeInternal =
        "internalUrl" in given && /^http:/.test(given[String(issue.path[0])] ?? "");
      return mayBeInternal && issue.message.includes("HTTPS")
        ? `${problem}. An address that only the app uses goes in ${nameOf("internalUrl")}`
        : problem;
    };
    const other = error instanceof AuthError ? error.detail : String(error);
    return {
      ...traits,
      ...disabledBy(error instanceof z.ZodError ? error.issues.map(describe) : [other]),
    };
  }
}

/** Read apart from the other options, so that a mistake in one of those opens no way around. */
function rulesOf({ rules }: ProviderDefinition, given: Environment): ProviderRules {
  const allows = (option: `allow${"Email" | "Passkeys" | "ApiTokens"}`, unset = true): boolean =>
    flag.safeParse(given[option] ?? rules?.[option] ?? unset).data ?? false;
  const [email, passkey] = [allows("allowEmail"), allows("allowPasskeys")];
  return {
    domains: list.parse(String(given.domains ?? rules?.domains ?? "")),
    isHidden: flag.safeParse(given.hidden ?? rules?.hidden ?? false).data ?? true,
    allows: { email, passkey, token: allows("allowApiTokens", email && passkey) },
  };
}

/** One whose proof arrives unasked, as a Mini App's does, cannot be started from a button of ours. */
export function hasButton(provider: ListedProvider): boolean {
  return !(isWorking(provider) && provider.strategy.accountToConfirm);
}

export function recheckedProviders(providers: Map<string, ListedProvider>): string[] {
  return [...providers.values()]
    .filter((provider) => isWorking(provider) && provider.options.recheckSeconds !== undefined)
    .map(({ id }) => id);
}
