import type * as z from "zod";
import type { Identity, Links } from "../accounts/identities";
import type { Outbox } from "../mail/mailer";
import type { Translator } from "../messages/translator";
import type { StandardClaims } from "../protocol/claims";
import type { ErrorCode } from "../protocol/error-codes";
import { AuthError } from "../protocol/errors";
import type { Mark } from "../protocol/provider";
import type { Strategy } from "../protocol/strategy";
import type { ProviderState, ProviderWatch } from "../protocol/watch/provider-watch";

/** Identities are stored under these, so they never change. */
export const ISSUERS = {
  email: "foyer:email",
  passkey: "foyer:passkey",
  password: "foyer:password",
} as const;

export function isPasskey({ issuer }: Pick<Identity, "issuer">): boolean {
  return issuer === ISSUERS.passkey;
}

/** An admin has taken its address away. It stays, since a user needs an identity, but proves nothing. */
export function isReleasedMailbox({
  issuer,
  claims,
}: Pick<Identity, "issuer" | "claims">): boolean {
  return issuer === ISSUERS.email && !claims.email_verified;
}

/** As much of what a user has linked as the app's rules look at. */
export type RuledLinks = Links<Pick<Identity, "provider" | "claims">>;

/** What a provider's settings forbid to the other methods. */
export interface ProviderRules {
  /** Email addresses at these domains must sign in with it. */
  domains: string[];
  /** It is named only to those who have linked it, and to the app's admins. */
  isHidden: boolean;
  /** Which other methods anyone who has ever linked it may use. */
  allows: Record<"email" | "passkey" | "token", boolean>;
}

/** The part of the app that decides who may use which method. */
export interface AccessRules {
  providers: Map<string, SignInMethod & ProviderRules>;
  config: { allowedEmailDomains?: string[] };
}

/** All that the rest of Foyer asks of a way to sign in. Each kind has its own routes besides. */
export interface SignInMethod {
  kind: "provider" | "email" | "passkey" | "password";
  /** Hooks, sessions and the status know it by this. */
  id: string;
  /** For the developer. A page shows `nameOf`. */
  name: string;
  mark?: Mark;
  protocol: string;
  /** An account at an issuer, control of a mailbox, or a credential that has no email address. */
  proves: "account" | "mailbox" | "credential";
  canRegister: boolean;
  /** Whether its verified email addresses may join accounts. */
  trustEmail: boolean;
  /** Whether one use of it proves two factors. */
  isMultiFactor: boolean;
  /** Set on a provider that an organization has set up for itself. */
  connection?: {
    organizationId: string;
    isOn: boolean;
    /** The user who has said which provider it is, and so needs no warning against it. */
    setUpBy?: string;
  };
  /** Mistakes in its settings. They disable it alone, and it stays listed to say why. */
  problems?: string[];
  watch: ProviderWatch;
  /** The state to show, which rests on no old evidence. */
  state(): ProviderState;
  /** Why the user with these links may not sign in with the identity that has these claims. */
  restriction(rules: AccessRules, claims: StandardClaims, links: RuledLinks): ErrorCode | undefined;
  /** Set on the method whose mail server sends all the app's email, while that works. */
  outbox?: Outbox;
  /** Contacts the server that it depends on, as the app starts. */
  warmUp?(): Promise<void>;
  /** Sees whether that server answers, and sends no secret. Absent if there is nothing to try. */
  probe?: Strategy["probe"];
  probeProfile?: Strategy["probeProfile"];
  probeDiscovery?: Strategy["probeDiscovery"];
}

/** A method with the parts that it has only while its settings are right. */
export type Loaded<Method extends SignInMethod, Parts> =
  (Method & Parts & { problems?: undefined }) | (Method & { problems: string[] });

export type Working<Method> = Exclude<Method, { problems: string[] }>;

/** Laid over a method whose settings have mistakes. */
export function disabledBy(
  problems: string[],
): Pick<SignInMethod, "canRegister" | "trustEmail" | "state"> & { problems: string[] } {
  return { problems, canRegister: false, trustEmail: false, state: () => "misconfigured" };
}

export function isWorking<Method extends SignInMethod>(
  method: Method | undefined,
): method is Working<Method> {
  return method !== undefined && !method.problems;
}

/** Throws if the method is off or disabled. */
export function working<Method extends SignInMethod>(method: Method | undefined): Working<Method> {
  if (!method) throw new AuthError("provider_unknown", "this sign-in method is off");
  if (isWorking(method)) return method;
  throw new AuthError("provider_misconfigured", method.problems?.join("; "));
}

/** Names the option as the developer knows it, and never its value. */
export function problemIn(
  { path, message }: z.core.$ZodIssue,
  variableOf: (option: string) => string,
): string {
  return `${variableOf(String(path[0]))} ${message.replace(/^Invalid \w+:/, "is not valid:")}`;
}

/** A provider's name is a brand, and the others' are words. */
export function nameOf({ kind, name }: SignInMethod, t: Translator): string {
  return kind === "provider" ? name : t(`method.${kind}`);
}
