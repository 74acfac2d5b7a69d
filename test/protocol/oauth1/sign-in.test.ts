import { createHmac, sign } from "node:crypto";
import fc from "fast-check";
import OAuth from "oauth-1.0a";
import { expect, onTestFinished, test } from "vitest";
import { oauth1 } from "../../../lib/protocol";
import { serve } from "../../support/loopback-server";
import { expectOutcome, expectSignIn, problemsOf, withBrowser } from "../../support/openid";
import { keyOf } from "../../support/signing-keys";
import { startApp } from "../../support/test-app";
import { errorIn } from "../../support/visitor";

const consumer = { key: "shop web", secret: "s3cret &=+/é" };
const TOKEN_SECRET = "lasting secret&=";
const rsa = keyOf("RSA");
const HASHES = {
  "HMAC-SHA1": (base, key) => createHmac("sha1", key).update(base).digest("base64"),
  "RSA-SHA1": (base) => sign("sha1", Buffer.from(base), rsa.privateKey).toString("base64"),
  PLAINTEXT: (_base, key) => key,
};
const form = (fields) => new Response(String(new URLSearchParams(fields)));

/** A server that checks every signature with the independent oauth-1.0a package. */
async function startServer(method) {
  const checker = new OAuth({ consumer, signature_method: method, hash_function: HASHES[method] });
  const [secrets, callbacks, nonces] = [new Map(), new Map(), new Set()];
  const [override, calls] = [{}, []];

  const server = await serve((request) => {
    const { pathname, searchParams } = new URL(request.url);
    const step = pathname.replace("/oauth/", "");
    calls.push({ step, searchParams });
    if (override[step]) return override[step]();
    if (step === "authorize") {
      const oauth_token = searchParams.get("oauth_token");
      const answer = new URLSearchParams({ oauth_token, oauth_verifier: "the verifier" });
      return Response.redirect(`${callbacks.get(oauth_token)}?${answer}`);
    }

    const fields = [...request.headers.get("authorization").matchAll(/(\w+)="([^"]*)"/g)];
    const { oauth_signature, ...oauth } = Object.fromEntries(
      fields.map(([, name, value]) => [name, decodeURIComponent(value)]),
    );
    const signed = { url: request.url, method: request.method, data: {} };
    const isGenuine =
      oauth_signature ===
        checker.getSignature(signed, secrets.get(oauth.oauth_token), { ...oauth }) &&
      oauth.oauth_consumer_key === consumer.key &&
      oauth.oauth_signature_method === method &&
      Math.abs(oauth.oauth_timestamp - Date.now() / 1000) < 60 &&
      !nonces.has(oauth.oauth_nonce) &&
      (step !== "token" || oauth.oauth_verifier === "the verifier") &&
      (step !== "me" || oauth.oauth_token === "lasting");
    nonces.add(oauth.oauth_nonce);
    if (!isGenuine) return new Response("Not authorized", { status: 401 });
    if (step === "me") return new Response('{"id":12345678901234567891,"name":"Ada Example"}');

    const [oauth_token, oauth_token_secret] =
      step === "token" ? ["lasting", TOKEN_SECRET] : [`a+b/${nonces.size}`, "passing secret%"];
    secrets.set(oauth_token, oauth_token_secret);
    callbacks.set(oauth_token, oauth.oauth_callback);
    return form({ oauth_token, oauth_token_secret, oauth_callback_confirmed: "true" });
  });
  onTestFinished(server.stop);
  return { url: server.url, override, calls };
}

async function start(options = {}) {
  const server = await startServer(options.signatureMethod ?? "HMAC-SHA1");
  const acme = oauth1({
    baseUrl: async () => `${server.url}/oauth`,
    requestTokenUrl: "initiate",
    authorizeUrl: `${server.url}/oauth/authorize`,
    tokenUrl: "/token",
    profileUrl: "me?fields=id%2Cname&note=a%20b",
    clientId: async () => consumer.key,
    clientSecret: async () => consumer.secret,
    ...options,
  });
  return { ...withBrowser(await startApp({ config: { providers: { acme } } })), server };
}

