import { X509Certificate } from "node:crypto";
import { describe, expect, test } from "vitest";
import { MAX_METADATA_BYTES, ourMetadata, parseMetadata } from "../../../lib/protocol/saml";
import { throwawayCertificate } from "../../support/certificate";
import { signingKey } from "../../support/saml";
import { NOW, provider, refusal, sp } from "./setup";

const SAML = "urn:oasis:names:tc:SAML:2.0";
const DSIG = "http://www.w3.org/2000/09/xmldsig#";
const URL = "https://idp.example.test/sso";
const ours = provider.key.certificate;
const other = signingKey().certificate;

const keyInfo = (text: string) =>
  `<KeyInfo xmlns="${DSIG}"><KeyName>k</KeyName><X509Data><X509Certificate>${text}</X509Certificate></X509Data></KeyInfo>`;
const key = (text = ours, use = 'use="signing"') =>
  `<md:KeyDescriptor ${use}>${keyInfo(text)}</md:KeyDescriptor>`;
const service = (name: string, binding: string, url: string) =>
  `<md:${name} Location="${url}" Binding="${SAML}:bindings:${binding}"/>`;
const signOn = (binding = "HTTP-Redirect", url = URL) =>
  service("SingleSignOnService", binding, url);
const signOut = (binding: string, url = `${URL}/out`) =>
  service("SingleLogoutService", binding, url);
const wrapped = (indent: string) => `\n${ours.replace(/.{1,64}/g, `${indent}$&\r\n`)}`;
const entity = (parts: string[], { id = "urn:idp", before = "", flags = "" } = {}) =>
  `<md:EntityDescriptor xmlns:md="${SAML}:metadata" entityID="${id}">${before}
    <md:IDPSSODescriptor ${flags} protocolSupportEnumeration="${SAML}:protocol">${parts.join("\n")}</md:IDPSSODescriptor>
  </md:EntityDescriptor>`;
const usual = entity([key(), signOn()]);
const group = (...entities: string[]) =>
  `<EntitiesDescriptor xmlns="${SAML}:metadata">${entities.join("")}</EntitiesDescriptor>`;
const spEntity = ourMetadata(sp).replace(/<\?.*\?>/, "");

describe("the shape of a provider's file", () => {
  const wsFederation = `<Signature xmlns="${DSIG}">${keyInfo(other)}</Signature>
    <md:RoleDescriptor protocolSupportEnumeration="urn:ws-federation">${key(other)}</md:RoleDescriptor>`;
  const entra = entity([key(), signOut("HTTP-Redirect"), signOn()], { before: wsFederation });

  test.each([
    [
      "Entra: a byte order mark, no prefixes, and keys in WS-Federation roles",
      `\uFEFF<?xml version="1.0"?>${entra.replaceAll("md:", "").replace("xmlns:md", "xmlns")}`,
      { signOutUrl: `${URL}/out` },
    ],
    [
      "Google: a query in the id and the URL",
      entity([key(wrapped("")), signOn("HTTP-Redirect", `${URL}?idpid=C1`)], { id: `${URL}?a=1` }),
      { entityId: `${URL}?a=1`, signOnUrl: `${URL}?idpid=C1` },
    ],
    [
      "JumpCloud: an id that is no URL, and only the POST binding",
      entity([key(), signOn("HTTP-POST")], { id: "Acme Directory" }),
      { entityId: "Acme Directory", binding: "post" },
    ],
    [
      "Keycloak: many bindings, and a wish for signed requests",
      entity(
        [
          key(),
          ...["HTTP-POST", "SOAP"].flatMap((one) => [signOut(one, URL), signOn(one, `${URL}/x`)]),
          signOut("HTTP-Redirect", "http://localhost:8080/out"),
          signOn(),
        ],
        { flags: 'WantAuthnRequestsSigned="true"' },
      ),
      { wantsSignedRequests: true, signOutUrl: "http://localhost:8080/out" },
    ],
    [
      "Okta: the POST binding first, and an indented certificate",
      entity([key(wrapped("    ")), signOn("HTTP-POST", `${URL}/post`), signOn()]),
      {},
    ],
    [
      "Ping: a list of attributes",
      entity([key(wrapped("\t")), signOn(), `<Attribute xmlns="${SAML}:assertion" Name="a"/>`]),
      {},
    ],
    ["whitespace first", `\n  <?xml version="1.0"?>\n<!-- hello -->${usual}\n`, {}],
    ["one provider among other entities", group(spEntity, group(usual)), {}],
    ["logout by POST only", entity([key(), signOut("HTTP-POST"), signOn()]), {}],
    [
      "a key of no stated use, twice, beside one for encryption",
      entity([key(ours, ""), key(ours, ""), key(other, 'use="encryption"'), signOn()]),
      {},
    ],
  ])("%s", (_, xml, expected) => {
    expect(parseMetadata(xml)).toStrictEqual({
      entityId: "urn:idp",
      signOnUrl: URL,
      binding: "redirect",
      wantsSignedRequests: false,
      certificates: [expect.objectContaining({ base64: ours })],
      ...expected,
    });
  });
});

