// Passwords, second factors and rechecks, each together with organizations and API tokens.
import { expect, test } from "vitest";
import { Admin } from "../../lib/admin/admin";
import { requireMember, requireUser, withToken } from "../../lib/auth";
import {
  issueToken,
  organizationActions,
  secondFactorPage,
  settingsActions,
} from "../../lib/auth/pages";
import { rowsOf } from "../support/accounts";
import { GATE, startWithCredentials } from "../support/credentials";
import { logoutToken, sendLogoutToken } from "../support/openid";
import { errorIn } from "../support/visitor";

const REFUSED = () => Response.json({ error: "invalid_grant" }, { status: 400 });

async function start({ env, ...options } = {}) {
  const features = { AUTH_ORGANIZATIONS: "true", AUTH_API_TOKENS: "true", ...env };
  const site = await startWithCredentials({ ...options, env: features });
  const handler = withToken("profile", () => new Response());
  return {
    ...site,
    /** Resolves to the id of "team". */
    async found(browser) {
      await site.act(browser, organizationActions.create, { name: "Team", slug: "team" });
      return (await rowsOf(site, "foyer_organizations"))[0].id;
    },
    tie: async (more = {}) =>
      (await site.db())
        .updateTable("foyer_organizations")
        .set({ provider: "acme", ...more })
        .execute(),
    /** The member's role, or where they are led. */
    visit: (browser) => site.act(browser, async () => (await requireMember("team")).role),
    tokenOf: (browser, form = {}) =>
      site.act(browser, issueToken, { name: "CI", days: "30", ...form }),
    async call([token]) {
      const request = new Request(site.url, { headers: { authorization: `Bearer ${token}` } });
      return (await site.as(site.visitor(), () => handler(request, {}))).status;
    },
  };
}

test("an organization's second factor is not a password, and goes with the authenticator", async () => {
  const site = await start();
  const eve = await site.register();
  await site.setPassword(eve);
  const organization = await site.found(eve);
  const early = await site.tokenOf(eve, { organization });
  const demand = () =>
    site.act(eve, organizationActions.setRequirements, { organization, secondFactor: "on" });
  expect(errorIn(await demand())).toBe("would_lock_out");
  const { recoveryCodes } = await site.enrol(eve);
  expect(await demand()).toContain("done=");
  expect([
    await site.call(early),
    await site.call(await site.tokenOf(eve, { organization })),
  ]).toEqual([401, 200]);

  const laptop = site.visitor();
  await site.byPassword(laptop);
  await site.answer(laptop, recoveryCodes[0]);
  expect(await site.visit(laptop)).toBe("owner");
  await site.act(eve, settingsActions.removeAuthenticator);
  await site.byPassword(eve);
  for (const browser of [eve, laptop])
    expect(await site.visit(browser)).toMatch("/org/access/team");
});

test("nobody joins a provider's organization before the gate, and a passkey there keeps the provider", async () => {
  const site = await start();
  await site.found(await site.register("ben@example.com"));
  const eve = await site.register();
  await eve.link("acme");
  await site.enrol(eve);
  await site.setPassword(eve);
  const device = await site.addPasskey(eve);
  await site.tie({ requires_provider: 1, requires_second_factor: 1 });

  const browser = site.visitor();
  expect(await browser.signIn("acme")).toBe(GATE);
  expect(await rowsOf(site, "foyer_members")).toHaveLength(1);
  const passGate = async () =>
    site.usePasskey(browser, device, (await site.open(browser, secondFactorPage)).fields);
  await passGate();
  expect(await site.visit(browser)).toBe("member");
  await site.byPassword(browser);
  await passGate();
  expect(await site.visit(browser)).toMatch("/org/access/team");
});

test("whoever has to enrol reaches no organization, and neither makes nor uses a token", async () => {
  const site = await start({ env: { AUTH_TWO_FACTOR_REQUIRED: "admin" } });
  const eve = await site.register();
  await site.found(eve);
  const token = await site.tokenOf(eve);
  await new Admin(site.app, "a job").grantRole((await eve.me()).user.id, "admin");
  for (const end of [await site.visit(eve), await site.tokenOf(eve), await site.setPassword(eve)])
    expect(end).toMatch("/settings/authenticator");
  expect(await site.call(token)).toBe(401);
});

