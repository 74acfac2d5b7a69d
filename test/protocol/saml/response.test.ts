import { describe, expect, test } from "vitest";
import { MAX_RESPONSE_BYTES, parseMetadata, verifyResponse } from "../../../lib/protocol/saml";
import { FORMATS, type ResponseOptions, signingKey } from "../../support/saml";
import { idp, MINUTE, NOW, provider, refusal, sp } from "./setup";

const request = { id: "_request", acsUrl: sp.acsUrl, issuer: sp.entityId };
const ELSEWHERE = "https://other.example.test/acs";
const ASSERTION = /<saml:Assertion .*<\/saml:Assertion>/s;
const SIGNATURE = /<ds:Signature.*?<\/ds:Signature>/s;

const response = (options: ResponseOptions) => provider.response({ request, now: NOW, ...options });
const verify = (options: ResponseOptions = {}, now = NOW, saved = idp) =>
  verifyResponse(response(options), saved, sp, now);
const swap = (from: string | RegExp, to: string) => (xml: string) => {
  expect(xml).toMatch(from);
  return xml.replace(from, to);
};
const savedWith = (...keys: ReturnType<typeof signingKey>[]) =>
  parseMetadata(provider.metadata({ keys }));

describe("signatures", () => {
  test.each(["assertion", "response", "both"] as const)("one on %s will do", async (sign) => {
    const edit = swap("<saml:NameID ", '<saml:NameID NameQualifier="q" SPNameQualifier="spq" ');
    expect(await verify({ sign, id: "_a", attributes: { mail: "é&<@a.test" }, edit })).toEqual({
      id: "_a",
      inResponseTo: "_request",
      expiresAt: NOW + 8 * MINUTE,
      nameId: "person-1",
      nameIdFormat: FORMATS.persistent,
      nameQualifier: "q",
      spNameQualifier: "spq",
      sessionIndex: "_session-1",
      attributes: { mail: ["é&<@a.test"] },
    });
  });

  test.each<[string, ResponseOptions, RegExp]>([
    ["none", { sign: "none" }, /Neither/],
    ["another key's", { key: signingKey("other") }, /not in the saved metadata/],
    ["another key's, unnamed", { key: signingKey("other"), showsCertificate: false }, /not verify/],
    [
      "another key's, showing our certificate",
      { key: { ...provider.key, privateKey: signingKey("other").privateKey } },
      /not verify/,
    ],
    ["a changed assertion", { tamper: swap("person-1", "admin") }, /not verify/],
    ["a changed response", { sign: "response", tamper: swap("person-1", "admin") }, /not verify/],
    ["a changed wrapper", { sign: "both", tamper: swap("_request", "_mine") }, /not verify/],
    ["an HMAC", { tamper: swap("#rsa-sha256", "#hmac-sha1") }, /hmac-sha1.*RSA-SHA256/],
    ["two", { tamper: swap(SIGNATURE, "$&$&") }, /not verify/],
    ["one with no reference", { tamper: swap(/<ds:Reference.*Reference>/, "") }, /not verify/],
  ])("refused: %s", async (_, options, detail) => {
    const said = await refusal(verify(options));
    expect(said).toMatch(/^token_signature_invalid/);
    expect(said).toMatch(detail);
  });

  test.each([true, false])("either of two certificates verifies (shown: %s)", async (shown) => {
    const keys = [provider.key, signingKey("other")];
    for (const key of keys)
      await expect(
        verify({ key, showsCertificate: shown }, NOW, savedWith(...keys)),
      ).resolves.toBeDefined();
  });

  test("an expired certificate is still trusted, as is its key in a renewed one", async () => {
    const expired = signingKey("usual", NOW - MINUTE);
    await expect(verify({ key: expired }, NOW, savedWith(expired))).resolves.toBeDefined();
    await expect(verify({}, NOW, savedWith(expired))).resolves.toBeDefined();
  });
});