test("each certificate has its fingerprint and expiry, even if that has passed", () => {
  const keys = [signingKey("usual", NOW), provider.key];
  const { certificates } = parseMetadata(provider.metadata({ keys }));
  expect(certificates).toHaveLength(2);
  expect(certificates[0]).toEqual({
    base64: keys[0].certificate,
    fingerprint: new X509Certificate(keys[0].pem).fingerprint256,
    expiresAt: NOW,
  });
});

test.each([
  ["too much", "é".repeat(MAX_METADATA_BYTES / 2 + 1), /larger than 256 kB/],
  ["nothing", "", /not well-formed/],
  ["a URL", URL, /not well-formed/],
  ["half a file", usual.slice(0, -30), /not well-formed/],
  ["a web page", "<!DOCTYPE html>\n<html><body>Sign in<br></body></html>", /web page/],
  ["a DTD", `<!DOCTYPE a [<!ENTITY b "c">]>${usual}`, /DTD/],
  ["other XML", "<feed/>", /no SAML 2.0 identity provider/],
  ["SAML 1.1", usual.replace("2.0:protocol", "1.1:protocol"), /no SAML 2.0 identity provider/],
  ["our own", ourMetadata(sp), /describes a service provider/],
  ["several providers", group(usual, usual), /2 identity providers/],
  ["no id", entity([key(), signOn()], { id: "" }), /no entityID/],
  ["no binding of ours", entity([key(), signOn("SOAP")]), /no SingleSignOnService/],
  ["plain HTTP", usual.replace(URL, "http://idp.example.test"), /HTTPS/],
  ["a script", entity([key(), signOn(), signOut("HTTP-Redirect", "javascript:0")]), /HTTPS/],
  ["no certificate", entity([signOn()]), /no signing certificate\./],
  ["a cut certificate", entity([key(ours.slice(0, 200)), signOn()]), /cannot be read/],
  ["an EC key", entity([key(throwawayCertificate().cert), signOn()]), /RSA key/],
  [
    "eleven certificates",
    provider.metadata({ keys: Array.from({ length: 11 }, () => signingKey()) }),
    /more than 10/,
  ],
])("metadata is refused: %s", async (_, xml, detail) => {
  const said = await refusal(() => parseMetadata(xml));
  expect(said).toMatch(/^provider_response_invalid/);
  expect(said).toMatch(detail);
});

test("our metadata has our URLs, and offers no key or NameID format", () => {
  const xml = ourMetadata({ ...sp, entityId: 'a"&<' });
  expect(xml).toContain('entityID="a&#34;&#38;&#60;"');
  expect(xml).toContain(`HTTP-POST" Location="${sp.acsUrl}"`);
  expect(xml).toContain(`HTTP-Redirect" Location="${sp.signOutUrl}"`);
  expect(xml).not.toMatch(/KeyDescriptor|NameIDFormat/);
});
