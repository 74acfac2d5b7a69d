import { AuthError, at, field } from "../protocol";

/** For a provider whose issuer is the developer's to give, and is known to end in a slash, or not to. */
export function ownIssuer(ending: "/" | ""): {
  settings: { issuer: typeof field.secureUrl };
  derive(settings: { issuer: string }): { issuer: string };
} {
  return {
    settings: { issuer: field.secureUrl },
    derive: ({ issuer }) => ({ issuer: bareIssuer(issuer) + ending }),
  };
}

/** Without a final slash, or the rest of a pasted discovery URL. */
export function bareIssuer(issuer: string): string {
  return issuer.replace(/\/*(\.well-known\/openid-configuration)?$/, "");
}

/** The entry of an address list that has this flag. */
export function flagged(list: unknown, flag: string): unknown {
  return Array.isArray(list) ? list.find((entry) => at(entry, flag) === true) : undefined;
}

/** For a call that a sign-in can do without: a refusal gives undefined, an outage still fails. */
export function unlessRefused(error: unknown): undefined {
  if (error instanceof AuthError && error.code === "profile_refused") return undefined;
  throw error;
}

/** For a provider that asks each app to name itself and a contact. */
export const ownUserAgent = {
  settings: { userAgent: field.text.default("Foyer") },
  derive: ({ userAgent }: { userAgent: string }) => ({ headers: { "user-agent": userAgent } }),
};
