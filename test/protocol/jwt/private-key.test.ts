import { verify } from "node:crypto";
import { decodeJwt, decodeProtectedHeader } from "jose";
import { describe, expect, test } from "vitest";
import { parsePrivateKey } from "../../../lib/protocol/jwt/private-key";
import { newKeyPair } from "../../support/key-pair";
import { expectSignIn, problemsOf, startOpenId } from "../../support/openid";
import { keyOf } from "../../support/signing-keys";

describe.each([
  ["RSA", "pkcs8"],
  ["RSA", "pkcs1"],
  ["P-256", "pkcs8"],
  ["P-256", "sec1"],
  ["Ed25519", "pkcs8"],
  ["Ed448", "pkcs8"],
])("a private %s key saved as %s", (kind, type) => {
  const { privateKey } = keyOf(kind);
  const [pem, jwk] = [{ format: "pem", type }, { format: "jwk" }].map((as) =>
    privateKey.export(as),
  );

  test("is read with any kind of line break, or as a JWK", () => {
    const breaks = ["\n", "\r\n", "\\n", "\\r\\n", "\\\\n", " ", ""];
    const forms = breaks.map((lineBreak) => pem.replaceAll("\n", lineBreak));
    for (const form of [...forms, `"${pem}"`, jwk, ` ${JSON.stringify(jwk, null, 2)}`])
      expect(parsePrivateKey(form)).toEqual(jwk);
  });
});

const rsa = keyOf("RSA");

test.each([
  ["a public key", rsa.publicKey.export({ format: "pem", type: "spki" })],
  ["a public JWK", JSON.stringify(rsa.jwk)],
  ["a key that is cut short", rsa.pem.slice(0, 900)],
  [
    "an encrypted key",
    rsa.privateKey.export({ format: "pem", type: "pkcs8", cipher: "aes-256-cbc", passphrase: "x" }),
  ],
])("%s is refused by its variable's name, and not shown", async (_name, value) => {
  const env = { AUTH_ACME_PRIVATE_KEY: value };
  const site = await startOpenId({ clientAuth: "private_key_jwt" }, { env });
  expect(problemsOf(site)).toBe(
    "AUTH_ACME_PRIVATE_KEY is not an unencrypted private key in PEM or JWK form",
  );
});

describe("a client assertion", () => {
  async function assertionWith(options) {
    const site = await startOpenId({ clientAuth: "private_key_jwt", ...options });
    await site.signIn();
    const [{ params, headers }] = site.provider.calls("token");
    const token = params.get("client_assertion");
    const [header, claims] = [decodeProtectedHeader(token), decodeJwt(token)];
    return { site, params, headers, token, header, claims };
  }

  test("is for the issuer alone, short-lived, and sent with no secret", async () => {
    const { site, params, headers, header, claims } = await assertionWith({
      privateKey: async () => rsa.pem,
      kid: "2027",
    });
    expect(header).toEqual({ alg: "RS256", kid: "2027", typ: "client-authentication+jwt" });
    expect(claims).toEqual({
      iss: "shop-web",
      sub: "shop-web",
      aud: site.provider.issuer,
      jti: expect.stringMatching(/^\w{40}$/),
      iat: expect.closeTo(Date.now() / 1000, -2),
      exp: claims.iat + 60,
    });
    expect([params.has("client_secret"), headers.has("authorization")]).toEqual([false, false]);
  });

  test("can be for the token endpoint, as older servers want", async () => {
    const options = { privateKey: rsa.pem, assertionAudience: "token_endpoint" };
    const { site, header, claims } = await assertionWith(options);
    expect([header.typ, claims.aud]).toEqual(["JWT", `${site.provider.issuer}/token`]);
  });

  test("takes its algorithm and kid from a JWK", async () => {
    const { header } = await assertionWith({ privateKey: { ...rsa.privateJwk, alg: "PS384" } });
    expect(header).toMatchObject({ alg: "PS384", kid: "RSA" });
  });

  test.each(["Ed448", "Ed25519"])("can be signed with %s by a key labelled EdDSA", async (alg) => {
    const { privateJwk, publicKey } = keyOf(alg);
    const privateKey = { ...privateJwk, alg: "EdDSA" };
    const { token, header } = await assertionWith({ privateKey, assertionAlg: alg });
    const [signed, signature] = token.split(/\.(?=[^.]*$)/);
    expect(header.alg).toBe(alg);
    expect(verify(null, Buffer.from(signed), publicKey, Buffer.from(signature, "base64url"))).toBe(
      true,
    );
  });

  const exported = (...how) => newKeyPair(...how).privateKey.export({ format: "jwk" });

  test.each([
    ["an algorithm of another kind", { privateKey: keyOf("Ed448").pem, assertionAlg: "RS256" }],
    ["a key that signs nothing", { privateKey: exported("x25519") }],
    ["a weak key", { privateKey: exported("rsa", { modulusLength: 1024 }) }],
  ])("with %s is a fault in the settings", async (_name, options) => {
    const site = await startOpenId({ clientAuth: "private_key_jwt", ...options });
    await expectSignIn(site, "provider_misconfigured");
    expect(site.logs.at(-1).cause).toMatch(/^the key for private_key_jwt cannot sign with/);
  });
});
