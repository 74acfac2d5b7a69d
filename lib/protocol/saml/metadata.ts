import { X509Certificate } from "node:crypto";
import { invalidResponse, quote } from "../errors";
import { isSecureUrl } from "../urls";
import { MAX_METADATA_BYTES } from "./limits";
import { METADATA, POST_BINDING, PROTOCOL, REDIRECT_BINDING, SIGNATURE } from "./names";
import { attribute, children, isNamed, parseXml, textOf } from "./read-xml";
import type { Certificate, IdentityProvider } from "./types";

const MAX_CERTIFICATES = 10;
const MAX_TAGS = 5000;
/** SAML's own limit. */
const MAX_ENTITY_ID = 1024;
const MAX_URL = 2048;

const USE_THE_FILE = "Use the SAML metadata file that your identity provider offers for this app.";

function refuse(problem: string, advice = USE_THE_FILE) {
  return invalidResponse(`The metadata ${problem}. ${advice}`);
}

/** Its signature and `validUntil` are not checked: it is trusted because an admin supplied it. */
export function parseMetadata(xml: string): IdentityProvider {
  if (xml.length > MAX_METADATA_BYTES || Buffer.byteLength(xml) > MAX_METADATA_BYTES)
    throw refuse(`is larger than ${MAX_METADATA_BYTES / 1024} kB`);
  if (/<(!doctype\s+html|html)[\s>]/i.test(xml.slice(0, 2000)))
    throw refuse(
      "is a web page, and not XML",
      "If its URL asks you to sign in, download the file and give that instead.",
    );

  const { entity, descriptor } = onlyProviderIn(parseXml(xml, { maxTags: MAX_TAGS, refuse }));
  const entityId = attribute(entity, "entityID")?.trim();
  if (!entityId || entityId.length > MAX_ENTITY_ID)
    throw refuse(`has no entityID of 1 to ${MAX_ENTITY_ID} characters`);

  const redirectUrl = endpoint(descriptor, "SingleSignOnService", REDIRECT_BINDING);
  const signOnUrl = redirectUrl ?? endpoint(descriptor, "SingleSignOnService", POST_BINDING);
  if (!signOnUrl)
    throw refuse(
      "has no SingleSignOnService with the HTTP-Redirect or HTTP-POST binding",
      "Turn one of them on at your identity provider.",
    );
  const signOutUrl = endpoint(descriptor, "SingleLogoutService", REDIRECT_BINDING);

  return {
    entityId,
    signOnUrl,
    binding: redirectUrl ? "redirect" : "post",
    ...(signOutUrl && { signOutUrl }),
    certificates: signingCertificates(descriptor),
    wantsSignedRequests: /^(true|1)$/.test(attribute(descriptor, "WantAuthnRequestsSigned") ?? ""),
  };
}

function entitiesIn(element: Element): Element[] {
  if (isNamed(element, METADATA, "EntityDescriptor")) return [element];
  if (!isNamed(element, METADATA, "EntitiesDescriptor")) return [];
  return ["EntityDescriptor", "EntitiesDescriptor"]
    .flatMap((name) => children(element, METADATA, name))
    .flatMap(entitiesIn);
}

function onlyProviderIn(root: Element): { entity: Element; descriptor: Element } {
  const entities = entitiesIn(root);
  const providers = entities.flatMap((entity) => {
    const descriptor = children(entity, METADATA, "IDPSSODescriptor").find((role) =>
      attribute(role, "protocolSupportEnumeration")?.includes(PROTOCOL),
    );
    return descriptor ? [{ entity, descriptor }] : [];
  });
  if (providers.length > 1) throw refuse(`lists ${providers.length} identity providers`);
  if (providers[0]) return providers[0];
  if (entities.some((entity) => children(entity, METADATA, "SPSSODescriptor").length > 0))
    throw refuse("describes a service provider, such as this app, and not an identity provider");
  throw refuse("describes no SAML 2.0 identity provider");
}

function endpoint(descriptor: Element, service: string, binding: string): string | undefined {
  const found = children(descriptor, METADATA, service).find(
    (element) => attribute(element, "Binding") === binding,
  );
  const url = attribute(found, "Location")?.trim();
  if (url === undefined || (url.length <= MAX_URL && isSecureUrl(url))) return url;
  throw refuse(
    `gives ${quote(url)} as its ${service}`,
    "Have your identity provider publish an HTTPS URL there, with no user name or password.",
  );
}

function signingCertificates(descriptor: Element): Certificate[] {
  const listed = new Set(
    children(descriptor, METADATA, "KeyDescriptor")
      .filter((key) => (attribute(key, "use") ?? "signing") === "signing")
      .flatMap((key) => children(key, SIGNATURE, "KeyInfo", "X509Data", "X509Certificate"))
      .map((element) => textOf(element).replace(/-----(BEGIN|END) CERTIFICATE-----|\s/g, "")),
  );
  if (listed.size > MAX_CERTIFICATES)
    throw refuse(
      `has more than ${MAX_CERTIFICATES} signing certificates`,
      "Remove those that your identity provider no longer uses.",
    );

  // xml-crypto verifies only RSA signatures.
  const usable = [...listed].map(readCertificate).filter(({ isRsa }) => isRsa);
  if (usable.length === 0)
    throw refuse(
      `has no signing certificate${listed.size > 0 ? " with an RSA key" : ""}`,
      "Create or activate one at your identity provider, and download the metadata again.",
    );
  return usable.map(({ isRsa: _, ...certificate }) => certificate);
}

function readCertificate(base64: string): Certificate & { isRsa: boolean } {
  try {
    const certificate = new X509Certificate(Buffer.from(base64, "base64"));
    return {
      base64: certificate.raw.toString("base64"),
      fingerprint: certificate.fingerprint256,
      expiresAt: Date.parse(certificate.validTo) || 0,
      isRsa: certificate.publicKey.asymmetricKeyType === "rsa",
    };
  } catch {
    throw refuse(
      "has a signing certificate that cannot be read",
      "Download it again, and use it whole and unchanged.",
    );
  }
}
