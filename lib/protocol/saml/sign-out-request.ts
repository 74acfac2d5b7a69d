import { inflateRawSync } from "node:zlib";
import { AuthError, quote } from "../errors";
import {
  checkIssuer,
  checkNotEncrypted,
  checkPeriod,
  fromBase64,
  idOf,
  isSameUrl,
  malformed,
  requiredTimeOf,
  timeOf,
  wrongUrl,
} from "./checks";
import { ASSERTION, PROTOCOL } from "./names";
import { attribute, children, isNamed, parseXml, textOf, type XmlRules } from "./read-xml";
import { checkQuerySignature } from "./signatures";
import type { IdentityProvider, ServiceProvider } from "./types";

/** Of the query, and of the message once it is inflated. */
const MAX_BYTES = 16 * 1024;
const MAX_AGE_MS = 5 * 60_000;

const RULES: XmlRules = {
  maxTags: 200,
  refuse: (problem) => malformed(`The logout request ${problem}.`),
};

export interface SignOutRequest {
  id: string;
  nameId: string;
  /** With none, all of the person's sessions are meant. */
  sessionIndexes: string[];
  /** It is refused from this time on, so its id must be remembered until then. */
  expiresAt: number;
}

/** `rawQuery` is encoded as it was signed, or anew if it was signed in one of the usual spellings. */
export async function verifySignOutRequest(
  rawQuery: string,
  idp: IdentityProvider,
  sp: ServiceProvider,
  now: number,
): Promise<SignOutRequest> {
  if (rawQuery.length > MAX_BYTES) throw tooLarge();
  // URLSearchParams skips a question mark and node-saml does not, but both must read one message.
  const query = rawQuery.replace(/^\?+/, "");
  const request = parseXml(inflatedRequestIn(new URLSearchParams(query)), RULES);
  if (!isNamed(request, PROTOCOL, "LogoutRequest"))
    throw malformed(`The message is a ${quote(request.localName)}, and not a LogoutRequest.`);

  checkNotEncrypted(request);
  checkIssuer(request, idp);
  const id = idOf(request);
  const nameId = textOf(children(request, ASSERTION, "NameID")[0]);
  if (!nameId)
    throw new AuthError(
      "token_subject_missing",
      "The logout request has no NameID. Have your identity provider send one.",
    );
  await checkQuerySignature(query, idp, sp);

  // A logout request has no audience, so only this says that it is not another app's.
  const destination = attribute(request, "Destination");
  if (!isSameUrl(destination, sp.signOutUrl))
    throw wrongUrl("The logout request's Destination (the logout URL)", destination, sp.signOutUrl);

  const issuedAt = requiredTimeOf(request, "IssueInstant");
  const until = Math.min(
    issuedAt + MAX_AGE_MS,
    timeOf(request, "NotOnOrAfter") ?? Number.POSITIVE_INFINITY,
  );
  return {
    id,
    nameId,
    sessionIndexes: children(request, PROTOCOL, "SessionIndex").map(textOf),
    expiresAt: checkPeriod("logout request", issuedAt, until, now),
  };
}

function tooLarge(): AuthError {
  return new AuthError(
    "request_too_large",
    `The logout request is larger than ${MAX_BYTES / 1024} kB.`,
  );
}

function inflatedRequestIn(params: URLSearchParams): string {
  const [encoded, ...others] = params.getAll("SAMLRequest");
  if (!encoded || others.length > 0 || params.has("SAMLResponse"))
    throw new AuthError(
      "callback_invalid",
      "The logout URL takes exactly one SAMLRequest. Have your identity provider use the HTTP-Redirect binding for logout.",
    );
  try {
    return inflateRawSync(fromBase64(encoded) ?? "", { maxOutputLength: MAX_BYTES }).toString();
  } catch (error) {
    throw error instanceof RangeError ? tooLarge() : RULES.refuse("is not deflated and in base64");
  }
}
