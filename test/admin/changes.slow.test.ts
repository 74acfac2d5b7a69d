import { sql } from "kysely";
import { describe, expect, test, vi } from "vitest";
import { Admin } from "../../lib/admin/admin";
import { admin as adminFor, getAccessToken } from "../../lib/auth";
import { rowsOf } from "../support/accounts";
import { refusedWith, startWithAdmin } from "../support/admin";
import { person } from "../support/scripted-provider";
import { dialects, startApp } from "../support/test-app";
import { errorIn } from "../support/visitor";

const rolesOf = async (browser) => (await browser.me()).user.roles;
const TRUSTING = { AUTH_ACME_TRUST_EMAIL: "true", AUTH_CORP_TRUST_EMAIL: "true" };

describe.each(dialects)("on %s", (dialect) => {
  test("a granted role joins the provider's, holds at once on another instance, and survives a sign-in", async () => {
    const site = await startWithAdmin({ dialect, config: { roles: () => ["staff"] } });
    const second = await startApp({ env: site.env });
    const there = second.visitor({ cookie: site.ada.cookieHeader() });
    expect(await rolesOf(there)).toEqual(["staff"]);

    for (const role of ["admin", "staff", "admin"]) await site.admin.grantRole(site.adaId, role);
    const queries = vi.spyOn((await second.db()).getExecutor(), "executeQuery");
    expect(await rolesOf(there)).toEqual(["staff", "admin"]);
    expect(queries).toHaveBeenCalledOnce();
    expect(await rolesOf(await site.signedIn("acme", "ada"))).toEqual(["staff", "admin"]);

    for (const role of ["admin", "staff"]) await site.admin.revokeRole(site.adaId, role);
    expect(await rolesOf(there)).toEqual(["staff"]);
    await expect(site.admin.revokeRole(site.adaId, "staff")).rejects.toMatchObject(
      refusedWith("role_not_granted", /provider/),
    );
  });

  test("grants at the same moment all hold", async () => {
    const { admin, adaId, ada } = await startWithAdmin({ dialect });
    await Promise.all([..."abcdef"].map((role) => admin.grantRole(adaId, role)));
    expect((await rolesOf(ada)).sort()).toEqual([..."abcdef"]);
  });

  test("disabling ends every session and token use and refuses every way in, and enabling revives nothing", async () => {
    const onSignOut = vi.fn();
    const env = { ...TRUSTING, AUTH_ACME_OFFLINE_ACCESS: "true" };
    const site = await startWithAdmin({ dialect, env, config: { hooks: { onSignOut } } });
    const { admin, ada, adaId } = site;
    const token = () => site.as(ada, () => getAccessToken("acme", adaId));
    const linking = await ada.toCallback(
      (await ada.post("/api/auth/link/corp")).headers.get("location"),
    );

    await admin.disableUser(adaId);
    expect(await ada.me()).toBeNull();
    expect(onSignOut).toHaveBeenCalledOnce();
    expect(await token()).toEqual({ ok: false, reason: "sign_in_again" });
    for (const provider of ["acme", "corp"])
      expect(errorIn(await site.visitor().signIn(provider)), provider).toBe("account_disabled");
    expect(errorIn(await ada.follow(linking))).toBe("link_session_changed");
    expect(await rowsOf(site, "identities")).toHaveLength(1);

    await admin.enableUser(adaId);
    expect(await ada.me()).toBeNull();
    expect((await token()).ok).toBe(true);
    const again = await site.signedIn("acme", "ada");
    await admin.enableUser(adaId);
    expect(await again.me()).not.toBeNull();
  });

  test("a sign-in that was under way when its user was disabled opens no session", async () => {
    let disable: () => Promise<void>;
    const beforeSignIn = async () => (await disable?.()) ?? true;
    const site = await startWithAdmin({ dialect, config: { hooks: { beforeSignIn } } });
    disable = () => site.admin.disableUser(site.adaId);

    expect(errorIn(await site.visitor().signIn("acme"))).toBe("account_disabled");
    expect(await rowsOf(site, "sessions")).toEqual([]);
  });

  test("a session that older code opened for a disabled user works neither then nor after enabling", async () => {
    const site = await startApp({ dialect });
    const admin = new Admin(site.app, "a job");
    const { id } = (await (await site.signInAs({ subject: "ada" })).me()).user;
    await admin.disableUser(id);
    const late = await site.signInAs({ subject: "ada" });
    expect(await late.me()).toBeNull();
    await admin.enableUser(id);
    expect(await late.me()).toBeNull();
  });

  test("signing out ends one session or all, and only that user's", async () => {
    const site = await startWithAdmin({ dialect });
    const { admin, ada, adaId } = site;
    const [{ id }] = (await admin.readUser(adaId)).sessions;
    const [phone, ben] = [await site.signedIn("acme", "ada"), await site.signedIn("acme", "ben")];
    const signedIn = () =>
      Promise.all([ada, phone, ben].map(async (one) => (await one.me()) !== null));

    await admin.signOutUser((await ben.me()).user.id, id);
    await admin.signOutUser(adaId, "");
    expect(await signedIn()).toEqual([true, true, true]);
    await admin.signOutUser(adaId, id);
    expect(await signedIn()).toEqual([false, true, true]);
    await admin.signOutUser(adaId);
    expect(await signedIn()).toEqual([false, false, true]);
  });

  test("deleting does all that the user's own deletion does, and the log outlives both of them", async () => {
    const onDelete = vi.fn();
    const site = await startWithAdmin({ dialect, config: { hooks: { onDelete } } });
    const ben = (await (await site.signedIn("corp", "ben")).me()).user;
    await site.as(site.ada, () => adminFor(ben).deleteUser(site.adaId));
    site.clock.advance(1);
    await site.admin.deleteUser(ben.id);

    for (const table of ["users", "identities", "sessions", "provider_tokens", "activity"])
      expect(await rowsOf(site, table)).toEqual([]);
    expect(site.acme.calls("revoke")).toHaveLength(1);
    expect(onDelete.mock.calls.map(([event]) => event)).toEqual([
      { userId: site.adaId },
      { userId: ben.id },
    ]);
    expect((await site.admin.listActions()).items).toMatchObject([
      { action: "delete", actor: "a job", actorId: null, subject: "ben@example.com" },
      {
        action: "delete",
        actor: "ben@example.com",
        actorId: ben.id,
        subject: "ada@example.com",
        userId: site.adaId,
      },
    ]);
    expect((await site.admin.listActions({ userId: site.adaId })).items).toHaveLength(1);
  });

  test("a change that cannot be logged is not made", async () => {
    const site = await startWithAdmin({ dialect });
    await sql`drop table foyer_admin_log`.execute(await site.db());
    await expect(site.admin.disableUser(site.adaId)).rejects.toThrow(/foyer_admin_log/);
    expect(await site.ada.me()).not.toBeNull();
  });

  test("an invitation opens closed registration once, for its verified address, with its roles", async () => {
    const open = await startWithAdmin({ dialect });
    const site = await startApp({
      env: { ...open.env, AUTH_REGISTRATION: "false" },
      clock: open.clock,
    });
    await open.admin.invite(" Ben@Example.com ", { roles: ["editor"] });
    const signIn = (account) => {
      open.acme.account = account;
      return site.visitor().signIn("acme");
    };

    expect(errorIn(await signIn(person("cam")))).toBe("registration_closed");
    expect(errorIn(await signIn(person("ben", { email_verified: false })))).toBe(
      "registration_closed",
    );
    expect(await signIn(person("ben"))).toBe("/dashboard");
    const ben = await open.admin.findUser("ben@example.com");
    expect(ben.grantedRoles).toEqual(["editor"]);
    expect(await open.admin.listInvitations()).toEqual([]);

    await open.admin.deleteUser(ben.id);
    expect(errorIn(await signIn(person("ben")))).toBe("registration_closed");
  });

  test("an invitation that has expired, or is withdrawn even during the sign-in, admits nobody", async () => {
    let meanwhile: () => Promise<void>;
    const hooks = { beforeRegister: async () => (await meanwhile?.()) ?? true };
    const open = await startWithAdmin({ dialect });
    const { admin, clock } = open;
    const site = await startApp({
      env: { ...open.env, AUTH_REGISTRATION: "false" },
      clock,
      config: { hooks },
    });
    const codeFor = async (login_hint) =>
      errorIn(await site.visitor().signIn("acme", { login_hint }));
    await admin.invite("ben@example.com", { days: 1 });
    await admin.invite("cam@example.com");

    clock.advance(86_401);
    expect((await admin.listInvitations()).map(({ email }) => email)).toEqual(["cam@example.com"]);
    expect(await codeFor("ben")).toBe("registration_closed");
    meanwhile = () => admin.withdrawInvitation("cam@example.com");
    expect(await codeFor("cam")).toBe("registration_closed");
  });

  test("attaching a changed subject lets it in to the same user", async () => {
    const site = await startWithAdmin({ dialect });
    site.acme.account = person("ada", { sub: "ada-2" });
    for (let count = 0; count < 2; count++)
      expect(errorIn(await site.visitor().signIn("acme"))).toBe("subject_changed");
    const conflicts = await site.admin.listConflicts();
    expect(conflicts).toMatchObject([
      { userId: site.adaId, subject: "ada-2", code: "subject_changed" },
    ]);

    await site.admin.attachIdentity(conflicts[0].id);
    expect((await (await site.signedIn()).me()).user.id).toBe(site.adaId);
    expect(await site.admin.listConflicts()).toEqual([]);
    await expect(site.admin.releaseAddress(conflicts[0].id)).rejects.toMatchObject({
      code: "nothing_pending",
    });
  });

  test.each(["acme", "corp"])(
    "releasing a disabled leaver's address lets the newcomer at %s register apart",
    async (provider) => {
      const site = await startWithAdmin({ dialect });
      await site.admin.disableUser(site.adaId);
      site[provider].account = person("newcomer", { email: "ada@example.com" });
      expect(errorIn(await site.visitor().signIn(provider))).not.toBeNull();

      await site.admin.releaseAddress((await site.admin.readUser(site.adaId)).conflicts[0].id);
      const newcomer = (await (await site.signedIn(provider)).me()).user;
      expect(newcomer.id).not.toBe(site.adaId);
      expect((await site.admin.findUser("ada@example.com")).id).toBe(newcomer.id);
      expect(await site.admin.findUser(site.adaId)).toMatchObject({
        email: "ada@example.com",
        emailVerified: false,
      });
    },
  );

  test("a refusal that its user has settled is no longer offered, and a user keeps ten", async () => {
    const site = await startWithAdmin({ dialect });
    expect(errorIn(await site.visitor().signIn("corp"))).toBe("email_in_use");
    const [{ id }] = await site.admin.listConflicts();
    await site.ada.link("corp");
    expect(await site.admin.listConflicts()).toEqual([]);
    await expect(site.admin.attachIdentity(id)).rejects.toMatchObject({ code: "nothing_pending" });

    for (let count = 0; count < 11; count++) {
      site.acme.account = person("ada", { sub: `ada-${count}` });
      await site.visitor().signIn("acme");
    }
    expect(await rowsOf(site, "foyer_conflicts")).toHaveLength(10);
  });
});