test.each([
  ["HMAC-SHA1", {}],
  ["RSA-SHA1", { clientSecret: undefined, privateKey: async () => rsa.pem }],
  ["PLAINTEXT", {}],
])("a sign-in signed with %s keeps the exact id and both token parts", async (method, keys) => {
  const site = await start({ signatureMethod: method, ...keys });
  await expectSignIn(site);
  expect(await site.rows("identities")).toMatchObject([
    { issuer: site.server.url, subject: "12345678901234567891" },
  ]);
  expect(await site.accessToken()).toEqual({
    ok: true,
    accessToken: "lasting",
    tokenSecret: TOKEN_SECRET,
  });
});

test("extra parameters reach the authorize page, and cannot replace the token", async () => {
  const site = await start({ authorizationParams: { perms: "read", oauth_token: "extra" } });
  await expectSignIn(site);
  expect(site.server.calls[1].searchParams.get("perms")).toBe("read");
});

test.each([
  ["a wrong secret", { clientSecret: "wrong" }, "client_rejected"],
  ["no secret", { clientSecret: undefined }, "provider_misconfigured"],
  ["a plain HTTP endpoint", { requestTokenUrl: "http://id.example/" }, "provider_misconfigured"],
  [
    "RSA-SHA1 and another kind of key",
    { signatureMethod: "RSA-SHA1", privateKey: keyOf("Ed25519").pem },
    "provider_misconfigured",
  ],
])("with %s, nobody is signed in", async (_name, options, code) => {
  await expectSignIn(await start(options), code);
});

test("RSA-SHA1 with no key is refused by name", async () => {
  expect(problemsOf(await start({ signatureMethod: "RSA-SHA1" }))).toMatch(/key is missing/i);
});

const pair = { oauth_token: "a", oauth_token_secret: "b" };
const long = "語".repeat(512);

test.each([
  ["initiate", "no confirmation", () => form(pair), "provider_response_invalid"],
  [
    "initiate",
    "tokens too large for a cookie",
    () => form({ oauth_token: long, oauth_token_secret: long, oauth_callback_confirmed: true }),
    "provider_response_invalid",
  ],
  ["initiate", "an outage", () => new Response(null, { status: 503 }), "provider_unavailable"],
  ["token", "no secret", () => form({ oauth_token: "a" }), "provider_response_invalid"],
  ["me", "a refusal", () => new Response("No", { status: 401 }), "profile_refused"],
  ["me", "no id", () => Response.json({ name: "Ada Example" }), "profile_invalid"],
])("%s answered with %s is refused", async (step, _name, answer, code) => {
  const site = await start();
  site.server.override[step] = answer;
  await expectSignIn(site, code);
});

test.each([
  ["a denial", (token) => ({ denied: token }), "access_denied"],
  ["no verifier", (token) => ({ oauth_token: token }), "callback_invalid"],
  ["a wrong verifier", (token) => ({ oauth_token: token, oauth_verifier: "x" }), "grant_rejected"],
  [
    "another token",
    () => ({ oauth_token: "x", oauth_verifier: "the verifier" }),
    "attempt_missing",
  ],
  ["the token as state", (state) => ({ state, oauth_verifier: "the verifier" }), "state_mismatch"],
])("a callback with %s is refused", async (_name, queryFor, code) => {
  const site = await start();
  const url = new URL(await site.browser.toCallback("/api/auth/login/acme"));
  url.search = new URLSearchParams(queryFor(url.searchParams.get("oauth_token")));
  await expectOutcome(site, await site.browser.follow(url.href), code);
});

test("a callback is worth nothing in another browser", async () => {
  const site = await start();
  const url = await site.visitor().toCallback("/api/auth/login/acme");
  await expectOutcome(site, await site.browser.follow(url), "attempt_missing");
});

test("no request token reply ends in an internal error", async () => {
  const site = await start();
  const text = fc.oneof(fc.string({ size: "large" }), fc.string({ unit: "binary" }));
  const reply = fc.record({ oauth_token: text, oauth_token_secret: text });
  const isClean = async (fields) => {
    site.server.override.initiate = () => form({ ...fields, oauth_callback_confirmed: true });
    const next = await site.visitor().next("/api/auth/login/acme");
    if (next.startsWith(site.url)) expect(errorIn(next)).toBe("provider_response_invalid");
    else expect(new URL(next).searchParams.get("oauth_token")).toBe(fields.oauth_token);
  };
  await fc.assert(fc.asyncProperty(reply, isClean), { seed: 5849, numRuns: 60 });
});
