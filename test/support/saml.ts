// A scripted SAML identity provider, with no server. Save `provider.metadata()`, read what the app sent
// with `readRequest(url, fields)`, and post `provider.response({ request })` as SAMLResponse to `request.acsUrl`.
// `provider.logoutRequest({ destination })` is a signed URL. Times default to Date.now().

import { type KeyObject, randomBytes, randomUUID, sign, X509Certificate } from "node:crypto";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { DOMParser } from "@xmldom/xmldom";
import { SignedXml } from "xml-crypto";
import { der, hex, sequence } from "./certificate";
import { newKeyPair } from "./key-pair";

const SAML = "urn:oasis:names:tc:SAML:2.0";
const NAMESPACES = `xmlns:samlp="${SAML}:protocol" xmlns:saml="${SAML}:assertion"`;
const DSIG = "http://www.w3.org/2000/09/xmldsig#";
const EXCLUSIVE = "http://www.w3.org/2001/10/xml-exc-c14n#";
const RSA_SHA256 = "http://www.w3.org/2001/04/xmldsig-more#rsa-sha256";
const BINDINGS = { redirect: `${SAML}:bindings:HTTP-Redirect`, post: `${SAML}:bindings:HTTP-POST` };
const YEAR_MS = 365 * 86_400_000;

export const FORMATS = {
  persistent: `${SAML}:nameid-format:persistent`,
  transient: `${SAML}:nameid-format:transient`,
  email: "urn:oasis:names:tc:SAML:1.1:nameid-format:emailAddress",
  unspecified: "urn:oasis:names:tc:SAML:1.1:nameid-format:unspecified",
};

