import { AuthError, quote } from "../errors";
import { ASSERTION } from "./names";
import { attribute, children, textOf } from "./read-xml";
import type { IdentityProvider } from "./types";

export const SKEW_MS = 3 * 60_000;

const MAX_ID = 256;
const DATE_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)?$/;
const CHECK_THE_CLOCK = "Try again, and if that fails, check your identity provider's clock.";

export function malformed(detail: string): AuthError {
  return new AuthError("token_malformed", detail);
}

/** Node skips what is not base64, which two readers of one message might not do alike. */
export function fromBase64(text: string): Buffer | undefined {
  const compact = text.replace(/[\t\n\r ]/g, "");
  return /^[A-Za-z0-9+/]+={0,2}$/.test(compact) ? Buffer.from(compact, "base64") : undefined;
}

export function idOf(message: Element): string {
  const id = attribute(message, "ID");
  if (id && id.length <= MAX_ID) return id;
  throw malformed(`The ${message.localName} has no ID of 1 to ${MAX_ID} characters.`);
}

export function checkIssuer(message: Element, idp: IdentityProvider): void {
  const issuers = children(message, ASSERTION, "Issuer").map((issuer) => textOf(issuer).trim());
  if (issuers.length === 1 && issuers[0] === idp.entityId) return;
  throw new AuthError(
    "token_issuer_mismatch",
    `The ${message.localName}'s Issuer is ${quote(issuers.length > 1 ? issuers : issuers[0])}, but the saved metadata is for ${quote(idp.entityId)}. Save the metadata of the app that people sign in with.`,
  );
}

/** The case of the host and a default port do not count. */
export function isSameUrl(received: string | undefined, ours: string): boolean {
  return URL.parse(received ?? "")?.href === new URL(ours).href;
}

export function wrongUrl(what: string, received: string | undefined, ours: string): AuthError {
  return new AuthError(
    "token_audience_mismatch",
    `${what} is ${quote(received)}. Set it to ${ours} at your identity provider.`,
  );
}

export function timeOf(element: Element, name: string): number | undefined {
  const text = attribute(element, name);
  if (text === undefined) return undefined;
  const match = DATE_TIME.exec(text);
  // SAML's times are in UTC, but Date.parse would read one without a zone as local.
  const time = match ? Date.parse(match[2] ? text : `${text}Z`) : Number.NaN;
  if (!Number.isNaN(time)) return time;
  throw malformed(`The ${element.localName}'s ${name} is ${quote(text)}, which is not a time.`);
}

export function requiredTimeOf(element: Element, name: string): number {
  const time = timeOf(element, name);
  if (time !== undefined) return time;
  throw malformed(`The ${element.localName} has no ${name}. Have your identity provider send it.`);
}

/** Returns the time from which the same check fails. */
export function checkPeriod(what: string, from: number, until: number, now: number): number {
  const iso = (time: number) => new Date(time).toISOString();
  if (now + SKEW_MS < from)
    throw new AuthError(
      "token_not_yet_valid",
      `The ${what} is not valid before ${iso(from)}, and it is now ${iso(now)}. ${CHECK_THE_CLOCK}`,
    );
  if (now >= until + SKEW_MS)
    throw new AuthError(
      "token_expired",
      `The ${what} expired at ${iso(until)}, and it is now ${iso(now)}. ${CHECK_THE_CLOCK}`,
    );
  return until + SKEW_MS;
}

export function checkNotEncrypted(message: Element): void {
  for (const name of ["EncryptedAssertion", "EncryptedID", "EncryptedAttribute"])
    if (message.getElementsByTagNameNS(ASSERTION, name).length > 0)
      throw malformed(
        `The ${message.localName} has an ${name}, which this app cannot read. Turn encryption off for this app at your identity provider.`,
      );
}