test("a role that a recheck brings needs its second factor at once", async () => {
  const site = await start({
    env: { AUTH_TWO_FACTOR_REQUIRED: "admin" },
    acme: { recheckSeconds: "60", rolesClaim: "roles" },
  });
  const ada = site.visitor();
  await ada.signIn("acme");
  site.provider.idTokenClaims = { roles: ["admin"] };
  site.clock.advance(200);
  expect(await site.act(ada, requireUser)).toMatch("/settings/authenticator");
});

test("a refused grant ends waiting sign-ins, and stops tokens until the next sign-in", async () => {
  const site = await start({ acme: { recheckSeconds: "60" } });
  const ada = site.visitor();
  await ada.signIn("acme");
  const { key } = await site.enrol(ada);
  const [token, waiting] = [await site.tokenOf(ada), site.visitor()];
  await waiting.signIn("acme");
  site.provider.override.token = REFUSED;
  site.clock.advance(200);
  expect([await site.call(token), await ada.me()]).toEqual([401, null]);
  expect(errorIn(await site.answer(waiting, site.codeOf(key)))).toBe("attempt_expired");

  delete site.provider.override.token;
  site.clock.advance(1);
  await ada.signIn("acme");
  expect(await site.call(token)).toBe(401);
  await site.answer(ada, site.codeOf(key));
  expect(await site.call(token)).toBe(200);
});

test("a stopped token that is still being called does not end its user's next sign-in", async () => {
  const site = await start({ acme: { recheckSeconds: "10" } });
  const ada = site.visitor();
  await ada.signIn("acme");
  const { key } = await site.enrol(ada);
  const token = await site.tokenOf(ada);
  // Enrolling has made a recheck due, which must not end after the clock has moved again.
  await site.settled();
  site.provider.override.token = REFUSED;
  site.clock.advance(200);
  expect(await site.call(token)).toBe(401);

  delete site.provider.override.token;
  expect(await ada.signIn("acme")).toBe(GATE);
  site.clock.advance(15);
  expect(await site.call(token)).toBe(401);
  await site.settled();
  expect(await site.answer(ada, site.codeOf(key))).toBe("/dashboard");
  expect(await site.call(token)).toBe(200);
});

const DEPARTURES = {
  "a refused grant"(site) {
    site.provider.override.token = REFUSED;
    site.clock.advance(200);
  },
  "a logout by subject": async (site) =>
    sendLogoutToken(site, await logoutToken(site.provider, { sid: undefined })),
};

test.each(Object.keys(DEPARTURES))(
  "%s ends a session whose provider was unlinked and linked again",
  async (cause) => {
    const site = await start({ acme: { recheckSeconds: "60" } });
    await site.found(await site.register("ben@example.com"));
    await site.tie({ requires_provider: 1 });
    const ada = site.visitor();
    await ada.signIn("acme");
    await site.byCode(ada, "ada@example.com", { purpose: "link" });
    const { id } = (await rowsOf(site, "identities")).find((row) => row.provider === "acme");
    await site.act(ada, settingsActions.unlink, { id });
    await ada.link("acme");
    const byCode = await site.register("ada@example.com");
    site.clock.advance(200);
    expect(await site.visit(ada)).toBe("member");

    await DEPARTURES[cause](site);
    expect(await site.visit(ada)).toMatch(/^\/login/);
    expect(await byCode.me()).not.toBeNull();
  },
);

test("deleting the account leaves none of its credentials", async () => {
  const site = await start();
  const eve = await site.register();
  await site.setPassword(eve);
  await site.enrol(eve);
  await site.tokenOf(eve);
  await site.byPassword(site.visitor());
  const tables = [
    "passwords",
    "authenticators",
    "recovery_codes",
    "pending_sign_ins",
    "api_tokens",
  ];
  const counts = () =>
    Promise.all(tables.map(async (table) => (await rowsOf(site, `foyer_${table}`)).length));
  expect(await counts()).toEqual([1, 1, 10, 1, 1]);
  await site.act(eve, settingsActions.deleteAccount);
  expect(await counts()).toEqual([0, 0, 0, 0, 0]);
});
