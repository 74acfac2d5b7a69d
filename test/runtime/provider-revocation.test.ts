import { describe, expect, test, vi } from "vitest";
import { getAccessToken } from "../../lib/auth";
import { deleteAccount, unlink } from "../../lib/my-account/manage-account";
import { custom } from "../../lib/protocol";
import { cases } from "../providers/cases";
import { startCase } from "../providers/cases/case";
import { actorFor, startWithTwo } from "../support/accounts";
import { logoutToken, sendLogoutToken, startOpenId } from "../support/openid";
import { failWith } from "../support/stand-in";

const EXPIRED = { accessToken: "access-old", refreshToken: "refresh-old", expiresAt: 1 };
const FRESH = { access_token: "access-new", refresh_token: "refresh-new", expires_in: 3600 };

const BY_ACCESS_TOKEN = {
  digitalocean: "POST https://cloud.digitalocean.com/v1/oauth/revoke",
  dropbox: "POST https://api.dropboxapi.com/2/auth/token/revoke",
  github: "DELETE https://api.github.com/applications/shop-web/grant",
  kakao: "POST https://kapi.kakao.com/v1/user/logout",
  line: "POST https://api.line.me/oauth2/v2.1/revoke",
  notion: "POST https://api.notion.com/v1/oauth/revoke",
  tiktok: "POST https://open.tiktokapis.com/v2/oauth/revoke/",
  twitch: "POST https://id.twitch.tv/oauth2/revoke",
  vk: "POST https://id.vk.ru/oauth2/revoke",
  zoom: "POST https://zoom.us/oauth/revoke",
};

/** Signs in, stores these tokens and deletes the account. `sent` is each call since, as text. */
async function deleteWith(id: string, route: string, tokens, refresh = () => FRESH as unknown) {
  const site = await startCase(id, cases[id]);
  const browser = site.visitor();
  await browser.signIn(id);
  const db = await site.db();
  const sealed = await site.app.vault.seal(tokens);
  await db.updateTable("provider_tokens").set({ sealed }).execute();
  site.routes[`POST ${cases[id].token}`] = refresh;
  site.routes[route] = () => new Response();
  site.calls.length = 0;

  await deleteAccount(await actorFor(site, browser));
  expect(await db.selectFrom("users").selectAll().execute()).toEqual([]);
  return {
    sent: site.calls.map(
      (call) => `${call.method} ${call.url} ${call.headers.authorization} ${call.body}`,
    ),
    failures: site.logs.filter(({ event }) => event === "revocation failed"),
  };
}

describe("deleting an account hours after signing in", () => {
  test.each(Object.entries(BY_ACCESS_TOKEN))("revokes a live token at %s", async (id, route) => {
    const { sent, failures } = await deleteWith(id, route, EXPIRED);
    expect(sent).toEqual([
      expect.stringContaining("refresh-old"),
      expect.stringMatching(`^${route} .*access-new`),
    ]);
    expect(failures).toEqual([]);
  });

  test.each([
    ["naver", "POST https://nid.naver.com/oauth2.0/revoke"],
    ["discord", "POST https://discord.com/api/oauth2/token/revoke"],
  ])("needs no refresh at %s, which revokes the refresh token", async (id, route) => {
    const { sent } = await deleteWith(id, route, EXPIRED);
    expect(sent).toEqual([expect.stringMatching(`^${route} .*token=refresh-old`)]);
  });

  test.each([
    ["is down", failWith(503, "Later"), 1],
    ["says that the grant is gone", failWith(400, { error: "invalid_grant" }), 0],
  ])("still tries the old token if the provider %s", async (_, refresh, logged) => {
    const { sent, failures } = await deleteWith("zoom", BY_ACCESS_TOKEN.zoom, EXPIRED, refresh);
    expect(sent[1]).toContain("access-old");
    expect(failures).toHaveLength(logged);
  });
});

test.each([
  ["is still live", { ...EXPIRED, expiresAt: Date.now() + 3_600_000 }],
  ["has no stated lifetime", { ...EXPIRED, expiresAt: undefined }],
  ["cannot be refreshed", { ...EXPIRED, refreshToken: undefined }],
])("a token that %s is revoked as it is", async (_, tokens) => {
  const { sent } = await deleteWith("zoom", BY_ACCESS_TOKEN.zoom, tokens);
  expect(sent).toEqual([expect.stringContaining("access-old")]);
});

test("a back-channel logout revokes a live token", async () => {
  const revoke = vi.fn();
  const { provider, ...site } = await startOpenId({ revoke });
  await site.signIn();
  site.clock.advance(7200);
  await sendLogoutToken(site, await logoutToken(provider));
  await site.settled();
  const accessTokens = provider.issued.filter((token) => token.startsWith("access-"));
  expect(accessTokens).toHaveLength(2);
  expect(revoke.mock.calls.map(([{ tokens }]) => tokens.accessToken)).toEqual([accessTokens[1]]);
});

test("a protocol of your own revokes a live token", async () => {
  const revoke = vi.fn();
  const refresh = async () => ({ accessToken: "access-new" });
  const verbs = { authorize: vi.fn(), callback: vi.fn(), refresh, revoke };
  const { strategy } = custom({ canonicalIssuer: "own", ...verbs }).create();
  await strategy.revoke(EXPIRED, "ada");
  expect(revoke.mock.calls).toEqual([[{ accessToken: "access-new" }, "ada"]]);
});

test("tokens from a refresh that an unlink overtook are revoked, and not handed out", async () => {
  const { corp, ...site } = await startWithTwo({ env: { AUTH_CORP_OFFLINE_ACCESS: "true" } });
  const browser = await site.signedIn();
  corp.tokenReply = { expires_in: 1 };
  await browser.link("corp");
  const actor = await actorFor(site, browser);
  corp.override.token = async (usual) => {
    const reply = await usual();
    await unlink(actor, actor.identities.find(({ provider }) => provider === "corp").id);
    return reply;
  };

  const result = await site.as(browser, () => getAccessToken("corp"));
  expect(result).toEqual({ ok: false, reason: "not_linked" });
  expect(corp.calls("revoke").map(({ params }) => params.get("token"))).toEqual(
    corp.issued.filter((token) => token.startsWith("refresh-")),
  );
});

test("a grant that cannot be revoked, since its provider was removed, is logged", async () => {
  const site = await startWithTwo();
  const actor = await actorFor(site, await site.signedIn());
  site.app.providers.delete("acme");
  await deleteAccount(actor);
  expect(site.logs.at(-1)).toMatchObject({
    event: "revocation failed",
    cause: expect.stringContaining("acme is not set up"),
  });
});
