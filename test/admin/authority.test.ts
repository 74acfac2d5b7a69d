import { describe, expect, test } from "vitest";
import * as adminActions from "../../app/(protected)/admin/actions";
import * as organizationActions from "../../app/(protected)/admin/organizations/actions";
import * as userActions from "../../app/(protected)/admin/users/[id]/actions";
import * as settingsActions from "../../app/(protected)/settings/actions";
import * as passkeyActions from "../../app/(protected)/settings/passkey-actions";
import { Admin } from "../../lib/admin/admin";
import { admin, requireRole } from "../../lib/auth";
import * as account from "../../lib/my-account/manage-account";
import { actorFor, rowsOf, startWithTwo } from "../support/accounts";
import { refusedWith, startWithAdmin } from "../support/admin";
import { startWithCredentials } from "../support/credentials";
import { submitAction } from "../support/forms";
import { startWithMethods } from "../support/methods";
import { person } from "../support/scripted-provider";
import { dialects } from "../support/test-app";
import { errorIn } from "../support/visitor";

const idOf = async (browser) => (await browser.me()).user.id;
/** What a request holds once it has checked the role. */
const checked = (site, browser, role = "admin") =>
  site.as(browser, async () => admin(await requireRole(role)));

describe.each(dialects)("on %s", (dialect) => {
  test("an admin whose role is revoked after the check can change nothing", async () => {
    const site = await startWithAdmin({ dialect });
    const benId = await idOf(await site.signedIn("acme", "ben"));
    await site.admin.grantRole(site.adaId, "admin");
    await site.admin.invite("old@example.com");
    const ada = await checked(site, site.ada);
    await site.admin.revokeRole(site.adaId, "admin");

    for (const change of [
      () => ada.grantRole(site.adaId, "admin"),
      () => ada.disableUser(benId),
      () => ada.signOutUser(benId),
      () => ada.deleteUser(benId),
      () => ada.invite("ada@home.example", { roles: ["admin"] }),
      () => ada.withdrawInvitation("old@example.com"),
      () => ada.releaseAddressOf(benId, "ben@example.com"),
    ])
      await expect(change()).rejects.toMatchObject(refusedWith("role_lost"));
    expect((await site.ada.me()).user.roles).toEqual([]);
  });

  test("of two admins who revoke each other at once, one remains", async () => {
    const site = await startWithAdmin({ dialect });
    const browsers = [site.ada, await site.signedIn("acme", "ben")];
    const ids = await Promise.all(browsers.map(idOf));
    for (const id of ids) await site.admin.grantRole(id, "admin");
    const [ada, ben] = await Promise.all(browsers.map((one) => checked(site, one)));
    const ends = await Promise.allSettled([
      ada.revokeRole(ids[1], "admin"),
      ben.revokeRole(ids[0], "admin"),
    ]);
    expect(ends.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  });

  test("an invitation ends with its sender's authority, and does not come back", async () => {
    let claimed = ["admin"];
    const roles = ({ provider }) => (provider === "corp" ? claimed : []);
    const site = await startWithAdmin({ dialect, config: { roles } });
    await site.admin.invite("job@example.com");
    const survives = async (browser, loss) => {
      await (await checked(site, browser)).invite("spare@home.example", { roles: ["admin"] });
      await loss(await idOf(browser));
      return (await site.admin.listInvitations()).length === 2;
    };
    const granted = async (name) => {
      const browser = await site.signedIn("acme", name);
      await site.admin.grantRole(await idOf(browser), "admin");
      await site.admin.grantRole(await idOf(browser), "editor");
      return browser;
    };

    expect(await survives(await granted("a"), (id) => site.admin.revokeRole(id, "editor"))).toBe(
      true,
    );
    expect(await survives(await granted("a"), (id) => site.admin.signOutUser(id))).toBe(true);
    expect(await survives(await granted("a"), (id) => site.admin.revokeRole(id, "admin"))).toBe(
      false,
    );
    expect(await survives(await granted("a"), (id) => site.admin.deleteUser(id))).toBe(false);
    const disableAWhile = async (id) => {
      await site.admin.disableUser(id);
      await site.admin.enableUser(id);
    };
    expect(await survives(await granted("b"), disableAWhile)).toBe(false);

    const cam = await site.signedIn("corp", "cam");
    await cam.link("acme", { login_hint: "cam" });
    const unlinkCorp = async () => {
      const actor = await actorFor(site, cam);
      await account.unlink(actor, actor.identities[0].id);
    };
    expect(await survives(cam, unlinkCorp)).toBe(false);

    const loseClaim = async () => {
      claimed = [];
      await site.signedIn("corp", "dee");
    };
    expect(await survives(await site.signedIn("corp", "dee"), loseClaim)).toBe(false);
    expect(await site.admin.listInvitations()).toMatchObject([{ email: "job@example.com" }]);
  });
});

test.each([
  ["email", (job, id, email) => job.releaseAddressOf(id, email)],
  ["passkey", (job, id) => job.resetSecondFactor(id)],
])(
  "an invitation ends when an admin takes away the %s identity that had its sender's role",
  async (method, takeAway) => {
    const roles = ({ provider }) => (provider === method ? ["admin"] : []);
    const site = await startWithCredentials({ config: { roles } });
    const job = new Admin(site.app, "a job");
    for (const [name, isGranted] of [
      ["eve", false],
      ["zoe", true],
    ]) {
      const browser = await site.register(`${name}@example.com`);
      const id = await idOf(browser);
      if (method === "passkey") await site.usePasskey(browser, await site.addPasskey(browser));
      if (isGranted) await job.grantRole(id, "admin");
      await (await checked(site, browser)).invite(`${name}@home.example`, { roles: ["admin"] });
      await takeAway(job, id, `${name}@example.com`);
    }
    expect(await job.listInvitations()).toMatchObject([{ email: "zoe@home.example" }]);
  },
);

test("a session that ends after the check can change nothing", async () => {
  const site = await startWithAdmin({ config: { roles: () => ["admin"] } });
  const other = await site.signedIn("acme", "ada");
  const [actor, ada] = [await actorFor(site, site.ada), await checked(site, site.ada)];
  await site.admin.signOutUser(site.adaId, actor.session.id);

  for (const change of [
    () => account.rename(actor, "Mallory"),
    () => account.endOtherSessions(actor),
    () => account.deleteAccount(actor),
    () => ada.invite("x@example.com"),
  ])
    await expect(change()).rejects.toMatchObject({ code: "unauthenticated" });
  expect((await other.me()).user.name).toBe("ada Example");
});

test("an actor that no requireRole has checked is still refused once disabled", async () => {
  const site = await startWithAdmin();
  const ada = new Admin(site.app, (await site.ada.me()).user);
  await site.admin.disableUser(site.adaId);
  await expect(ada.enableUser(site.adaId)).rejects.toMatchObject({ code: "account_disabled" });
});

test("no form acts for another user than the one that it was shown to", async () => {
  const site = await startWithMethods({ config: { roles: () => ["admin"] } });
  const browser = site.visitor();
  await browser.signIn("acme", { login_hint: "ada" });
  const shownTo = await idOf(browser);
  await browser.signIn("acme", { login_hint: "ben" });

  const { checkProvider: _changesNothing, ...changes } = adminActions;
  for (const [name, action] of [settingsActions, passkeyActions, changes, userActions].flatMap(
    Object.entries,
  ))
    expect(
      errorIn(await submitAction(site, browser, action, { shownTo, user: shownTo })),
      name,
    ).toBe("user_switched");
  expect(errorIn(await browser.link("acme", { shownTo }))).toBe("user_switched");
  const linking = { purpose: "link", shownTo };
  expect(errorIn(await site.ask(browser, "eve@example.com", linking))).toBe("user_switched");
  expect((await (await browser.post("/api/auth/passkey/options", linking)).json()).error).toBe(
    "user_switched",
  );
  expect(await rowsOf(site, "users")).toHaveLength(2);

  const own = { shownTo: await idOf(browser) };
  expect(await submitAction(site, browser, settingsActions.deleteAccount, own)).toContain(
    "done=deleted",
  );
});

test("an admin by claim cannot make the role their own, by a grant or an invitation", async () => {
  const roles = ({ provider }) => (provider === "acme" ? ["admin"] : []);
  const site = await startWithAdmin({ config: { roles } });
  const grant = { user: site.adaId, id: "admin" };
  expect(errorIn(await submitAction(site, site.ada, adminActions.grantRole, grant))).toBe(
    "own_account",
  );

  await (await checked(site, site.ada)).invite("home@example.com", { roles: ["admin"] });
  expect(await site.ada.link("corp", { login_hint: "home" })).toContain("done=linked");
  expect((await site.admin.findUser(site.adaId)).grantedRoles).toEqual([]);
});

test("an admin cannot add themselves to an organization in the console, but can add others", async () => {
  const site = await startWithAdmin({
    env: { AUTH_ORGANIZATIONS: "true" },
    config: { roles: () => ["admin"] },
  });
  const [ben, cam] = [await site.signInAs(), await site.signInAs()];
  const { id } = await site.admin.organizations.create({ slug: "acme" }, await idOf(ben));
  const add = (who) =>
    submitAction(site, site.ada, organizationActions.addMember, {
      organization: id,
      who,
      role: "owner",
    });
  expect(errorIn(await add(site.adaId))).toBe("own_account");
  expect(await add(await idOf(cam))).toContain("done=added");
  expect((await rowsOf(site, "foyer_members")).map((row) => row.user_id)).not.toContain(site.adaId);
});

test("only the provider that lists a domain proves its addresses for a role", async () => {
  const site = await startWithTwo({ env: { AUTH_CORP_DOMAINS: "corp.example" } });
  const job = new Admin(site.app, "a job");
  const CTO = "cto@corp.example";
  site.acme.account = person("someone", { email: CTO });
  await job.invite(CTO, { roles: ["admin"] });

  const { user } = await (await site.signedIn("acme")).me();
  expect(user.roles).toEqual([]);
  await expect(job.findUser(CTO)).rejects.toMatchObject(
    refusedWith("user_unknown", "only by acme"),
  );
  await job.invite(CTO, { roles: ["admin"] });

  await job.releaseAddressOf(user.id, CTO);
  site.corp.account = person("cto", { email: CTO });
  expect((await (await site.signedIn("corp")).me()).user.roles).toEqual(["admin"]);
});

test("the log names a user by a verified address, or else by id", async () => {
  const site = await startWithAdmin({ config: { roles: () => ["admin"] } });
  const email = "ada@example.com";
  site.corp.account = person("double", { email, email_verified: false, name: email });
  const double = await site.signedIn("corp");
  const id = await idOf(double);
  await (await checked(site, double)).grantRole(site.adaId, "x");
  await (await checked(site, site.ada)).grantRole(id, "y");
  expect((await site.admin.listActions()).items).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ detail: "x", actor: id, subject: email }),
      expect.objectContaining({ detail: "y", actor: email, subject: id }),
    ]),
  );
});

test("every invitation is on some page", async () => {
  const site = await startWithAdmin();
  const rows = Array.from({ length: 510 }, (_, n) => ({
    email: `${n}@example.com`,
    roles: "[]",
    created_at: 0,
    expires_at: 9e14,
  }));
  await (await site.db()).insertInto("foyer_invitations").values(rows).execute();
  const seen = [];
  for (let page = { next: "" }; page.next !== undefined; seen.push(...page.items))
    page = await site.admin.pageOfInvitations({ after: page.next });
  expect(seen).toHaveLength(510);
  expect(seen).toEqual(await site.admin.listInvitations());
});
