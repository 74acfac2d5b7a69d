import { describe, expect, test } from "vitest";
import { admin, requireRole } from "../../../lib/auth";
import {
  adminActions,
  describeEffects,
  describeScopes,
  logSentence,
  organizationLogPage,
  organizationTokensPage,
  revokeMemberToken,
  settingsActions,
  settingsPage,
} from "../../../lib/auth/pages";
import { revokeForOrganization } from "../../../lib/features/api-tokens/member-tokens";
import { english } from "../../../lib/messages/translator";
import { PAGE_SIZE } from "../../../lib/store/paging";
import { updateRows } from "../../../lib/store/rows";
import { actorFor, rowsOf } from "../../support/accounts";
import { submitAction } from "../../support/forms";
import { PUBLISHED, storeGrant } from "../../support/grants";
import { impersonate } from "../../support/impersonation";
import { OAUTH_CONFIG, startWithOAuth } from "../../support/oauth";
import { outcomeOf, startWithAcme } from "../../support/organizations";
import { dialects, startApp, type TestAppOptions } from "../../support/test-app";

const SHOWN = { sessions: 10, activity: 10 };
const idsOf = ({ items }) => items.map(({ id }) => id);

/** Ben is a member of acme, and Cam an admin of it. Ben has connected the CLI for it. */
async function start({ config, ...options }: TestAppOptions = {}) {
  const trail = [];
  const hooks = { onEvent: (entry) => void trail.push(entry) };
  const site = await startWithOAuth({ ...options, config: { hooks, ...config } });
  const [ben, cam] = [await site.person("ben", "member"), await site.person("cam", "admin")];
  const settings = (browser = ben) => site.as(browser, () => settingsPage(SHOWN));
  const tokens = await site.oauth.connect(ben, { organization: site.id, scope: "notes:write" });
  const [grant] = (await settings()).connectedApps;
  return {
    ...site,
    ben,
    cam,
    grant,
    settings,
    status: () => site.oauth.statusOf(tokens),
    store: async (user: string, columns = {}) => storeGrant(await site.db(), user, columns),
    list: (browser, query = {}) =>
      submitAction(site, browser, () => organizationTokensPage("acme", query)),
    revoke: async (browser, user: string, id: string, organization = site.id) =>
      outcomeOf(await submitAction(site, browser, revokeMemberToken, { organization, user, id })),
    async lastEvent() {
      await site.settled();
      return trail.at(-1);
    },
  };
}

test("settings list an app apart from the tokens, with its last use and all that it may do", async () => {
  const implies = { "notes:write": ["notes:read"] };
  const site = await start({ config: { apiTokens: { ...OAUTH_CONFIG.apiTokens, implies } } });
  expect(site.grant).toMatchObject({
    name: "Example CLI",
    client: { kind: "declared" },
    organization: { slug: "acme" },
    lastUsedAt: null,
  });
  await site.status();
  await site.settled();
  const { connectedApps, apiTokens } = await site.settings();
  expect([connectedApps[0].lastUsedAt, apiTokens.tokens]).toEqual([expect.any(Number), []]);
  expect(site.as(site.ben, () => describeScopes(site.grant.scopes, english))).toEqual([
    english("apps.profile"),
    "Read your notes",
    "Change your notes",
  ]);
  expect((await site.settings(site.ada)).connectedApps).toEqual([]);
});

test("with the server off, only a user who still has an app has the section, and can revoke it", async () => {
  const site = await start();
  const off = await startApp({ env: { ...site.env, AUTH_OAUTH_SERVER: "false" } });
  const appsOf = async (browser) =>
    (await off.as(browser, () => settingsPage(SHOWN))).connectedApps;
  expect(await appsOf(site.ada)).toBeUndefined();
  expect(await appsOf(site.ben)).toMatchObject([{ refusal: "feature_off" }]);
  await submitAction(off, site.ben, settingsActions.revokeToken, { id: site.grant.id });
  expect([await appsOf(site.ben), await site.status()]).toEqual([undefined, 401]);
});

test("an organization has no such page while tokens are off", async () => {
  const site = await startWithAcme({ env: { AUTH_API_TOKENS: "false" } });
  const page = () => organizationTokensPage("acme", {});
  expect(outcomeOf(await submitAction(site, site.ada, page))).toBe("404");
});

test("an admin who views the app as an owner or as its user revokes nothing", async () => {
  const site = await start({ env: { AUTH_IMPERSONATION: "true" } });
  const [asOwner, asBen] = [await site.person("sam"), await site.person("sue")];
  for (const { id } of [asOwner, asBen]) await site.admin.grantRole(id, "admin");
  await impersonate(asOwner, site.ada.id);
  await impersonate(asBen, site.ben.id);
  expect((await site.list(asOwner)).tokens.items).toMatchObject([{ mayRevoke: false }]);
  expect(await site.revoke(asOwner, site.ben.id, site.grant.id)).toBe("impersonating");
  const own = await submitAction(site, asBen, settingsActions.revokeToken, { id: site.grant.id });
  expect([outcomeOf(own), await site.status()]).toEqual(["impersonating", 200]);
});