test("an admin cannot disable, demote or delete themselves, and nothing is logged", async () => {
  const site = await startWithAdmin();
  await site.admin.grantRole(site.adaId, "admin");
  const self = new Admin(site.app, (await site.ada.me()).user);
  for (const change of [
    () => self.disableUser(site.adaId),
    () => self.revokeRole(site.adaId, "admin"),
    () => self.deleteUser(site.adaId),
  ])
    await expect(change()).rejects.toMatchObject({ code: "own_account" });
  expect(await rolesOf(site.ada)).toEqual(["admin"]);
  expect((await self.listActions()).items).toHaveLength(1);
});

test("a provider that makes no new users makes none for an invitation", async () => {
  const site = await startWithAdmin({ env: { AUTH_CORP_REGISTRATION: "false" } });
  await site.admin.invite("ben@example.com");
  expect(errorIn(await site.visitor().signIn("corp", { login_hint: "ben" }))).toBe(
    "registration_closed",
  );
});

test("bad input is refused with its cause", async () => {
  const { admin, adaId } = await startWithAdmin({
    config: { allowedEmailDomains: ["Example.com"] },
  });
  for (const [attempt, code] of [
    [() => admin.grantRole("nobody", "admin"), "user_unknown"],
    [() => admin.disableUser("a\0b"), "user_unknown"],
    [() => admin.grantRole(adaId, ""), "role_invalid"],
    [() => admin.grantRole(adaId, "admin\n"), "role_invalid"],
    [() => admin.invite("ben@example.com, cam@example.com"), "email_invalid"],
    [() => admin.invite("ben@elsewhere.test"), "email_domain_not_allowed"],
    [() => admin.invite("ada@example.com"), "already_registered"],
    [() => admin.withdrawInvitation("ben@example.com"), "nothing_pending"],
  ])
    await expect(attempt()).rejects.toMatchObject(refusedWith(code, /\w/));
  await expect(admin.invite("ben@example.com", { days: Number.NaN })).rejects.toThrow(/days/);
  expect((await admin.listActions()).items).toEqual([]);
});
