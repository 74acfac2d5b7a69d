// What a grant rests on, and what becomes of it when that goes.
import { describe, expect, test } from "vitest";
import { requireSession } from "../../lib/auth";
import { issueToken } from "../../lib/auth/pages";
import { cleanUp } from "../../lib/runtime/cleanup";
import { rowsOf } from "../support/accounts";
import { GATE } from "../support/credentials";
import { startWithEverything } from "../support/everything";
import { submitAction } from "../support/forms";
import { person } from "../support/scripted-provider";
import { dialects } from "../support/test-app";

const secondFactorOf = async (site, browser) =>
  (await site.act(browser, requireSession)).secondFactor;

describe("a session and a token that skipped the second factor while it was off", () => {
  async function start(dialect?) {
    const site = await startWithEverything({ dialect });
    const eve = site.visitor();
    site.provider.account = person("eve");
    await eve.signIn("acme");
    const earlier = await site.newToken(eve);
    await site.enrol(eve);
    const off = await site.restart({ AUTH_TWO_FACTOR: "false" });
    const thief = off.visitor();
    await thief.signIn("acme");
    const [token] = await submitAction(off, thief, issueToken, { name: "CI", days: "30" });
    const on = site.visitor({ cookie: thief.cookieHeader() });
    return { ...site, eve, off, thief, on, token, earlier };
  }

  test.each(dialects)("stay ended when their user removes the app, on %s", async (dialect) => {
    const site = await start(dialect);
    expect((await site.settings(site.eve)).account.sessions).toHaveLength(1);
    const { apiTokens: tokens } = await site.admin.readUser(await site.idOf(site.eve));
    expect(tokens.filter(({ isOver }) => isOver)).toMatchObject([
      { refusal: "second_factor_skipped" },
    ]);
    expect(await site.change(site.eve, "removeAuthenticator")).toBe("authenticator_removed");
    expect([
      await site.on.me(),
      await site.works(site.token),
      await site.works(site.earlier),
    ]).toEqual([null, false, true]);
  });

  test.each([
    ["a request", async (site) => [await site.on.me(), await site.settled()]],
    ["the cleanup", (site) => cleanUp(site.app)],
  ])("stay ended when it is turned off again, once %s has met them", async (_name, meet) => {
    const site = await start();
    expect([Boolean(await site.thief.me()), await site.off.works(site.token)]).toEqual([
      true,
      true,
    ]);
    await meet(site);
    expect([await site.thief.me(), await site.off.works(site.token)]).toEqual([null, false]);
  });
});

test.each([
  ["the passkey and then the app", ["passkey", "app"]],
  ["the app and then the passkey", ["app", "passkey"]],
])("a passkey's session has one factor once it has removed %s", async (_name, order) => {
  const site = await startWithEverything();
  const eve = await site.register();
  await site.enrol(eve);
  await site.usePasskey(eve, await site.addPasskey(eve));
  expect(await secondFactorOf(site, eve)).toBe("passkey");
  for (const what of order)
    await (what === "app" ? site.change(eve, "removeAuthenticator") : site.unlink(eve, "passkey"));
  expect(await secondFactorOf(site, eve)).toBeUndefined();
  await site.addPasskey(eve);
  expect(await secondFactorOf(site, eve)).toBeUndefined();
});

describe("removing a passkey", () => {
  async function start() {
    const site = await startWithEverything();
    const eve = await site.register();
    await site.enrol(eve);
    const [lost, kept] = [await site.addPasskey(eve), await site.addPasskey(eve)];
    const [phone, laptop] = [await site.register(), await site.register()];
    await site.passGateWith(phone, lost);
    await site.passGateWith(laptop, kept);
    const tokens = [await site.newToken(phone), await site.newToken(laptop)];
    const working = async () => [
      [Boolean(await phone.me()), await site.works(tokens[0])],
      [Boolean(await laptop.me()), await site.works(tokens[1])],
    ];
    return { ...site, eve, working };
  }

  test("ends the session and the token that passed the gate with it, and no others", async () => {
    const site = await start();
    await site.unlink(site.eve, "passkey");
    expect(await site.working()).toEqual([
      [false, false],
      [true, true],
    ]);
  });

  test("ends all that an older release let through with a passkey, since it did not note which", async () => {
    const site = await start();
    await (await site.db())
      .updateTable("sessions")
      .set({ foyer_factor_identity_id: null })
      .execute();
    await (await site.db())
      .updateTable("foyer_api_tokens")
      .set({ factor_identity_id: null })
      .execute();
    await site.unlink(site.eve, "passkey");
    expect(await site.working()).toEqual([
      [false, false],
      [false, false],
    ]);
    expect(await site.eve.me()).not.toBeNull();
  });
});

