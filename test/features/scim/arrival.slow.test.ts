// How a provisioned person comes into their membership.
import { describe, expect, test, vi } from "vitest";
import { listIdentities } from "../../../lib/accounts/identities";
import { removeDomain } from "../../../lib/features/domains/manage";
import { changeOrganization } from "../../../lib/features/organizations/change";
import { scim } from "../../../lib/features/scim/feature";
import { updateRows } from "../../../lib/store/rows";
import { rowsOf } from "../../support/accounts";
import { isSecurityEmail } from "../../support/mail";
import { person } from "../../support/scripted-provider";
import { dialects } from "../../support/test-app";
import { errorIn } from "../../support/visitor";
import { startDirectoryWithMethods } from "./directory";

describe.each(dialects)("on %s", (dialect) => {
  const startClosed = (hooks = {}, env = {}) =>
    startDirectoryWithMethods({
      dialect,
      env: { AUTH_REGISTRATION: "false", ...env },
      config: { hooks, organizations: { invitationsOpenRegistration: true } },
    });

  test.each(["a code", "a provider"])(
    "they arrive by %s while registration is closed",
    async (way) => {
      const hooks = { onRegister: vi.fn(), onUnlink: vi.fn(), onJoin: vi.fn() };
      const site = await startClosed(hooks);
      const id = await site.scim.createUser("ben@example.com", {
        displayName: "From the directory",
      });
      const [userId, ben] = [await site.userOf(id), site.visitor()];
      const end =
        way === "a code"
          ? site.byCode(ben, "ben@example.com")
          : ben.signIn("acme", { login_hint: "ben" });
      expect(await end).toBe("/dashboard");
      await site.settled();

      const me = await ben.me();
      expect(me.user).toMatchObject({
        id: userId,
        emailVerified: true,
        name: way === "a code" ? null : "ben Example",
      });
      expect(me.identities).toHaveLength(1);
      expect(await site.roleOf(ben)).toBe("member");
      expect(
        [hooks.onRegister, hooks.onJoin, hooks.onUnlink].map(({ mock }) => mock.calls.length),
      ).toEqual([1, 1, 0]);
      expect(site.mailbox.mails.filter(isSecurityEmail)).toEqual([]);
      expect((await rowsOf(site, "activity")).map(({ kind }) => kind)).not.toContain("unlinked");

      await site.scim.patch(`/Users/${id}`, {
        op: "replace",
        value: { displayName: "Else", userName: "eve@example.com", emails: [] },
      });
      expect(errorIn(await site.visitor().signIn("acme", { login_hint: "eve" }))).toBe(
        "registration_closed",
      );
      await site.scim.delete(`/Users/${id}`);
      expect(await ben.me()).toEqual(me);
    },
  );

  test("they arrive by a userName that is another address", async () => {
    const site = await startClosed();
    const id = await site.scim.createUser("ben.lind@example.com", { userName: "Ben@example.com" });
    const ben = site.visitor();
    await ben.signIn("acme", { login_hint: "ben" });
    expect((await ben.me()).user.id).toBe(await site.userOf(id));
  });

  test("a placeholder gives nobody else a way in", async () => {
    const site = await startClosed({}, { AUTH_PASSWORDS: "true" });
    const id = await site.scim.createUser("ben@example.com");
    const [db, browser] = [await site.db(), site.visitor()];
    for (const account of [person("ben", { email_verified: false }), person(id)]) {
      site.provider.account = account;
      expect(errorIn(await browser.signIn("acme"))).toBe("registration_closed");
    }
    await site.submit(browser, "password", {
      email: "ben@example.com",
      password: "any password at all",
    });

    const arriving = (serves: string[]) =>
      scim.awaiting(site.app, db, {
        issuer: "x",
        subject: "x",
        email: "ben@example.com",
        voucher: { id: `sso_${"a".repeat(24)}`, serves },
      });
    expect(await arriving(["another"])).toBeUndefined();
    expect(await arriving([site.id])).toMatchObject({ mayJoin: true });

    site.provider.account = person("ben");
    await site.scim.setActive(id, false);
    expect(errorIn(await browser.signIn("acme"))).toBe("registration_closed");
    await site.scim.setActive(id, true);
    await changeOrganization(site.job, site.id, { isWhole: true }, removeDomain("example.com"));
    expect(errorIn(await browser.signIn("acme"))).toBe("registration_closed");
    await site.rival("example.com");
    expect(errorIn(await browser.signIn("acme"))).toBe("registration_closed");
    expect(await browser.me()).toBeNull();
    expect(await listIdentities(db, await site.userOf(id))).toMatchObject([{ provider: "SCIM" }]);
  });

  test("signing in at the organization's provider does not bring back someone who is inactive", async () => {
    const site = await startDirectoryWithMethods({ dialect });
    await updateRows(await site.db(), "foyer_organizations", { id: site.id }, { provider: "acme" });
    const roleAfterSignIn = async (login_hint: string) => {
      const browser = site.visitor();
      expect(await browser.signIn("acme", { login_hint })).toBe("/dashboard");
      return site.roleOf(browser);
    };
    const [arrived, waiting] = [
      await site.scim.createUser("arrived@example.com"),
      await site.scim.createUser("waiting@example.com"),
    ];
    expect(await roleAfterSignIn("arrived")).toBe("member");
    for (const id of [arrived, waiting]) await site.scim.setActive(id, false);
    await site.scim.createUser("never@example.com", { active: false });
    await site.scim.delete(`/Users/${await site.scim.createUser("deleted@example.com")}`);
    for (const name of ["arrived", "waiting", "never", "deleted"])
      expect(await roleAfterSignIn(name), name).toBe("404");
    expect(await roleAfterSignIn("unlisted")).toBe("member");
    await site.scim.setActive(waiting, true);
    expect(await roleAfterSignIn("waiting")).toBe("member");
  });

  test("a first sign-in that races with provisioning or deactivation leaves one account", async () => {
    const site = await startDirectoryWithMethods({ dialect });
    const names = Array.from({ length: 10 }, (_, index) => `p${index}`);
    await Promise.all(
      names.flatMap((name, index) => [
        site.visitor().signIn("acme", { login_hint: name }),
        new Promise((resolve) => setTimeout(resolve, index * 30))
          .then(() => site.scim.createUser(`${name}@example.com`))
          .then(
            (id) => site.scim.setActive(id, false),
            (error) => expect(error.message).toContain("409"),
          ),
      ]),
    );
    expect((await rowsOf(site, "users")).map(({ email_verified }) => email_verified)).toEqual(
      Array(11).fill(1),
    );
    expect(await site.members()).toEqual({ "ada@example.com": "owner" });
  });
});