const iso = (ms: number) => new Date(ms).toISOString();
const escaped = (text: string) => text.replace(/[&<>"]/g, (one) => `&#${one.charCodeAt(0)};`);
const attrs = (values: Record<string, string | null | undefined>) =>
  Object.entries(values)
    .map(([name, value]) => (value == null ? "" : ` ${name}="${escaped(value)}"`))
    .join("");

const time = (ms: number) => der(0x18, Buffer.from(`${iso(ms).replace(/\D/g, "").slice(0, 14)}Z`));

export interface SigningKey {
  privateKey: KeyObject;
  /** In base64, as metadata has it. */
  certificate: string;
  pem: string;
}

const pairs = new Map<string, ReturnType<typeof newKeyPair>>();

/** An RSA key is slow to make, so each `name` has one for the whole process. */
export function signingKey(name = "usual", expiresAt = Date.now() + YEAR_MS): SigningKey {
  const pair = pairs.get(name) ?? newKeyPair("rsa", { modulusLength: 2048 });
  pairs.set(name, pair);
  const algorithm = sequence(der(0x06, hex("2a864886f70d01010b")), der(0x05));
  const commonName = sequence(der(0x06, hex("550403")), der(0x0c, Buffer.from("Test only")));
  const owner = sequence(der(0x31, commonName));
  const fields = sequence(
    der(0x02, hex("01"), randomBytes(8)),
    algorithm,
    owner,
    sequence(time(expiresAt - 2 * YEAR_MS), time(expiresAt)),
    owner,
    pair.publicKey.export({ type: "spki", format: "der" }),
  );
  const signature = der(0x03, hex("00"), sign("sha256", fields, pair.privateKey));
  const raw = sequence(fields, algorithm, signature);
  return {
    privateKey: pair.privateKey,
    certificate: raw.toString("base64"),
    pem: new X509Certificate(raw).toString(),
  };
}

/** Reads an AuthnRequest, a LogoutRequest or a LogoutResponse, from `fields` if it is posted. */
export function readRequest(url: string | URL, fields?: Record<string, string>) {
  const query = new URL(url).searchParams;
  const params = fields ? new URLSearchParams(fields) : query;
  const bytes = Buffer.from(params.get("SAMLRequest") ?? params.get("SAMLResponse"), "base64");
  const xml = (fields ? bytes : inflateRawSync(bytes)).toString();
  const root = new DOMParser().parseFromString(xml, "text/xml").documentElement;
  const attribute = (name: string) => root.getAttribute(name) || undefined;
  const text = (name: string) => root.getElementsByTagNameNS("*", name)[0]?.textContent;
  return {
    xml,
    kind: root.localName,
    id: attribute("ID"),
    issuer: text("Issuer"),
    destination: attribute("Destination"),
    acsUrl: attribute("AssertionConsumerServiceURL"),
    isForced: attribute("ForceAuthn") === "true",
    inResponseTo: attribute("InResponseTo"),
    nameId: text("NameID"),
    sessionIndex: text("SessionIndex"),
    relayState: params.get("RelayState") ?? undefined,
    loginHint: query.get("login_hint") ?? undefined,
  };
}

/** Null leaves out what would otherwise have a default. */
export interface ResponseOptions {
  /** Supplies the next three. */
  request?: { id?: string; acsUrl?: string; issuer?: string };
  acsUrl?: string;
  audience?: string | null;
  inResponseTo?: string | null;
  destination?: string | null;
  recipient?: string | null;
  issuer?: string;
  /** The assertion's. */
  id?: string;
  nameId?: string | null;
  format?: string | null;
  /** As pairs, a name can be repeated. */
  attributes?: Record<string, string | string[]> | [string, string | string[]][];
  sessionIndex?: string | null;
  /** A failure in place of the assertion, such as `{ codes: ["Responder", "RequestDenied"] }`. */
  status?: { codes: string[]; message?: string };
  sign?: "assertion" | "response" | "both" | "none";
  key?: SigningKey;
  showsCertificate?: boolean;
  now?: number;
  lifetimeMs?: number;
  /** Changes the XML before it is signed. */
  edit?(xml: string): string;
  /** Changes it afterwards. */
  tamper?(xml: string): string;
}

export interface LogoutOptions {
  /** The app's logout URL. */
  destination: string;
  id?: string;
  issuer?: string;
  nameId?: string;
  sessionIndexes?: string[];
  relayState?: string;
  isSigned?: boolean;
  key?: SigningKey;
  now?: number;
  edit?(xml: string): string;
}

export interface MetadataOptions {
  keys?: SigningKey[];
  bindings?: (keyof typeof BINDINGS)[];
  signOnUrl?: string;
  signOutUrl?: string | null;
  wantsSignedRequests?: boolean;
}

function signElement(xml: string, name: string, key: SigningKey, showsCertificate: boolean) {
  const xpath = name === "Response" ? "/*" : `/*/*[local-name()='${name}'][1]`;
  const signer = new SignedXml({
    privateKey: key.privateKey,
    publicCert: showsCertificate ? key.pem : undefined,
    signatureAlgorithm: RSA_SHA256,
    canonicalizationAlgorithm: EXCLUSIVE,
  });
  signer.addReference({
    xpath,
    transforms: [`${DSIG}enveloped-signature`, EXCLUSIVE],
    digestAlgorithm: "http://www.w3.org/2001/04/xmlenc#sha256",
  });
  signer.computeSignature(xml, {
    prefix: "ds",
    location: { reference: `${xpath}/*[1]`, action: "after" },
  });
  return signer.getSignedXml();
}

function statusXml({ codes, message }: ResponseOptions["status"] = { codes: ["Success"] }) {
  const nested = codes.reduceRight(
    (inner, code) => `<samlp:StatusCode Value="${SAML}:status:${code}">${inner}</samlp:StatusCode>`,
    "",
  );
  const said = message ? `<samlp:StatusMessage>${escaped(message)}</samlp:StatusMessage>` : "";
  return `<samlp:Status>${nested}${said}</samlp:Status>`;
}

function attributesXml(attributes: ResponseOptions["attributes"] = {}) {
  const written = (Array.isArray(attributes) ? attributes : Object.entries(attributes)).map(
    ([name, values]) =>
      `<saml:Attribute Name="${escaped(name)}">${[values]
        .flat()
        .map((value) => `<saml:AttributeValue>${escaped(value)}</saml:AttributeValue>`)
        .join("")}</saml:Attribute>`,
  );
  return written.length > 0
    ? `<saml:AttributeStatement>${written.join("")}</saml:AttributeStatement>`
    : "";
}

function responseXml({
  request,
  acsUrl = request?.acsUrl,
  audience = request?.issuer,
  inResponseTo = request?.id,
  destination = acsUrl,
  recipient = acsUrl,
  issuer,
  id = `_${randomUUID()}`,
  nameId = "person-1",
  format = FORMATS.persistent,
  attributes,
  sessionIndex = "_session-1",
  status,
  now = Date.now(),
  lifetimeMs = 300_000,
}: ResponseOptions) {
  const [issued, until] = [iso(now), iso(now + lifetimeMs)];
  const issuerXml = `<saml:Issuer>${escaped(issuer)}</saml:Issuer>`;
  const assertion = [
    `<saml:Assertion ID="${id}" Version="2.0" IssueInstant="${issued}">${issuerXml}<saml:Subject>`,
    nameId && `<saml:NameID${attrs({ Format: format })}>${escaped(nameId)}</saml:NameID>`,
    `<saml:SubjectConfirmation Method="${SAML}:cm:bearer">`,
    `<saml:SubjectConfirmationData${attrs({ NotOnOrAfter: until, Recipient: recipient, InResponseTo: inResponseTo })}/>`,
    "</saml:SubjectConfirmation></saml:Subject>",
    `<saml:Conditions NotBefore="${issued}" NotOnOrAfter="${until}">`,
    audience &&
      `<saml:AudienceRestriction><saml:Audience>${escaped(audience)}</saml:Audience></saml:AudienceRestriction>`,
    "</saml:Conditions>",
    `<saml:AuthnStatement${attrs({ AuthnInstant: issued, SessionIndex: sessionIndex })}><saml:AuthnContext>`,
    `<saml:AuthnContextClassRef>${SAML}:ac:classes:unspecified</saml:AuthnContextClassRef>`,
    "</saml:AuthnContext></saml:AuthnStatement>",
    attributesXml(attributes),
    "</saml:Assertion>",
  ];
  return [
    `<samlp:Response ${NAMESPACES} ID="_${randomUUID()}" Version="2.0" IssueInstant="${issued}"`,
    `${attrs({ Destination: destination, InResponseTo: inResponseTo })}>`,
    issuerXml,
    statusXml(status),
    ...(status ? [] : assertion),
    "</samlp:Response>",
  ].join("");
}

export function scriptedSamlProvider({
  entityId = "https://idp.example.test/saml",
  signOnUrl: usualSignOnUrl = "https://idp.example.test/sign-on",
  signOutUrl: usualSignOutUrl = "https://idp.example.test/sign-out",
  key: usualKey = signingKey(),
} = {}) {
  function metadata({
    keys = [usualKey],
    bindings = ["redirect", "post"],
    signOnUrl = usualSignOnUrl,
    signOutUrl = usualSignOutUrl,
    wantsSignedRequests = false,
  }: MetadataOptions = {}) {
    return [
      `<md:EntityDescriptor xmlns:md="${SAML}:metadata" xmlns:ds="${DSIG}" entityID="${escaped(entityId)}">`,
      `<md:IDPSSODescriptor protocolSupportEnumeration="${SAML}:protocol" WantAuthnRequestsSigned="${wantsSignedRequests}">`,
      ...keys.map(
        ({ certificate }) =>
          `<md:KeyDescriptor use="signing"><ds:KeyInfo><ds:X509Data><ds:X509Certificate>${certificate}</ds:X509Certificate></ds:X509Data></ds:KeyInfo></md:KeyDescriptor>`,
      ),
      signOutUrl &&
        `<md:SingleLogoutService${attrs({ Binding: BINDINGS.redirect, Location: signOutUrl })}/>`,
      ...bindings.map(
        (name) =>
          `<md:SingleSignOnService${attrs({ Binding: BINDINGS[name], Location: signOnUrl })}/>`,
      ),
      "</md:IDPSSODescriptor></md:EntityDescriptor>",
    ].join("\n");
  }

  function response(options: ResponseOptions) {
    const { status, key = usualKey, showsCertificate = true, edit, tamper } = options;
    const signed = options.sign ?? (status ? "none" : "assertion");
    let xml = responseXml({ ...options, issuer: options.issuer ?? entityId });
    xml = edit?.(xml) ?? xml;
    for (const name of ["Assertion", "Response"])
      if (signed === "both" || signed === name.toLowerCase())
        xml = signElement(xml, name, key, showsCertificate);
    return Buffer.from(tamper?.(xml) ?? xml).toString("base64");
  }

  function logoutRequest({
    destination,
    id = `_${randomUUID()}`,
    issuer = entityId,
    nameId = "person-1",
    sessionIndexes = [],
    relayState,
    isSigned = true,
    key = usualKey,
    now = Date.now(),
    edit,
  }: LogoutOptions) {
    const xml = [
      `<samlp:LogoutRequest ${NAMESPACES}${attrs({ ID: id, Version: "2.0", IssueInstant: iso(now), Destination: destination })}>`,
      `<saml:Issuer>${escaped(issuer)}</saml:Issuer><saml:NameID>${escaped(nameId)}</saml:NameID>`,
      ...sessionIndexes.map((one) => `<samlp:SessionIndex>${escaped(one)}</samlp:SessionIndex>`),
      "</samlp:LogoutRequest>",
    ].join("");
    const query = new URLSearchParams({
      SAMLRequest: deflateRawSync(edit?.(xml) ?? xml).toString("base64"),
      ...(relayState && { RelayState: relayState }),
    });
    if (isSigned) {
      query.set("SigAlg", RSA_SHA256);
      const signature = sign("sha256", Buffer.from(query.toString()), key.privateKey);
      query.set("Signature", signature.toString("base64"));
    }
    return `${destination}${destination.includes("?") ? "&" : "?"}${query}`;
  }

  return {
    entityId,
    signOnUrl: usualSignOnUrl,
    signOutUrl: usualSignOutUrl,
    key: usualKey,
    metadata,
    response,
    logoutRequest,
  };
}
