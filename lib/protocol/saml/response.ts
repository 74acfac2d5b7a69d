import { AuthError, quote } from "../errors";
import { readAssertion } from "./assertion";
import {
  checkIssuer,
  checkNotEncrypted,
  fromBase64,
  isSameUrl,
  malformed,
  wrongUrl,
} from "./checks";
import { MAX_RESPONSE_BYTES } from "./limits";
import { ASSERTION, PROTOCOL, SUCCESS } from "./names";
import { attribute, children, isNamed, parseXml, textOf, type XmlRules } from "./read-xml";
import { signedPartOf } from "./signatures";
import type { Assertion, IdentityProvider, ServiceProvider } from "./types";

const SEND_LESS = "Have your identity provider send only the groups that this app needs.";

const RULES: XmlRules = {
  // The time to check a signature grows with the square of this. It leaves room for 1,000 groups.
  maxTags: 1500,
  refuse: (problem) =>
    malformed(`The response ${problem}.${problem.endsWith("elements") ? ` ${SEND_LESS}` : ""}`),
};

/** The caller has still to match `inResponseTo` with a request, and to refuse a repeated `id`. */
export async function verifyResponse(
  base64: string,
  idp: IdentityProvider,
  sp: ServiceProvider,
  now: number,
): Promise<Assertion> {
  if (base64.length > MAX_RESPONSE_BYTES)
    throw new AuthError(
      "request_too_large",
      `The response is larger than ${MAX_RESPONSE_BYTES / 1024} kB. ${SEND_LESS}`,
    );
  const bytes = fromBase64(base64);
  if (!bytes)
    throw malformed(
      "The SAMLResponse is empty or not base64. Have your identity provider use the HTTP-POST binding.",
    );

  // Nothing in this document is verified, so it can be a reason to refuse and no more.
  const response = parseXml(bytes.toString(), RULES);
  if (!isNamed(response, PROTOCOL, "Response"))
    throw malformed(
      `The message is a ${quote(response.localName)}, and not a SAML 2.0 Response. Check which URL your identity provider sends it to.`,
    );
  checkStatus(response);
  checkNotEncrypted(response);
  const assertion = onlyAssertionIn(response);
  if (children(response, ASSERTION, "Issuer").length > 0) checkIssuer(response, idp);
  const destination = attribute(response, "Destination");
  if (destination && !isSameUrl(destination, sp.acsUrl))
    throw wrongUrl("The response's Destination (the ACS or reply URL)", destination, sp.acsUrl);

  const signed = await signedPartOf({ bytes, response, assertion }, idp, sp);
  return readAssertion(parseXml(signed.assertionXml, RULES), signed.inResponseTo, { idp, sp, now });
}

function checkStatus(response: Element): void {
  const [outer] = children(response, PROTOCOL, "Status", "StatusCode");
  if (!outer) throw malformed("The response has no Status, which SAML 2.0 requires.");
  if (attribute(outer, "Value") === SUCCESS) return;

  const status = [outer, ...children(outer, PROTOCOL, "StatusCode")]
    .map((code) => attribute(code, "Value")?.split(":").at(-1))
    .join("/");
  const said = textOf(children(response, PROTOCOL, "Status", "StatusMessage")[0]).trim();
  const answer = `Your identity provider answered ${quote(status)}${said && `: ${quote(said)}`}.`;
  throw /(RequestDenied|AuthnFailed)$/.test(status)
    ? new AuthError("access_denied", `${answer} Check that this person is assigned to the app.`)
    : new AuthError("provider_error", `${answer} Its sign-in log should say why.`);
}

/** Counts at any depth and in any namespace, since a wrapping attack hides the signed one. */
function onlyAssertionIn(response: Element): Element {
  const count = response.getElementsByTagNameNS("*", "Assertion").length;
  if (count > 1)
    throw malformed(`The response has ${count} assertions. Have your identity provider send one.`);
  const [assertion] = children(response, ASSERTION, "Assertion");
  if (assertion) return assertion;
  throw malformed("The response has no assertion. Your identity provider's log should say why.");
}
