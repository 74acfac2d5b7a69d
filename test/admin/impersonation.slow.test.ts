import { describe, expect, test } from "vitest";
import {
  admin,
  getAccessToken,
  requireRecentSignIn,
  requireSession,
  withUser,
} from "../../lib/auth";
import { adminPage, authenticatorPage, changeEmailPage, passwordPage } from "../../lib/auth/pages";
import { cleanUp } from "../../lib/runtime/cleanup";
import { rowsOf } from "../support/accounts";
import { asForm, castFor, everyAction, everyRoute } from "../support/every-action";
import { goBack, impersonate, startWithSupport } from "../support/impersonation";
import { outcomeOf } from "../support/organizations";
import { person } from "../support/scripted-provider";
import { dialects } from "../support/test-app";
import { t } from "../support/texts";
import { contentsOf } from "../support/users-command";

async function viewing(options = {}) {
  const site = await startWithSupport(options);
  const own = site.sam.clone();
  expect(await impersonate(site.sam, site.ben.id)).toBe("/dashboard");
  const views = async () =>
    (await site.settings(site.ben)).account.sessions.filter((one) => one.impersonator);
  return { ...site, own, views };
}

const idOf = async (browser) => (await browser.me())?.user.id;

describe.each(dialects)("on %s", (dialect) => {
  test("the session is the user's and names the admin, and the logs have both", async () => {
    const site = await viewing({ dialect });
    const { sam, ben } = site;
    const impersonator = { id: sam.id, label: sam.email };
    expect(await site.as(sam, requireSession)).toMatchObject({
      impersonator,
      user: { id: ben.id, roles: [], impersonator },
    });
    expect(await site.roleOf(sam)).toBe("admin");
    expect(await site.banner(sam)).toContain(ben.email);
    expect((await ben.me()).user).not.toHaveProperty("impersonator");

    expect(await site.change(sam, "saveProfile", { name: "Benjamin" })).toBe("profile_saved");
    const { account } = await site.settings(ben);
    expect(account.activity[0]).toMatchObject({ name: "impersonated", impersonator: sam.email });
    expect(await site.views()).toMatchObject([{ impersonator: sam.email, isCurrent: false }]);
    expect(JSON.stringify(account)).not.toContain("Ticket 7");

    expect(await goBack(sam)).toBe(`/admin/users/${ben.id}`);
    expect([await idOf(sam), await site.banner(sam), await site.views()]).toEqual([
      sam.id,
      undefined,
      [],
    ]);
    const { items } = await site.admin.listActions({ userId: ben.id });
    expect(
      items.map(({ actor, event, subject, detail }) => [actor, event, subject, detail]),
    ).toEqual([
      [sam.email, "stop_impersonating", ben.email, ""],
      [sam.email, "act_as", ben.email, "renamed"],
      [sam.email, "impersonate", ben.email, "Ticket 7"],
    ]);
  });

  const ENDINGS = {
    "an hour passes": ({ clock }) => clock.advance(3600),
    "the user signs that device out": async (site) =>
      site.change(site.ben, "endSession", { id: (await site.views())[0].id }),
    "the user signs all others out": (site) => site.change(site.ben, "endOtherSessions"),
    "the user sets a second factor up": (site) => site.enrol(site.ben),
    "the user is disabled for a moment": async ({ admin, ben }) => {
      await admin.disableUser(ben.id);
      await admin.enableUser(ben.id);
    },
    "the user is an admin for a moment": async ({ admin, ben }) => {
      await admin.grantRole(ben.id, "admin");
      await admin.revokeRole(ben.id, "admin");
    },
    "the admin is without their role for a moment": async ({ admin, sam }) => {
      await admin.revokeRole(sam.id, "admin");
      await admin.grantRole(sam.id, "admin");
    },
    "the user is deleted": ({ admin, ben }) => admin.deleteUser(ben.id),
  };
  test.each(Object.entries(ENDINGS))("it ends when %s, and the way back stays", async (_, end) => {
    const site = await viewing({ dialect });
    await end(site);
    // Nothing is done in the admin's own name until they have gone back.
    expect(await site.sam.me()).toBeNull();
    expect(await site.banner(site.sam)).toBe(t("impersonation.ended"));
    await goBack(site.sam);
    expect(await idOf(site.sam)).toBe(site.sam.id);
  });

  test.each<[string, (site) => unknown]>([
    ["signs out", ({ sam }) => sam.clone().post("/api/auth/logout/test")],
    ["is signed out", ({ admin, sam }) => admin.signOutUser(sam.id)],
    ["is disabled", ({ admin, sam }) => admin.disableUser(sam.id)],
    ["is deleted", ({ admin, sam }) => admin.deleteUser(sam.id)],
    ["signs in as someone else", ({ sam }) => sam.clone().signIn("acme", { login_hint: "eve" })],
  ])("when the admin %s, both sessions end, and the user's own stays", async (_, end) => {
    const site = await viewing({ dialect });
    await end(site);
    expect(await site.views()).toEqual([]);
    expect([await site.sam.me(), await site.own.me(), await site.banner(site.sam)]).toEqual([
      null,
      null,
      undefined,
    ]);
    expect(await goBack(site.sam)).toBe("/login");
    expect(await idOf(site.ben)).toBe(site.ben.id);
  });

  test("a double click makes one, and another user's takes its place", async () => {
    const site = await startWithSupport({ dialect });
    const clicks = [site.sam.clone(), site.sam];
    await Promise.all(clicks.map((browser) => impersonate(browser, site.ben.id)));
    await impersonate(site.sam, site.ben.id);
    expect(await Promise.all(clicks.map(idOf))).toEqual([site.ben.id, site.ben.id]);
    expect((await site.admin.listActions({ userId: site.ben.id })).items).toHaveLength(1);

    await impersonate(site.sam, site.ada.id, { shownTo: site.sam.id });
    expect(await Promise.all(clicks.map(idOf))).toEqual([undefined, site.ada.id]);
    const again = site.sam.clone();
    await Promise.all([goBack(site.sam), goBack(again)]);
    expect([await idOf(site.sam), await idOf(again)]).toEqual([site.sam.id, site.sam.id]);
  });
});