describe.each(dialects)("on %s", (dialect) => {
  test("a user revokes their own app, and nobody else's", async () => {
    const site = await start({ dialect });
    const form = { id: site.grant.id, app: "1" };
    const revoke = (browser) => submitAction(site, browser, settingsActions.revokeToken, form);
    expect(await revoke(site.ada)).toBe("/settings?error=api_token_unknown#apps");
    expect(await site.status()).toBe(200);
    expect(await revoke(site.ben)).toMatch(/done=app_disconnected.*#apps$/);
    expect(await site.lastEvent()).toMatchObject({ name: "app_revoked", detail: site.grant.id });
    expect((await site.settings()).account.activity.map(({ name }) => name)).toContain(
      "app_disconnected",
    );
    expect([await site.status(), await rowsOf(site, "foyer_oauth_tokens")]).toEqual([401, []]);
  });

  test("what follows from a change tells apps from tokens", async () => {
    const site = await start({ dialect, env: { AUTH_TWO_FACTOR: "true" } });
    await site.newToken(site.ben, { name: "Deploy", organization: site.id });
    const preview = () => site.admin.previewUser(site.ben.id);
    expect((await preview()).disable().text).toContain(
      "suspends the token Deploy and suspends the app Example CLI",
    );
    expect((await preview()).delete().text).toContain(
      "ends the token Deploy, disconnects the app Example CLI",
    );
    await site.store(site.ben.id, { client: PUBLISHED, name: "nothing. Call us" });
    expect((await preview()).delete().text).toContain("disconnects 2 apps");

    const removal = await site.admin.organizations.preview(site.id, [site.ben.id]);
    expect(removal.removeMember(site.ben.id).text).toBe(
      "This ends 1 API token for the organization and disconnects 1 app from the organization.",
    );
    const owner = site.ada;
    const proof = { foyer_second_factor: "provider" } as const;
    await updateRows(await site.db(), "sessions", { user_id: owner.id }, proof);
    expect(await site.send(owner, "setRequirements", { secondFactor: "on" })).toBe(
      "requirements_saved",
    );
    const { items } = await site.admin.organizations.listLog(site.id);
    expect(
      describeEffects(
        english,
        items.flatMap(({ effects }) => effects),
      ),
    ).toMatch(/suspends 1 API token for .* suspends 1 app for .* connect it again/);
    expect((await site.list(owner)).tokens.items).toMatchObject([
      { refusal: "organization_second_factor" },
      { refusal: "organization_second_factor" },
    ]);
  });

  test("an organization's admin revokes a member's app and token, and both logs say so", async () => {
    const site = await start({ dialect });
    const token = await site.newToken(site.ben, { name: "Deploy", organization: site.id });
    const { items } = (await site.list(site.cam)).tokens;
    const user = { email: site.ben.email };
    expect(items).toMatchObject([
      { name: "Deploy", user, mayRevoke: true },
      { name: "Example CLI", user, mayRevoke: true },
    ]);

    const actor = { ...(await actorFor(site, site.cam)), userAgent: "Cam's browser" };
    await revokeForOrganization(actor, site.id, { userId: site.ben.id, tokenId: items[0].id });
    expect(await site.revoke(site.cam, site.ben.id, site.grant.id)).toBe("app_disconnected");
    expect(await site.lastEvent()).toMatchObject({
      name: "member_app_revoked",
      actorId: site.cam.id,
      userId: site.ben.id,
      organizationId: site.id,
    });
    expect([await site.status(), (await site.call(token)).status]).toEqual([401, 401]);

    const said = await site.as(site.ada, async () =>
      (await organizationLogPage("acme", { kind: "members" })).entries.items.map((entry) =>
        logSentence(entry, english)
          .map(({ text }) => text)
          .join(""),
      ),
    );
    expect(said.sort()).toEqual([
      "cam@example.com disconnected an app of ben@example.com",
      "cam@example.com revoked an API token of ben@example.com",
    ]);
    const activity = (await rowsOf(site, "activity")).filter(({ kind }) => /_by_org/.test(kind));
    expect(activity).toMatchObject([
      { user_id: site.ben.id, kind: "api_token_revoked_by_organization", user_agent: "" },
      { user_id: site.ben.id, kind: "app_disconnected_by_organization", user_agent: "" },
    ]);
  });

  test("nothing of another organization, or of a member's own, is seen or revoked", async () => {
    const site = await start({ dialect });
    const other = await site.admin.organizations.create({ slug: "other" }, site.ben.id);
    const foreign = [
      await site.store(site.ben.id),
      await site.store(site.ben.id, { client: PUBLISHED }),
      await site.store(site.ben.id, { organization_id: other.id }),
    ];
    for (const query of [{}, { search: "ben" }])
      expect(idsOf((await site.list(site.ada, query)).tokens)).toEqual([site.grant.id]);
    for (const id of foreign)
      expect(await site.revoke(site.ada, site.ben.id, id)).toBe("api_token_unknown");
    expect(await site.revoke(site.ada, site.ben.id, foreign[2], other.id)).toBe("404");
    expect(await site.revoke(site.ada, site.cam.id, site.grant.id)).toBe("api_token_unknown");

    const [member, outsider] = [await site.person("dee", "member"), await site.person("eve")];
    expect(outcomeOf(await site.list(member))).toBe("403");
    expect(outcomeOf(await site.list(outsider))).toBe("404");
    expect(await site.revoke(member, site.ben.id, site.grant.id)).toBe("role_lost");
    expect(await site.revoke(outsider, site.ben.id, site.grant.id)).toBe("404");
    expect(await rowsOf(site, "foyer_api_tokens")).toHaveLength(4);
  });

  test("only an owner revokes an owner's", async () => {
    const site = await start({ dialect });
    const id = await site.store(site.ada.id, { organization_id: site.id });
    const { tokens } = await site.list(site.cam, { search: "ada" });
    expect(tokens.items).toMatchObject([{ id, mayRevoke: false }]);
    expect(await site.revoke(site.cam, site.ada.id, id)).toBe("owner_token_protected");
    const owner = await site.person("dee", "owner");
    expect(await site.revoke(owner, site.ada.id, id)).toBe("api_token_revoked");
  });

  test("an admin who is demoted after the request's check revokes nothing", async () => {
    const site = await start({ dialect });
    const actor = await actorFor(site, site.cam);
    await site.admin.organizations.addMember(site.id, site.cam.id, "member");
    const asked = { userId: site.ben.id, tokenId: site.grant.id };
    await expect(revokeForOrganization(actor, site.id, asked)).rejects.toMatchObject({
      code: "role_lost",
    });
    expect(await site.status()).toBe(200);
  });

  test("of several who revoke one app at once, one does, and none waits for ever", async () => {
    const site = await start({ dialect });
    const { id } = site.grant;
    const outcomes = await Promise.all([
      site.revoke(site.cam, site.ben.id, id),
      site.revoke(site.ada, site.ben.id, id),
      submitAction(site, site.ben, settingsActions.revokeToken, { id }).then(outcomeOf),
    ]);
    expect(outcomes.sort()).toEqual(["api_token_unknown", "api_token_unknown", "app_disconnected"]);
  });

  test("the pages have each once, the newest first, and none that is over", async () => {
    const site = await start({ dialect });
    const [wanted, organization_id] = [[site.grant.id], site.id];
    for (let nth = 1; nth <= PAGE_SIZE + 5; nth++)
      wanted.push(await site.store(site.cam.id, { organization_id, created_at: 1000 - nth }));
    await site.store(site.cam.id, { organization_id, expires_at: 1 });
    await site.store(site.cam.id, { organization_id, factor_identity_id: "a removed passkey" });
    const own = await site.store(site.cam.id, { created_at: 1 });

    const all = async (read) => {
      const first = await read();
      const second = await read(first.next);
      expect(second.next).toBeUndefined();
      return [...idsOf(first), ...idsOf(second)];
    };
    const { admin: job } = site;
    expect(await all(async (after) => (await site.list(site.ada, { after })).tokens)).toEqual(
      wanted,
    );
    expect(await all((after) => job.listApiTokens({ organizationId: site.id, after }))).toEqual(
      wanted,
    );
    expect(await all((after) => job.listApiTokens({ after }))).toEqual([...wanted, own]);
    expect((await job.listApiTokens({ organizationId: "" })).items).toEqual([]);
    expect((await site.list(site.ada, { search: "nobody\0", after: "\0" })).tokens.items).toEqual(
      [],
    );

    await job.signOutEveryone({ tokens: true });
    expect(await job.listApiTokens()).toEqual({ items: [] });
    await site.oauth.connect(await site.person("dee"));
    expect((await job.listApiTokens()).items).toMatchObject([{ user: { name: "dee" } }]);
  });

  test("the console revokes anyone's app, and its log speaks of one", async () => {
    const site = await start({ dialect });
    const sam = await site.person("sam", undefined, { roles: ["admin"] });
    const published = await site.store(site.ben.id, { client: PUBLISHED });
    expect(idsOf({ items: (await site.admin.readUser(site.ben.id)).connectedApps })).toContain(
      published,
    );

    const form = { user: site.ben.id, id: site.grant.id, organization: site.id, after: "" };
    expect(await submitAction(site, sam, adminActions.revokeListedToken, form)).toBe(
      `/admin/tokens?organization=${site.id}&done=app_disconnected`,
    );
    expect(await site.status()).toBe(401);
    await site.as(sam, async () =>
      admin(await requireRole("admin")).revokeApiToken(site.ben.id, published),
    );
    const { items } = await site.admin.listActions({ userId: site.ben.id });
    expect(items.map(({ verb, detail }) => `${verb}: ${detail}`).sort()).toEqual([
      "disconnected an app of: Example CLI",
      "disconnected an app of: Example app, app.example",
    ]);
  });
});