test("a token's second factor does not come back with a new app", async () => {
  const site = await startWithEverything();
  await site.enrol(site.ada);
  await site.send(site.ada, "setRequirements", { secondFactor: "on" });
  const token = await site.newToken(site.ada, { organization: site.id });
  await site.change(site.ada, "removeAuthenticator");
  await site.enrol(site.ada);
  expect([await site.roleOf(site.ada), await site.works(token)]).toEqual(["owner", false]);
});

describe("a sign-in that has waited at the gate", () => {
  async function start() {
    const site = await startWithEverything({ acme: { recheckSeconds: "60", rolesClaim: "roles" } });
    const [eve, oldTab] = [site.visitor(), site.visitor()];
    site.provider.account = person("eve", { roles: ["admin"] });
    await eve.signIn("acme");
    const { key } = await site.enrol(eve);
    await eve.me();
    await site.settled();
    expect(await oldTab.signIn("acme")).toBe(GATE);
    const pass = async (browser) => {
      site.clock.advance(30);
      await site.answer(browser, site.codeOf(key));
      return (await browser.me()).user.roles;
    };
    return { ...site, eve, oldTab, pass };
  }

  test("does not bring back a role that a recheck has taken since", async () => {
    const site = await start();
    site.provider.idTokenClaims = { roles: [] };
    site.clock.advance(200);
    expect((await site.eve.me()).user.roles).toEqual([]);
    expect([await site.pass(site.oldTab), (await site.eve.me()).user.roles]).toEqual([[], []]);
  });

  test.each(["older", "newer"])(
    "gives way to a later sign-in, when the %s passes first",
    async (first) => {
      const site = await start();
      site.provider.idTokenClaims = { roles: [] };
      site.clock.advance(1);
      const tabs = [site.oldTab, site.visitor()];
      await tabs[1].signIn("acme");
      for (const tab of first === "older" ? tabs : tabs.toReversed()) await site.pass(tab);
      expect((await site.oldTab.me()).user.roles).toEqual([]);
    },
  );

  test("keeps its own word when a recheck has learnt nothing", async () => {
    const site = await start();
    site.provider.idTokenClaims = { roles: [] };
    site.clock.advance(1);
    const tab = site.visitor();
    await tab.signIn("acme");
    site.provider.override.token = () => new Response("", { status: 503 });
    site.clock.advance(200);
    expect((await site.eve.me()).user.roles).toEqual(["admin"]);
    expect(await site.pass(tab)).toEqual([]);
  });
});

test.each([
  ["its domain is no longer allowed", {}, { allowedEmailDomains: ["work.example"] }],
  ["its domain now has a provider", { AUTH_ACME_DOMAINS: "example.com" }, {}],
])(
  "a session and a token are both refused when %s, and only the token returns",
  async (_name, env, config) => {
    const site = await startWithEverything();
    const eve = await site.register();
    const token = await site.newToken(eve);
    const strict = await site.restart(env, config);
    expect([await strict.there(eve).me(), await strict.works(token)]).toEqual([null, false]);
    await strict.settled();
    expect([await eve.me(), await site.works(token)]).toEqual([null, true]);
  },
);

test("linking a provider that forbids codes ends the sessions that a code opened, but for the one that links", async () => {
  const site = await startWithEverything({ acme: { allowEmail: "false" } });
  const [here, there] = [await site.register(), await site.register()];
  site.provider.account = person("eve");
  expect(await here.link("acme")).toContain("done=linked");
  expect([Boolean(await here.me()), await there.me()]).toEqual([true, null]);
  expect((await rowsOf(site, "sessions")).map(({ provider }) => provider).sort()).toEqual([
    "acme",
    "test",
  ]);
});

test("turning a method off does not free its sessions and tokens from the rules", async () => {
  const site = await startWithEverything();
  const [byCode, byPasskey] = [await site.register(), await site.register()];
  await site.usePasskey(byPasskey, await site.addPasskey(byPasskey));
  const tokens = [await site.newToken(byCode), await site.newToken(byPasskey)];
  const off = { AUTH_EMAIL_SERVER: "", AUTH_PASSWORDS: "false", AUTH_PASSKEYS: "false" };
  const worth = (there) =>
    Promise.all([
      ...[byCode, byPasskey].map(async (browser) => Boolean(await there.there(browser).me())),
      ...tokens.map(there.works),
    ]);
  expect(await worth(await site.restart(off))).toEqual([true, true, true, true]);
  const ruled = await site.restart(off, { allowedEmailDomains: ["other.example"] });
  expect(await worth(ruled)).toEqual([false, false, false, false]);
});