test("it takes the switch, the role, a recent sign-in, a reason and a user who is no admin", async () => {
  const site = await startWithSupport();
  const { sam, ben, ada } = site;
  const byProvider = await site.person("cam", undefined, { roles: ["admin"] });
  const off = await site.restart({ AUTH_IMPERSONATION: "false" });
  await site.admin.disableUser(ada.id);
  expect({
    off: await impersonate(off.there(sam), ben.id),
    stranger: await impersonate(site.visitor(), ben.id),
    user: await impersonate(ben, sam.id),
    blank: await impersonate(sam, ben.id, { reason: " \n" }),
    long: await impersonate(sam, ben.id, { reason: "x".repeat(201) }),
    self: await impersonate(sam, sam.id),
    admin: await impersonate(sam, byProvider.id),
    disabled: await impersonate(sam, ada.id),
    nobody: await impersonate(sam, "nobody\0"),
    otherTab: await impersonate(sam, ben.id, { shownTo: ben.id }),
  }).toEqual({
    off: "feature_off",
    stranger: "unauthenticated",
    user: "role_lost",
    blank: "reason_invalid",
    long: "reason_invalid",
    self: "own_account",
    admin: "user_is_admin",
    disabled: "account_disabled",
    nobody: "user_unknown",
    otherTab: "user_switched",
  });
  const elsewhere = { origin: "https://other.example" };
  const form = { user: ben.id, reason: "x" };
  expect((await sam.post("/api/auth/impersonation", form, elsewhere)).status).toBe(403);
  site.clock.advance(16 * 60);
  expect(await impersonate(sam, ben.id)).toBe("reauthentication_required");
  expect(await idOf(sam)).toBe(sam.id);
});

