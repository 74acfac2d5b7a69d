import { describe, expect, test, vi } from "vitest";
import { rowsOf } from "../support/accounts";
import { startWithCredentials } from "../support/credentials";
import { FEATURES, withAcme } from "../support/organizations";
import { person } from "../support/scripted-provider";
import { errorIn } from "../support/visitor";

const CTO = "cto@example.com";

describe.each([
  ["no domains", {}],
  ["no domains, and trustEmail", { AUTH_ACME_TRUST_EMAIL: "true", AUTH_EMAIL_TRUST_EMAIL: "true" }],
  ["other domains", { AUTH_ACME_DOMAINS: "acme.example" }],
])("a customer's provider with %s", (_name, settings) => {
  async function start({ env = {}, config = {} } = {}) {
    const all = { ...FEATURES, ...settings, ...env };
    const site = await withAcme(await startWithCredentials({ env: all, config }));
    site.provider.account = person("mallory", { email: CTO });
    const tie = () => site.admin.organizations.tieProvider(site.id, "acme");
    return { ...site, tie, mallory: site.visitor() };
  }

  test("cannot make its user the app's admin by asserting an invited address", async () => {
    const site = await start();
    await site.tie();
    await site.admin.invite(CTO, { roles: ["admin"] });
    await site.mallory.signIn("acme");
    expect((await site.mallory.me()).user).toMatchObject({ roles: [], emailVerified: false });
    expect((await (await site.register(CTO)).me()).user.roles).toEqual(["admin"]);
  });

  test("cannot register by that invitation", async () => {
    const site = await start({ env: { AUTH_REGISTRATION: "false" } });
    await site.tie();
    await site.admin.invite(CTO);
    expect(errorIn(await site.mallory.signIn("acme"))).toBe("registration_closed");
  });

  test("shows the app's hooks no verified address", async () => {
    const roles = vi.fn(() => []);
    const site = await start({ config: { roles } });
    await site.tie();
    await site.mallory.signIn("acme");
    expect(roles.mock.lastCall[0].claims).toMatchObject({ email: CTO, email_verified: false });
  });

  test("gets no verified address back at a recheck", async () => {
    const site = await start({ env: { AUTH_ACME_RECHECK_SECONDS: "300" } });
    await site.tie();
    await site.mallory.signIn("acme");
    site.clock.advance(900);
    expect((await site.mallory.me()).user.emailVerified).toBe(false);
    expect((await site.mallory.me()).user.emailVerified).toBe(false);
    expect(await rowsOf(site, "identities")).toContainEqual(
      expect.objectContaining({ provider: "acme", verified_email: null }),
    );
  });

  test("holds no address that it asserted before it was tied", async () => {
    const site = await start();
    await site.mallory.signIn("acme");
    await site.tie();
    await expect(site.admin.findUser(CTO)).rejects.toMatchObject({ code: "user_unknown" });
    const { user } = await (await site.register(CTO)).me();
    expect((await site.mallory.me()).user).toMatchObject({ emailVerified: false });
    expect(user.id).not.toBe((await site.mallory.me()).user.id);
    expect((await site.admin.findUser(CTO)).id).toBe(user.id);
  });
});
