import type { Identity, Links } from "../accounts/identities";
import { type AccessRules, isWorking, type SignInMethod } from "./method";

/** The methods that are turned on. */
export interface Methods extends AccessRules {
  /** Those that features bring. None has a provider's id. */
  otherMethods: SignInMethod[];
}

export function allMethods({ providers, otherMethods }: Methods): SignInMethod[] {
  return [...providers.values(), ...otherMethods];
}

export function findMethod(
  { providers, otherMethods }: Methods,
  id: string,
): SignInMethod | undefined {
  return providers.get(id) ?? otherMethods.find((method) => method.id === id);
}

/** Undefined while its feature is off, also if a provider then has its id. */
export function methodOfKind(
  { otherMethods }: Pick<Methods, "otherMethods">,
  kind: Exclude<SignInMethod["kind"], "provider">,
): SignInMethod | undefined {
  return otherMethods.find((method) => method.kind === kind);
}

/** The identities that the app's rules would let in, whether or not their method works. */
export function allowedIdentities(methods: Methods, links: Links): Identity[] {
  return links.identities.filter(
    ({ provider, claims }) => !findMethod(methods, provider)?.restriction(methods, claims, links),
  );
}

/** Those of them whose method is set up. */
export function workingIdentities(methods: Methods, links: Links): Identity[] {
  return allowedIdentities(methods, links).filter(({ provider }) =>
    isWorking(findMethod(methods, provider)),
  );
}