describe("signature wrapping", () => {
  const forged = (signed: string) => signed.replace("person-1", "admin");
  const bare = (signed: string) => forged(signed).replace(SIGNATURE, "");
  const renamed = (signed: string) => bare(signed).replace(/ID="/, 'ID="_forged');
  const inside = (outer: string, end: string, inner: string) => outer.replace(end, inner + end);

  test.each<[string, (signed: string) => string]>([
    ["before the signed one", (signed) => renamed(signed) + signed],
    ["after it", (signed) => signed + renamed(signed)],
    ["with its id", (signed) => bare(signed) + signed],
    ["around it", (signed) => inside(renamed(signed), "</saml:Assertion>", signed)],
    ["with it in Extensions", (one) => `<samlp:Extensions>${one}</samlp:Extensions>${forged(one)}`],
    [
      "with it in the signature",
      (signed) => inside(forged(signed), "</ds:Signature>", `<ds:Object>${signed}</ds:Object>`),
    ],
    ["inside its signature", (signed) => inside(signed, "</ds:Signature>", renamed(signed))],
    ["in another namespace", (signed) => `<Assertion xmlns="urn:x"/>${signed}`],
  ])("a forged assertion %s is refused", async (_, wrap) => {
    const said = await refusal(verify({ tamper: (xml) => xml.replace(ASSERTION, wrap) }));
    expect(said).toMatch(/^token_malformed.*2 assertions/);
  });

  test("a signed failure cannot vouch for a forged response around it", async () => {
    const failure = atob(response({ status: { codes: ["Responder"] }, sign: "response" }));
    const moved = `${SIGNATURE.exec(failure)[0]}<samlp:Extensions>${failure.replace(SIGNATURE, "")}</samlp:Extensions>`;
    const tamper = swap("<samlp:Status>", `${moved}$&`);
    expect(await refusal(verify({ sign: "none", tamper }))).toMatch(/^token_signature_invalid/);
  });

  test("nor for an assertion in its own signature", async () => {
    const [assertion] = ASSERTION.exec(atob(response({ sign: "none" })));
    const edit = swap(ASSERTION, "");
    const tamper = swap("</ds:Signature>", `${assertion}$&`);
    expect(await refusal(verify({ sign: "response", edit, tamper }))).toMatch(/no assertion/);
  });

  test("what is put inside the signature is not read", async () => {
    const extra = `<saml:Subject><saml:NameID>admin</saml:NameID></saml:Subject><saml:AttributeStatement><saml:Attribute Name="role"/></saml:AttributeStatement>`;
    const { nameId, attributes } = await verify({ tamper: swap("</ds:Signature>", `${extra}$&`) });
    expect([nameId, attributes]).toEqual(["person-1", {}]);
  });

  test("a comment cannot cut a NameID or a value short, and an instruction breaks the signature", async () => {
    const nameId = "ada@acme.test.evil.test";
    const split = (by: string) =>
      verify({ nameId, attributes: { mail: nameId }, tamper: swap(/\.evil\.test/g, by) });
    expect(await split("<!---->$&")).toMatchObject({ nameId, attributes: { mail: [nameId] } });
    expect(await refusal(split("<?a $&?>"))).toMatch(/^token_signature_invalid/);
  });
});

describe("whom it is from and for", () => {
  const restriction = (audience: string) =>
    `<saml:AudienceRestriction><saml:Audience>${audience}</saml:Audience></saml:AudienceRestriction>`;
  const noWrapperIssuer = swap(/<saml:Issuer>.*?<\/saml:Issuer>/, "");

  test.each<[string, ResponseOptions, RegExp]>([
    ["another issuer", { issuer: "urn:other" }, /^token_issuer_mismatch.*"urn:other"/],
    [
      "another issuer in the assertion alone",
      { issuer: "urn:other", tamper: noWrapperIssuer },
      /^token_issuer_mismatch: The Assertion/,
    ],
    ["another audience", { audience: "urn:other" }, /^token_audience_mismatch.*"urn:other"/],
    ["no audience", { audience: null }, /^token_audience_mismatch.*Audience.*nothing/],
    ["no conditions", { edit: swap(/<saml:Conditions.*Conditions>/, "") }, /Audience/],
    [
      "a second restriction",
      { edit: swap("</saml:Conditions>", `${restriction("urn:other")}$&`) },
      /Audience/,
    ],
    ["an unknown condition", { edit: swap("</saml:Conditions>", "<saml:Condition/>$&") }, /check/],
    ["another Recipient", { recipient: ELSEWHERE }, /^token_audience_mismatch.*Recipient.*other/],
    ["no Recipient", { recipient: null }, /Recipient/],
    ["another Destination", { destination: ELSEWHERE }, /^token_audience_mismatch.*Destination/],
    ["the same, signed", { destination: `${sp.acsUrl}/`, sign: "response" }, /Destination/],
    ["no bearer", { edit: swap("cm:bearer", "cm:holder-of-key") }, /no bearer/],
    ["an empty bearer", { edit: swap(/<saml:SubjectConfirmationData.*?>/, "") }, /a bearer/],
    ["no sign-in", { edit: swap(/<saml:AuthnStatement.*AuthnStatement>/, "") }, /AuthnStatement/],
  ])("refused: %s", async (_, options, detail) => {
    expect(await refusal(verify(options))).toMatch(detail);
  });

  test.each<[string, ResponseOptions]>([
    ["an unsigned wrapper with no Destination", { destination: null }],
    ["or no Issuer", { tamper: noWrapperIssuer }],
    ["our URL with its default port", { acsUrl: sp.acsUrl.replace(".test", ".TEST:443") }],
    ["a second audience", { edit: swap("<saml:Audience>", "$&urn:other</saml:Audience>$&") }],
    ["an unspecified format", { format: FORMATS.unspecified }],
    ["a SAML 1.0 format", { format: "urn:oasis:names:tc:SAML:1.0:nameid-format:unspecified" }],
    ["no format", { format: null }],
    ["a byte order mark", { tamper: (xml) => `\uFEFF<?xml version="1.0"?>\n${xml}` }],
  ])("accepted: %s", async (_, options) => {
    expect((await verify(options)).nameId).toBe("person-1");
  });

  test("an entity id is compared as text", async () => {
    const saved = { ...idp, entityId: "Acme Directory" };
    await expect(verify({ issuer: "Acme Directory" }, NOW, saved)).resolves.toBeDefined();
    expect(await refusal(verify({ issuer: "acme directory" }, NOW, saved))).toMatch(/^token_iss/);
  });
});

describe("the request's id", () => {
  const onlyInWrapper = swap(' InResponseTo="_request"/>', "/>");

  test("counts in the wrapper only if that is signed", async () => {
    expect((await verify({ edit: onlyInWrapper })).inResponseTo).toBeUndefined();
    expect((await verify({ edit: onlyInWrapper, sign: "response" })).inResponseTo).toBe("_request");
    expect((await verify({ tamper: swap("_request", "_mine") })).inResponseTo).toBe("_request");
  });

  test.each(["assertion", "response"] as const)("is never an attribute (%s)", async (sign) => {
    const attributes = { inResponseTo: "_request" };
    expect((await verify({ sign, inResponseTo: null, attributes })).inResponseTo).toBeUndefined();
  });

  test("must be the same wherever it is signed", async () => {
    const said = await refusal(verify({ sign: "both", edit: swap("_request", "_other") }));
    expect(said).toMatch(/^callback_invalid/);
  });
});

describe("time", () => {
  const short = { lifetimeMs: MINUTE };

  test("clocks may differ by three minutes", async () => {
    await expect(verify(short, NOW - 3 * MINUTE)).resolves.toBeDefined();
    expect((await verify(short, NOW + 4 * MINUTE - 1)).expiresAt).toBe(NOW + 4 * MINUTE);
    expect(await refusal(verify(short, NOW - 3 * MINUTE - 1))).toMatch(/^token_not_yet_valid/);
    expect(await refusal(verify(short, NOW + 4 * MINUTE))).toMatch(/^token_expired/);
  });

  test("an assertion lasts an hour at most", async () => {
    const long = { lifetimeMs: 1e6 * MINUTE };
    expect((await verify(long)).expiresAt).toBe(NOW + 63 * MINUTE);
    expect(await refusal(verify(long, NOW + 63 * MINUTE))).toMatch(/^token_expired/);
  });

  describe.each(["SubjectConfirmationData", "Conditions"])("the end in %s", (name) => {
    const ending = (text: string) => ({
      edit: swap(new RegExp(`(<saml:${name} [^>]*?)NotOnOrAfter=".*?"`), `$1${text}`),
    });

    test.each(["11:57:00Z", "11:57:00", "13:57:00.0000000+02:00"])("counts: %s", async (time) => {
      const said = await refusal(verify(ending(`NotOnOrAfter="2021-03-04T${time}"`)));
      expect(said).toMatch(/^token_expired.*11:57:00/);
    });

    test.each(["", 'NotOnOrAfter="soon"', 'NotOnOrAfter="2999"'])("cannot be %j", async (text) => {
      expect(await refusal(verify(ending(text)))).toMatch(/^token_malformed.*NotOnOrAfter/);
    });
  });
});

describe("attributes", () => {
  test("one that is repeated has all of its values", async () => {
    const { attributes } = await verify({
      attributes: [
        ["Role", "a"],
        ["Role", ["b", "c"]],
        ["none", []],
      ],
    });
    expect(attributes).toEqual({ Role: ["a", "b", "c"], none: [] });
  });

  test("any name is only a name", async () => {
    const names = ["__proto__", "constructor", "getAssertionXml", "nameID"];
    const assertion = await verify({ attributes: names.map((name) => [name, ["a", "b"]]) });
    expect(Object.entries(assertion.attributes)).toEqual(names.map((name) => [name, ["a", "b"]]));
    expect(assertion.nameId).toBe("person-1");
  });

  test("a thousand typed groups fit", async () => {
    const groups = Array.from({ length: 1000 }, (_, index) => `group-${index}`);
    const schema = "http://www.w3.org/2001/XMLSchema";
    const typed = `$& xmlns:xs="${schema}" xmlns:xsi="${schema}-instance" xsi:type="xs:string"`;
    const edit = swap(/<saml:AttributeValue/g, typed);
    expect((await verify({ attributes: { groups }, edit })).attributes.groups).toEqual(groups);
  });
});

describe("what is no assertion", () => {
  test("a failure gives the provider's words, signed or not", async () => {
    const status = { codes: ["Responder", "RequestDenied"], message: "Not\nassigned" };
    expect(await refusal(verify({ status }))).toMatch(
      /^access_denied.*"Responder\/RequestDenied": "Not\\nassigned"/,
    );
    const noPassive = { codes: ["Responder", "NoPassive"] };
    expect(await refusal(verify({ status: noPassive, sign: "response" }))).toMatch(
      /^provider_error.*NoPassive/,
    );
    const failed = swap("status:Success", "status:Requester");
    expect(await refusal(verify({ edit: failed }))).toMatch(/^provider_error/);
  });

  test.each([
    [ASSERTION, "<saml:EncryptedAssertion/>"],
    [/<saml:NameID.*NameID>/, "<saml:EncryptedID/>"],
  ])("encryption gets advice: %#", async (from, to) => {
    const said = await refusal(verify({ sign: "response", edit: swap(from, to) }));
    expect(said).toMatch(/Turn encryption off/);
  });

  test.each([
    ["A".repeat(MAX_RESPONSE_BYTES + 1), /^request_too_large/],
    ["", /not base64/],
    ["<xml/>", /not base64/],
    [btoa("text"), /not well-formed/],
    [btoa("<a><b></a>"), /not well-formed/],
    [btoa("<LogoutResponse/>"), /"LogoutResponse", and not/],
  ])("other input is refused: %#", async (text, detail) => {
    expect(await refusal(verifyResponse(text, idp, sp, NOW))).toMatch(detail);
  });

  test("base64 may be in lines", async () => {
    const lines = response({}).replace(/.{76}/g, "$&\r\n");
    await expect(verifyResponse(lines, idp, sp, NOW)).resolves.toBeDefined();
  });

  const beside = (xml: string) => swap("</samlp:Response>", `${xml}$&`);
  const attributes = (count: number) =>
    Array.from({ length: count }, (_, index) => ` a${index}=""`).join("");
  test.each([
    ["a DTD", swap(/^/, '<!DOCTYPE a [<!ENTITY b "c">]>'), /DTD/],
    ["many elements", beside("<a/>".repeat(1500)), /more than 1500/],
    ["many comments", beside("<!---->".repeat(1500)), /more than 1500/],
    ["many end tags", beside("</a>".repeat(1500)), /more than 1500/],
    ["depth", beside("<a>".repeat(30) + "</a>".repeat(30)), /too deeply/],
    ["a crowded element", beside(`<a${attributes(33)}/>`), /too many/],
    ["many attributes", beside(`<a${attributes(30)}/>`.repeat(200)), /too many/],
    ["a long namespace", beside(`<a xmlns="${"u".repeat(300)}"/>`), /too long/],
    ["a long attribute", beside(`<a b="${"u".repeat(5000)}"/>`), /too long/],
    ["a large signature", swap("</ds:Signature>", `${"<a/>".repeat(64)}$&`), /far more/],
  ])("%s is refused before any signature is checked", async (_, tamper, detail) => {
    expect(await refusal(verify({ tamper }))).toMatch(detail);
  });
});
