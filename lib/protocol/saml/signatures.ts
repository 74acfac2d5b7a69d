import { setImmediate } from "node:timers/promises";
import { type Profile, SAML, ValidateInResponseTo } from "@node-saml/node-saml";
import { AuthError, quote } from "../errors";
import { malformed } from "./checks";
import { SIGNATURE } from "./names";
import { attribute, children, textOf } from "./read-xml";
import { spellingsOf } from "./spellings";
import type { Certificate, IdentityProvider, ServiceProvider } from "./types";

/** A usual one has about 15. */
const MAX_SIGNATURE_ELEMENTS = 64;
const XML_ALGORITHMS = /#(rsa-sha(1|256|512)|sha256-rsa-MGF1)$/;
/** node-saml throws plain errors. These words choose only which refusal is given. */
const ABOUT_A_SIGNATURE = /signature|signed ?info|reference|ref URI|algorithm|canonicalization/i;
const SAVE_AGAIN = "If your identity provider has a new certificate, save its metadata again.";

/** Asked only about signatures: it would judge times by the system's clock. */
function verifier(certificates: Certificate[], sp: ServiceProvider, isResponseSigned = false) {
  return new SAML({
    idpCert: certificates.map(({ base64 }) => base64),
    issuer: sp.entityId,
    callbackUrl: sp.acsUrl,
    wantAuthnResponseSigned: isResponseSigned,
    wantAssertionsSigned: !isResponseSigned,
    audience: false,
    acceptedClockSkewMs: -1,
    validateInResponseTo: ValidateInResponseTo.never,
  });
}

function badSignature(detail: string): AuthError {
  return new AuthError("token_signature_invalid", detail);
}

export interface Signed {
  assertionXml: string;
  /** The response's own, if the response is signed. */
  inResponseTo?: string;
}

/** Verifies the response's signature, or if it has none, the assertion's. */
export async function signedPartOf(
  { bytes, response, assertion }: { bytes: Buffer; response: Element; assertion: Element },
  idp: IdentityProvider,
  sp: ServiceProvider,
): Promise<Signed> {
  const [outer] = children(response, SIGNATURE, "Signature");
  const signature = outer ?? children(assertion, SIGNATURE, "Signature")[0];
  if (!signature)
    throw badSignature(
      "Neither the response nor its assertion is signed. Have your identity provider sign one of them.",
    );
  if (signature.getElementsByTagName("*").length > MAX_SIGNATURE_ELEMENTS)
    throw badSignature("The signature has far more in it than SAML allows.");
  const [method] = children(signature, SIGNATURE, "SignedInfo", "SignatureMethod");
  const algorithm = attribute(method, "Algorithm");
  if (!XML_ALGORITHMS.test(algorithm ?? ""))
    throw badSignature(
      `The signature's algorithm is ${quote(algorithm)}. Choose RSA-SHA256 at your identity provider.`,
    );

  // Each certificate costs a pass over the whole document. The one that it names saves the others.
  const shown = children(signature, SIGNATURE, "KeyInfo", "X509Data", "X509Certificate").map(
    (element) => textOf(element).replace(/\s/g, ""),
  );
  const named = idp.certificates.filter(({ base64 }) => shown.includes(base64));
  for (const certificate of named.length > 0 ? named : idp.certificates) {
    const profile = await verifier([certificate], sp, outer !== undefined)
      .validatePostResponseAsync({ SAMLResponse: bytes.toString("base64") })
      .then(({ profile }) => profile, unlessAboutASignature);
    const assertionXml = profile?.getAssertionXml?.();
    if (profile && assertionXml)
      return { assertionXml, inResponseTo: outer && signedRequestId(profile, response) };
    await setImmediate();
  }
  throw badSignature(
    shown.length > 0 && named.length === 0
      ? `The response is signed with a certificate that is not in the saved metadata. ${SAVE_AGAIN}`
      : `The response's signature does not verify, so it was changed on its way or signed with another key. ${SAVE_AGAIN}`,
  );
}

function unlessAboutASignature(error: unknown): null {
  const message = error instanceof Error ? error.message : "";
  if (ABOUT_A_SIGNATURE.test(message)) return null;
  if (/NotOnOrAfter/.test(message))
    throw malformed(
      "The assertion lacks a valid NotOnOrAfter. Have your identity provider send one in both its Conditions and its SubjectConfirmationData.",
    );
  if (/subject confirmation/.test(message))
    throw malformed(
      "The assertion has no SubjectConfirmationData. Have your identity provider send a bearer confirmation.",
    );
  throw malformed(`The assertion is not valid SAML 2.0: ${quote(message)}.`);
}

/** node-saml fills a gap in the profile from any attribute of the same name, so both must agree. */
function signedRequestId(profile: Profile, response: Element): string | undefined {
  const id = attribute(response, "InResponseTo");
  return id === profile.inResponseTo ? id : undefined;
}

/** node-saml inflates the message with no limit, so the caller must have done so with one. */
export async function checkQuerySignature(
  query: string,
  idp: IdentityProvider,
  sp: ServiceProvider,
): Promise<void> {
  const saml = verifier(idp.certificates, sp);
  for (const spelling of spellingsOf(query)) {
    const verified = await saml.validateRedirectAsync(spelling).catch(() => undefined);
    if (verified?.profile) return;
  }
  throw badSignature(
    `The logout request's signature is missing or does not verify. Have your identity provider sign logout requests with RSA-SHA256. ${SAVE_AGAIN}`,
  );
}
