import { sign } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { isErrorCode } from "../../lib/protocol/error-codes";
import {
  changeIdToken,
  LOGOUT_EVENTS,
  logoutToken,
  rawJwt,
  sendLogoutToken,
  startOpenId,
} from "../support/openid";
import { errorIn } from "../support/visitor";

// Whatever a provider sends ends in a sign-in or in a refusal that names its cause.

const RUNS = { seed: 6749, numRuns: 80 };
const awkward = [undefined, "", "\0", "\ud800", 1e308, -1, { toString: 1 }, [[]], [{ valueOf: 1 }]];
const value = fc.oneof(
  fc.jsonValue({ maxDepth: 2, stringUnit: "binary" }),
  fc.constantFrom(...awkward),
);
/** Changes to so few members that the rest of a message is still reached. */
const changesTo = (names: string) =>
  fc.dictionary(fc.constantFrom(...names.split(/\s+/)), value, { minKeys: 1, maxKeys: 2 });

const signedWith = (provider) => (data) => sign("sha256", data, provider.keys[0].privateKey);

function expectNamedCause(code) {
  expect(isErrorCode(code)).toBe(true);
  expect(["internal_error", "store_unavailable"]).not.toContain(code);
}

test.each([
  [
    "members of a token reply",
    changesTo("access_token refresh_token id_token token_type expires_in scope scopes error"),
    (provider, tokenReply) => Object.assign(provider, { tokenReply }),
  ],
  [
    "claims of an ID token",
    changesTo(`iss sub aud azp exp iat nbf nonce auth_time acr sid events name email picture
      email_verified address updated_at roles groups __proto__`),
    (provider, changes) =>
      changeIdToken(provider, (claims) =>
        rawJwt({ alg: "RS256" }, { ...claims, ...changes }, signedWith(provider)),
      ),
  ],
  [
    "headers of an ID token",
    changesTo("alg kid typ crit b64 jwk zip"),
    (provider, changes) =>
      changeIdToken(provider, (claims) =>
        rawJwt({ alg: "RS256", ...changes }, claims, signedWith(provider)),
      ),
  ],
])("any %s end cleanly", async (_name, changes, arrange) => {
  const site = await startOpenId({ rolesClaim: "roles" }, { dialect: "postgres" });
  const outcomes = new Set();
  const endsCleanly = async (changed) => {
    arrange(site.provider, changed);
    const browser = site.visitor();
    const code = errorIn(await browser.signIn("acme"));
    if (code) expectNamedCause(code);
    expect((await browser.me()) === null).toBe(code !== null);
    outcomes.add(code ? "refused" : "accepted");
  };
  await fc.assert(fc.asyncProperty(changes, endsCleanly), RUNS);
  expect(outcomes.size).toBe(2);
});

test("any body from the token endpoint is refused cleanly", async () => {
  const site = await startOpenId();
  const isRefused = async (body, status) => {
    site.provider.override.token = () => new Response(body, { status });
    expectNamedCause(errorIn(await site.visitor().signIn("acme")));
  };
  const bodies = fc.oneof(fc.json(), fc.string({ unit: "binary" }), fc.webQueryParameters());
  await fc.assert(fc.asyncProperty(bodies, fc.constantFrom(200, 400, 401, 404), isRefused), RUNS);
  expect(await site.rows("users")).toEqual([]);
});

test("any claims of a logout token get 200 or 400", async () => {
  const site = await startOpenId({}, { dialect: "postgres" });
  const { provider } = site;
  const statuses = new Set();
  const isAnswered = async (changes) => {
    const iat = Date.now() / 1000;
    const usual = { iss: provider.issuer, aud: provider.clientId, iat, exp: iat + 60, sub: "ada" };
    const claims = { ...usual, events: LOGOUT_EVENTS, ...changes };
    const token = rawJwt({ alg: "RS256" }, claims, signedWith(provider));
    const { status, error } = await sendLogoutToken(site, token);
    if (status !== 200) expectNamedCause(error);
    statuses.add(status);
  };
  const changes = changesTo("iss sub sid aud azp exp iat nbf jti events nonce");
  await fc.assert(fc.asyncProperty(changes, isAnswered), RUNS);
  expect([...statuses].sort()).toEqual([200, 400]);
});

test("a logout token with any one character changed ends nothing", async () => {
  const site = await startOpenId();
  await site.signIn();
  const token = await logoutToken(site.provider);
  const isRefused = async (at, character) => {
    fc.pre(token[at] !== character);
    const changed = token.slice(0, at) + character + token.slice(at + 1);
    expectNamedCause((await sendLogoutToken(site, changed)).error);
  };
  // The last character has spare bits, so some changes to it spell the same signature.
  const [places, characters] = [
    fc.nat(token.length - 2),
    fc.string({ minLength: 1, maxLength: 1 }),
  ];
  await fc.assert(fc.asyncProperty(places, characters, isRefused), RUNS);
  expect(await site.browser.me()).not.toBeNull();
});
