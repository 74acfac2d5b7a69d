import { wouldSignIn } from "../access/backing";
import { isConnectionId } from "../accounts/connections";
import type { Identity, Links } from "../accounts/identities";
import type { Connections } from "../runtime/connections";
import { type AccessRules, isWorking, type SignInMethod } from "./method";
import { outsideAllowedDomains } from "./rules";

/** The methods that are turned on. */
export interface Methods extends AccessRules {
  /** Those that features bring. None has a provider's id. */
  otherMethods: SignInMethod[];
  /** Absent unless organizations may set up providers of their own. */
  connections?: Connections;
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
  return links.identities.filter(({ provider, claims }) =>
    isConnectionId(provider)
      ? !outsideAllowedDomains(methods, claims)
      : !findMethod(methods, provider)?.restriction(methods, claims, links),
  );
}

/** Those of them whose method is set up. */
export function workingIdentities(methods: Methods, links: Links): Identity[] {
  return allowedIdentities(methods, links).filter((identity) =>
    isConnectionId(identity.provider)
      ? methods.connections && wouldSignIn(links.backings?.[identity.provider], identity)
      : isWorking(findMethod(methods, identity.provider)),
  );
}