test("turning it off ends one that is under way, and the way back still works", async () => {
  const site = await viewing();
  const off = await site.restart({ AUTH_IMPERSONATION: "false" });
  const there = off.visitor();
  for (const [name, value] of site.sam.cookies()) there.cookies().set(name, value);
  expect(await there.me()).toBeNull();
  await off.settled();
  expect(await site.sam.me()).toBeNull();
  await goBack(there);
  expect(await idOf(there)).toBe(site.sam.id);
});

test("no action and no route changes anything of the user's that gives or ends access", async () => {
  const site = await startWithSupport();
  /** What a form or a refusal leaves behind, and what an impersonator may change. */
  const OPEN =
    /^(spent_values|foyer_(rate_limits|admin_log|organization_log|email_codes|search_words))$/;
  const snapshot = async () => {
    await site.settled();
    const tables = Object.entries(await contentsOf(await site.db()));
    return Object.fromEntries(tables.filter(([name]) => !OPEN.test(name)));
  };
  const changers = new Set();
  const tryAs = async (name: string, work) => {
    const { actor: user, fields } = await castFor(site, name);
    await (await site.db()).updateTable("identities").set({ roles: "[]" }).execute();
    const browser = Object.assign(await site.person("sam"), { id: user.id });
    await site.person(user.email.split("@")[0]);
    const [{ id }] = (await site.settings(user)).account.sessions;
    expect(await impersonate(browser, user.id)).toBe("/dashboard");
    const before = await snapshot();
    await work(browser, { ...asForm(browser), ...fields, ...(/Session/.test(name) && { id }) });
    if (JSON.stringify(await snapshot()) !== JSON.stringify(before)) changers.add(name);
  };

  for (const { name, run } of await everyAction())
    await tryAs(name, (browser, fields) => site.act(browser, run, fields));
  for (const { method, path } of await everyRoute())
    if (method === "POST" && !/logout|impersonation/.test(path))
      await tryAs(path, (browser, fields) => browser.post(path, { ...fields, purpose: "link" }));
  expect([...changers].map((name) => name.split(" ").at(-1)).sort()).toEqual([
    "rename",
    "saveProfile",
  ]);
}, 60_000);

test("it opens no download, no console, no set-up page and nothing that asks for a recent sign-in", async () => {
  const site = await viewing();
  const { sam } = site;
  const download = await sam.request("/api/account");
  expect([download.status, (await download.json()).error]).toEqual([403, "impersonating"]);
  for (const page of [adminPage, passwordPage, authenticatorPage, changeEmailPage])
    expect(outcomeOf(await site.open(sam, page))).toBe("403");
  expect(outcomeOf(await site.act(sam, () => requireRecentSignIn(86_400)))).toBe("403");
  expect(await site.newToken(sam)).toBe("impersonating");

  const { user } = await site.as(sam, requireSession);
  await expect(site.as(sam, async () => admin(user).listUsers())).rejects.toMatchObject({
    exactCode: "impersonating",
  });
});

test("a write to an app's own handler is logged, and a read is not", async () => {
  const site = await viewing();
  const handler = withUser((_request, user) => Response.json(user.impersonator));
  for (const method of ["GET", "DELETE"]) {
    const headers = { cookie: site.sam.cookieHeader(), origin: site.url };
    const call = () => handler(new Request(`${site.url}/api/notes`, { method, headers }), {});
    expect(await (await site.as(site.sam, call)).json()).toMatchObject({ id: site.sam.id });
  }
  const { items } = await site.admin.listActions({ userId: site.ben.id });
  expect(items.map(({ event }) => event)).toEqual(["act_as", "impersonate"]);
});

test("an admin's device is told nothing of the user's passkeys", async () => {
  const site = await viewing();
  const signalsFor = async (browser) =>
    Object.keys(await (await browser.post("/api/auth/passkey/signals")).json());
  expect([(await signalsFor(site.ben)).length, await signalsFor(site.sam)]).toEqual([2, []]);
});

