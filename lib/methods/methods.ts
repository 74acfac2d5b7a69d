import type { Identity, Standing } from "../accounts/identities";
import type { EmailMethod } from "../features/email/method";
import { type AccessRules, isWorking, type SignInMethod } from "./method";

/** The methods that are turned on. */
export interface Methods extends AccessRules {
  email?: EmailMethod;
  passkeys?: SignInMethod;
  passwords?: SignInMethod;
}

export function allMethods({ providers, email, passkeys, passwords }: Methods): SignInMethod[] {
  return [...providers.values(), email, passwords, passkeys].filter(
    (method) => method !== undefined,
  );
}

export function findMethod(methods: Methods, id: string): SignInMethod | undefined {
  return allMethods(methods).find((method) => method.id === id);
}

/** The identities that the app's rules would let in, whether or not their method works. */
export function allowedIdentities(methods: Methods, standing: Standing): Identity[] {
  return standing.identities.filter(
    ({ provider, claims }) => !findMethod(methods, provider)?.barrier(methods, claims, standing),
  );
}

/** The identities that can sign this user in. One whose method is not set up cannot. */
export function usableIdentities(methods: Methods, standing: Standing): Identity[] {
  return allowedIdentities(methods, standing).filter(({ provider }) =>
    isWorking(findMethod(methods, provider)),
  );
}
