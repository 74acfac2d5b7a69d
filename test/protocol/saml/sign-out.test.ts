import { describe, expect, test } from "vitest";
import { signOutResponseUrl, signOutUrl, verifySignOutRequest } from "../../../lib/protocol/saml";
import { type LogoutOptions, readRequest, signingKey } from "../../support/saml";
import { idp, MINUTE, NOW, provider, refusal, sp } from "./setup";

describe("what we send", () => {
  const session = { id: "_out", nameId: "a<b", now: NOW };
  const answer = { id: "_answer", inResponseTo: '_in"', now: NOW };

  test("a request names the session as the provider did", async () => {
    const named = {
      nameIdFormat: "f",
      nameQualifier: "q",
      spNameQualifier: "s",
      sessionIndex: "1",
    };
    expect(readRequest(await signOutUrl(idp, sp, { ...session, ...named }))).toMatchObject({
      kind: "LogoutRequest",
      id: "_out",
      issuer: sp.entityId,
      destination: idp.signOutUrl,
      nameId: "a<b",
      sessionIndex: "1",
      xml: expect.stringContaining('Format="f" NameQualifier="q" SPNameQualifier="s"'),
    });
    expect(readRequest(await signOutUrl(idp, sp, session)).xml).not.toMatch(/Format|SessionIndex/);
  });

  test("an answer says that it worked, and returns the RelayState", async () => {
    const url = await signOutResponseUrl(idp, sp, { ...answer, relayState: "a b&c" });
    expect(readRequest(url)).toMatchObject({
      kind: "LogoutResponse",
      inResponseTo: '_in"',
      relayState: "a b&c",
      xml: expect.stringContaining("status:Success"),
    });
  });

  test("there is none without a URL to send it to, or a NameID", async () => {
    const without = { ...idp, signOutUrl: undefined };
    expect(await signOutUrl(without, sp, session)).toBeUndefined();
    expect(await signOutResponseUrl(without, sp, answer)).toBeUndefined();
    expect(await signOutUrl(idp, sp, { ...session, nameId: undefined })).toBeUndefined();
  });
});

describe("the provider's request", () => {
  const query = (options: Partial<LogoutOptions> = {}) =>
    provider.logoutRequest({ destination: sp.signOutUrl, now: NOW, ...options }).split("?")[1];
  const verify = (text: string) => verifySignOutRequest(text, idp, sp, NOW);
  const edited = (from: string | RegExp, to: string) =>
    query({ edit: (xml) => xml.replace(from, to) });
  const forged = query({ nameId: "admin", isSigned: false });

  test.each(["", "?"])("is read, after %j", async (start) => {
    const text = query({ id: "_in", sessionIndexes: ["1", "2"], relayState: "a b" });
    expect(await verify(start + text)).toEqual({
      id: "_in",
      nameId: "person-1",
      sessionIndexes: ["1", "2"],
      expiresAt: NOW + 8 * MINUTE,
    });
  });

  test.each([
    ["unsigned", forged, /^token_signature_invalid/],
    ["signed by another", query({ key: signingKey("other") }), /^token_signature_invalid/],
    ["under another's signature", query().replace(/^[^&]*/, forged), /^token_signature_invalid/],
    ["with an added RelayState", `${query()}&RelayState=a`, /^token_signature_invalid/],
    ["beside a signed one", `${forged}&${query()}`, /^callback_invalid/],
    ["behind question marks", `??${forged}&${query()}`, /^callback_invalid/],
    ["beside a response", `${query()}&SAMLResponse=a`, /^callback_invalid/],
    ["missing", "", /^callback_invalid/],
    ["from another issuer", query({ issuer: "urn:other" }), /^token_issuer_mismatch/],
    ["for another app", query({ destination: "https://a.test" }), /^token_audience_mismatch/],
    ["for no app", edited(/ Destination=".*?"/, ""), /^token_audience_mismatch/],
    ["old", query({ now: NOW - 8 * MINUTE }), /^token_expired/],
    ["ended", edited(" ID=", ' NotOnOrAfter="2021-03-04T11:57:00Z"$&'), /^token_expired/],
    ["early", query({ now: NOW + 4 * MINUTE }), /^token_not_yet_valid/],
    ["undated", edited(/ IssueInstant=".*?"/, ""), /^token_malformed.*IssueInstant/],
    ["for nobody", query({ nameId: "" }), /^token_subject_missing/],
    ["encrypted", edited(/NameID/g, "EncryptedID"), /Turn encryption off/],
    ["of another kind", edited(/LogoutRequest/g, "AuthnRequest"), /not a LogoutRequest/],
    ["with a DTD", edited(/^/, "<!DOCTYPE a>"), /DTD/],
    ["not deflated", "SAMLRequest=abcd", /^token_malformed/],
    ["not base64", "SAMLRequest=%ff", /^token_malformed/],
    ["long", `${query()}&a=${"a".repeat(20_000)}`, /^request_too_large/],
    ["huge once inflated", edited(/$/, " ".repeat(5_000_000)), /^request_too_large/],
  ])("is refused: %s", async (_, text, expected) => {
    expect(await refusal(verify(text))).toMatch(expected);
  });
});
