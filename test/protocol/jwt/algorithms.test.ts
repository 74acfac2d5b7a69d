import { createHmac, sign } from "node:crypto";
import { describe, expect, test } from "vitest";
import { variableName } from "../../../lib/config/variable-name";
import { joseAdapter } from "../../../lib/protocol";
import { newKeyPair } from "../../support/key-pair";
import { changeIdToken, expectSignIn, problemsOf, rawJwt, startOpenId } from "../../support/openid";
import { newKey } from "../../support/scripted-provider";
import { keyOf } from "../../support/signing-keys";

// Signed with node:crypto. real-provider.test.ts has every algorithm that oidc-provider signs with.

const signer = (privateKey, hash: string | null) => (data) =>
  sign(hash, data, { key: privateKey, dsaEncoding: "ieee-p1363" });
const hmac = (secret) => (data) => createHmac("sha256", secret).update(data).digest();

/** The provider publishes `jwks`, and its ID tokens come with this header and signature. */
function signWith({ provider }, header, signature, jwks?) {
  if (jwks) provider.override.jwks = () => Response.json({ keys: jwks });
  changeIdToken(provider, (claims) => rawJwt(header, claims, signature));
}

describe("Edwards curves", () => {
  test.each([
    ["Ed448", "Ed448", undefined],
    ["EdDSA", "Ed448", undefined],
    ["Ed448", "Ed448", "EdDSA"],
    ["Ed25519", "Ed25519", "EdDSA"],
    ["EdDSA", "Ed25519", "Ed25519"],
    ["Ed25519", "Ed448", undefined, "token_key_unknown"],
    ["Ed448", "Ed25519", undefined, "token_key_unknown"],
  ])("%s with a key on %s, labelled %s, gives %s", async (alg, curve, label, code) => {
    const site = await startOpenId({ idTokenAlg: alg });
    const { privateKey, jwk } = keyOf(curve);
    signWith(site, { alg }, signer(privateKey, null), [{ ...jwk, alg: label }]);
    await expectSignIn(site, code);
  });

  test("an Ed448 signature by another key is refused", async () => {
    const site = await startOpenId({ idTokenAlg: "Ed448" });
    const { privateKey } = newKeyPair("ed448");
    signWith(site, { alg: "Ed448" }, signer(privateKey, null), [keyOf("Ed448").jwk]);
    await expectSignIn(site, "token_signature_invalid");
  });
});

describe("the pinned algorithm", () => {
  const ec = keyOf("P-256");

  test.each([
    [["RS256", "ES256"], "token_algorithm_refused"],
    [undefined, "token_algorithm_refused"],
    [["ES256", "HS256", "none"], undefined],
  ])("when discovery offers %j, an ES256 token gives %s", async (offered, code) => {
    const site = await startOpenId();
    site.provider.metadata = { id_token_signing_alg_values_supported: offered };
    signWith(site, { alg: "ES256" }, signer(ec.privateKey, "sha256"), [ec.jwk]);
    await expectSignIn(site, code);
  });

  test.each(["HS256", "none"])("is never %s on discovery's word", async (alg) => {
    const site = await startOpenId();
    site.provider.metadata = { id_token_signing_alg_values_supported: [alg] };
    signWith(site, { alg }, alg === "none" ? undefined : hmac(site.provider.clientSecret));
    await expectSignIn(site, "token_algorithm_refused");
  });

  test("HS256 takes the client secret, never a published key", async () => {
    const site = await startOpenId({ idTokenAlg: "HS256" });
    const published = { kty: "oct", k: Buffer.from("published").toString("base64url") };
    signWith(site, { alg: "HS256" }, hmac("published"), [published]);
    await expectSignIn(site, "token_signature_invalid");
    signWith(site, { alg: "HS256" }, hmac(site.provider.clientSecret));
    await expectSignIn(site);
    expect(site.provider.calls("jwks")).toEqual([]);
  });
});