test("it cannot have the user mailed a code to confirm who they are", async () => {
  const { sam, ben } = await viewing();
  const form = { email: ben.email, purpose: "confirm" };
  expect((await sam.post("/api/auth/email/send", form)).status).toBe(403);
});

test("a link that the admin began for their own account cannot end in the user's", async () => {
  const site = await startWithSupport();
  await site.ask(site.sam, "sam@home.example", { purpose: "link" });
  await impersonate(site.sam, site.ben.id);
  expect(outcomeOf(await site.type(site.sam))).toBe("link_session_changed");
  expect((await site.ben.me()).identities).toHaveLength(1);
});

test("the user's provider is never called, and the admin's can end it", async () => {
  const env = { AUTH_ACME_RECHECK_SECONDS: "60", AUTH_ACME_ROLES_CLAIM: "roles" };
  const site = await startWithSupport({ env });
  const [eve, ivy] = [site.visitor(), site.visitor()];
  site.provider.account = person("eve", { roles: ["editor"] });
  await eve.signIn("acme");
  const eveId = await idOf(eve);
  await impersonate(site.sam, eveId);
  const calls = site.provider.calls("token").length;
  site.clock.advance(600);
  expect((await site.sam.me()).user.roles).toEqual(["editor"]);
  for (const userId of [undefined, eveId]) {
    const page = () => requireSession().then(() => getAccessToken("acme", userId));
    expect((await site.as(site.sam, page)).ok).toBe(false);
  }
  await site.settled();
  expect(site.provider.calls("token")).toHaveLength(calls);
  expect((await site.as(eve, () => getAccessToken("acme", eveId))).ok).toBe(true);

  site.provider.account = person("ivy", { roles: ["admin"] });
  await ivy.signIn("acme");
  await impersonate(ivy, site.ben.id);
  expect(await idOf(ivy)).toBe(site.ben.id);
  site.provider.account.roles = [];
  site.clock.advance(600);
  expect(await ivy.me()).toBeNull();
});

test("it keeps no provider's tokens of a user who has signed out, and calls no onSignOut", async () => {
  const signedOut = [];
  const hooks = { onSignOut: ({ userId }) => void signedOut.push(userId) };
  const site = await startWithSupport({ config: { hooks } });
  const eve = site.visitor();
  await eve.signIn("acme", { login_hint: "eve" });
  const eveId = await idOf(eve);
  await impersonate(site.sam, eveId);
  await eve.post("/api/auth/logout");
  expect(await rowsOf(site, "provider_tokens")).toEqual([]);
  await site.admin.signOutUser(eveId);
  await cleanUp(site.app);
  expect([await site.sam.me(), signedOut]).toEqual([null, [eveId]]);
});

test("a second factor has to be the admin's own, and an organization's provider is never met", async () => {
  const site = await startWithSupport({ env: { AUTH_TWO_FACTOR_REQUIRED: "treasurer" } });
  const { sam, ben } = site;
  const require = async (changes) =>
    (await site.db()).updateTable("foyer_organizations").set(changes).execute();
  await site.enrol(ben);
  await require({ requires_second_factor: 1 });
  await impersonate(sam, ben.id);
  expect([await site.roleOf(ben), await site.roleOf(sam)]).toEqual([
    "admin",
    expect.stringContaining("/org/access/acme"),
  ]);
  await goBack(sam);
  await site.admin.grantRole(ben.id, "treasurer");
  expect(await impersonate(sam, ben.id)).toBe("second_factor_required");

  await site.enrol(sam);
  await impersonate(sam, ben.id);
  expect(await site.roleOf(sam)).toBe("admin");
  // Both have signed in with this one.
  await require({ provider: "test", requires_provider: 1 });
  expect([await site.roleOf(ben), await site.roleOf(sam)]).toEqual([
    "admin",
    expect.stringContaining("/org/access/acme"),
  ]);
});
