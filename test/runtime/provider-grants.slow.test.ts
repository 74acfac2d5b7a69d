import { sql } from "kysely";
import { describe, expect, test, vi } from "vitest";
import { getAccessToken } from "../../lib/auth";
import { cases, stated } from "../providers/cases";
import { startCase } from "../providers/cases/case";
import { startOpenId } from "../support/openid";
import { failWith } from "../support/stand-in";
import { errorIn } from "../support/visitor";

const UNAVAILABLE = { ok: false, reason: "provider_unavailable" };

/** The scripted provider takes each refresh token once, so a lost one ends the grant. */
async function withExpiredToken(options = {}) {
  const site = await startOpenId(options);
  await site.signIn();
  site.clock.advance(3600);
  const newest = () => site.provider.issued.findLast((value) => /^access-/.test(value));
  return { ...site, newest };
}

describe("a rotated refresh token is kept, and nothing unverified is handed out", () => {
  test.each([
    ["an unreadable ID token", { tokenReply: { id_token: "not-a-jwt" } }],
    ["an ID token of the wrong type", { tokenReply: { id_token: 7 } }],
    ["an unreadable access token", { tokenReply: { access_token: 7 } }],
    ["no access token", { tokenReply: { access_token: undefined } }],
    ["an expired ID token", { idTokenClaims: { exp: 1 } }],
    ["an ID token about someone else", { idTokenClaims: { sub: "ben" } }],
  ])("after %s", async (_name, fault) => {
    const site = await withExpiredToken();
    Object.assign(site.provider, fault);
    expect(await site.accessToken()).toEqual(UNAVAILABLE);
    Object.assign(site.provider, { tokenReply: {}, idTokenClaims: {} });
    expect(await site.accessToken()).toMatchObject({ ok: true, accessToken: site.newest() });
  });

  test("after the keys could not be fetched", async () => {
    const { provider, ...site } = await withExpiredToken();
    const [key] = provider.keys;
    provider.keys = [{ ...key, kid: "next", jwk: { ...key.jwk, kid: "next" } }];
    provider.override.jwks = failWith(503, "Later");
    expect(await site.accessToken()).toEqual(UNAVAILABLE);
    expect(provider.calls("token")).toHaveLength(2);

    provider.override = {};
    site.clock.advance(10);
    expect(await site.accessToken()).toMatchObject({ ok: true, accessToken: site.newest() });
  });

  test("and a grant that named someone else stays shut while no ID token clears it", async () => {
    const site = await withExpiredToken();
    site.provider.idTokenClaims = { sub: "ben" };
    await site.accessToken();
    site.provider.tokenReply = { id_token: undefined };
    for (const _ of [1, 2]) expect(await site.accessToken()).toEqual(UNAVAILABLE);
  });
});

describe("when the store refuses the new tokens", () => {
  async function refusedOnce() {
    const site = await withExpiredToken();
    const db = await site.db();
    await sql`create table refusals (at integer)`.execute(db);
    // FAIL, unlike ABORT, leaves the trigger's own insert in place.
    await sql`create trigger refuse before update of sealed on provider_tokens
      when new.sealed <> old.sealed
      begin insert into refusals values (1); select raise(fail, 'the disk is full'); end`.execute(
      db,
    );
    const result = site.accessToken().catch((error) => error);
    await vi.waitUntil(async () => (await site.rows("refusals")).length > 0, { timeout: 20_000 });
    return { ...site, result, mend: () => sql`drop trigger refuse`.execute(db) };
  }

  test("the write is tried again, and the grant lives on", async () => {
    const site = await refusedOnce();
    await site.mend();
    expect(await site.result).toMatchObject({ ok: true, accessToken: site.newest() });
    site.clock.advance(3600);
    expect(await site.accessToken()).toMatchObject({ ok: true, accessToken: site.newest() });
    expect(site.provider.calls("token")).toHaveLength(3);
  });

  test("the tries end with the lease, in the store's own error", async () => {
    const site = await refusedOnce();
    site.clock.advance(60);
    expect(String(await site.result)).toContain("the disk is full");
  });
});

const vague = (error_description) => ({ error: "invalid_request", error_description });
const strava = (resource) => ({ message: "Bad Request", errors: [{ resource, code: "invalid" }] });
const meta = { message: "Error validating client secret.", type: "OAuthException", code: 1 };

async function refreshAt(id, status, body) {
  const site = await startCase(id, cases[id]);
  const browser = site.visitor();
  await browser.signIn(id);
  const db = await site.db();
  const sealed = await site.app.vault.seal({ refreshToken: "refresh-1", expiresAt: 1 });
  await db.updateTable("provider_tokens").set({ sealed }).execute();
  site.routes[`POST ${cases[id].token}`] = failWith(status, body);
  const { reason } = await site.as(browser, () => getAccessToken(id));
  const rows = await db.selectFrom("provider_tokens").selectAll().execute();
  return { reason, isKept: rows.length === 1, code: site.logs.at(-1).code };
}

test.each([
  ["auth0", 403, { error: "invalid_grant" }],
  ["basecamp", 400, { error: "authorization_expired" }],
  ["bitbucket", 400, vague("Invalid refresh_token")],
  [
    "bitbucket",
    403,
    { error: "unauthorized_client", error_description: "refresh_token is invalid" },
  ],
  ["github", 200, { error: "bad_refresh_token" }],
  [
    "linkedin",
    400,
    vague("The provided authorization grant or refresh token is invalid, expired or revoked"),
  ],
  ["microsoft", 400, { error: "interaction_required" }],
  ["slack", 200, { ok: false, error: "invalid_refresh_token" }],
  ["strava", 400, strava("RefreshToken")],
  ["twitch", 400, { error: "Bad Request", status: 400, message: "Invalid refresh token" }],
  ["vk", 200, { error: "invalid_grant" }],
  ["x", 400, vague("Value passed for the token was invalid.")],
  ["zitadel", 400, vague("Errors.OIDCSession.RefreshTokenInvalid")],
  ...stated("deadGrant"),
])("%s's verdict on a grant (HTTP %i) drops it", async (id, status, body) => {
  expect(await refreshAt(id, status, body)).toMatchObject({
    reason: "sign_in_again",
    isKept: false,
  });
});

test.each([
  ["auth0", 401, { error: "access_denied", error_description: "Unauthorized" }],
  ["bitbucket", 400, { error: "unauthorized_client" }],
  ["facebook", 400, { error: meta }],
  ["instagram", 400, { error_type: meta.type, error_message: meta.message }],
  ["strava", 401, strava("Application")],
  ["twitch", 403, { status: 403, message: "invalid client secret" }],
  ["github", 200, { error: "incorrect_client_credentials" }],
  ["slack", 200, { ok: false, error: "bad_client_secret" }],
  ...stated("wrongSecret"),
])("a wrong secret at %s is client_rejected, and costs no grant", async (id, status, body) => {
  const { visitor } = await startCase(id, cases[id], { tokenReply: failWith(status, body) });
  expect(errorIn(await visitor().signIn(id))).toBe("client_rejected");
  expect(await refreshAt(id, status, body)).toEqual({
    reason: "provider_unavailable",
    isKept: true,
    code: "client_rejected",
  });
});