describe("the key set", () => {
  const { privateKey, jwk, privateJwk } = keyOf("RSA");
  const other = newKey().jwk;
  const copies = (count, key) => Array.from({ length: count }, () => key);

  test.each([
    ["the key among unusable entries", [null, 7, { kty: "RSA" }, { kty: "new" }, jwk]],
    ["a key that lists several operations", [{ ...jwk, key_ops: ["sign", "verify"] }]],
    ["the key as the 10th that fits", [...copies(9, other), jwk]],
    ["the key as the 11th that fits", [...copies(10, other), jwk], "token_signature_invalid"],
    ["100 keys", copies(100, jwk)],
    ["101 keys", copies(101, jwk), "provider_response_invalid"],
    ["no keys", [], "provider_response_invalid"],
    ["a key for encryption", [other, { ...jwk, use: "enc" }], "token_signature_invalid"],
    ["a key not to verify with", [other, { ...jwk, key_ops: [] }], "token_signature_invalid"],
    ["a key for another algorithm", [{ ...jwk, alg: "PS256" }], "token_key_unknown"],
    ["a key with its private half", [other, privateJwk], "token_signature_invalid"],
  ])("with %s is handled", async (_name, keys, code) => {
    const site = await startOpenId();
    signWith(site, { alg: "RS256" }, signer(privateKey, "sha256"), keys);
    await expectSignIn(site, code);
  });

  test("is the only source of keys, whatever the token's header brings", async () => {
    const site = await startOpenId();
    const header = { alg: "RS256", jwk, jku: `${site.provider.issuer}/elsewhere` };
    signWith(site, header, signer(privateKey, "sha256"));
    await expectSignIn(site, "token_signature_invalid");
    expect(site.provider.calls("elsewhere")).toEqual([]);
  });

  test("cannot vouch with an RSA key under 2048 bits", async () => {
    const site = await startOpenId();
    const weak = newKeyPair("rsa", { modulusLength: 1024 });
    const published = weak.publicKey.export({ format: "jwk" });
    signWith(site, { alg: "RS256" }, signer(weak.privateKey, "sha256"), [published]);
    await expectSignIn(site, "token_signature_invalid");
  });

  test("is fetched again when a key changes under the same kid", async () => {
    const site = await startOpenId();
    await expectSignIn(site);
    const [{ kid }] = site.provider.keys;
    site.provider.keys = [{ alg: "RS256", kid, privateKey, jwk: { ...jwk, kid } }];
    await expectSignIn(site);
  });

  test("can be narrowed by the owner", async () => {
    await expectSignIn(await startOpenId({ acceptKey: () => false }), "token_key_unknown");
  });
});

describe("the JWT adapter", () => {
  describe.each(["Ed25519ph", "Ed448ph"])("and %s", (alg) => {
    test.each(["idTokenAlg", "userinfoAlg", "assertionAlg"])(
      "as %s is refused by name",
      async (as) => {
        const site = await startOpenId({ [as]: alg });
        expect(problemsOf(site)).toContain(
          `${variableName("acme", as)} is ${alg}, which the JWT adapter does not have`,
        );
        await expectSignIn(site, "provider_misconfigured");
      },
    );

    test("work together if the owner's adapter has it, and claims are still checked", async () => {
      const { jwk } = keyOf(alg.replace("ph", ""));
      const seen = [];
      const verify = async (_token, key, chosen) => seen.push([key.x, chosen]) > 0;
      const jwt = { ...joseAdapter, algorithms: [alg], verify };
      const site = await startOpenId({ idTokenAlg: alg }, { config: { jwt } });
      signWith(site, { alg }, () => Buffer.from("for the adapter to judge"), [jwk]);

      site.provider.idTokenClaims = { aud: "other-app" };
      await expectSignIn(site, "token_audience_mismatch");
      site.provider.idTokenClaims = {};
      await expectSignIn(site);
      expect(seen.at(-1)).toEqual([jwk.x, alg]);
    });
  });

  test.each([false, undefined, { valid: false }])("refuses by answering %j", async (answer) => {
    const jwt = { ...joseAdapter, verify: async () => answer };
    await expectSignIn(await startOpenId({}, { config: { jwt } }), "token_signature_invalid");
  });

  test("signs client assertions", async () => {
    const jwt = { ...joseAdapter, sign: async ({ alg }, { iss }) => `${alg} by ${iss}` };
    const site = await startOpenId({ clientAuth: "client_secret_jwt" }, { config: { jwt } });
    await site.signIn();
    expect(site.provider.calls("token")[0].params.get("client_assertion")).toBe(
      "HS256 by shop-web",
    );
  });
});
