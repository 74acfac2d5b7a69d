import { describe, expect, test } from "vitest";
import { adminPage } from "../../lib/admin/pages";
import { loginPage } from "../../lib/auth/login-page";
import { settingsPage } from "../../lib/my-account/settings-page";
import { custom, oauth1, oauth2, oidc, telegramData } from "../../lib/protocol";
import { warmUp } from "../../lib/runtime/chores";
import { checkNow } from "../../lib/runtime/provider-checks";
import { answer, held, until } from "../support/outages";
import { BOT_TOKEN } from "../support/telegram";
import { startApp, startProvider, startWithProvider, TestClock } from "../support/test-app";

function watching(site) {
  const health = async () =>
    (await (await site.visitor().request("/api/health")).json()).providers[0];
  /** Lets this long pass and looks. Gives the state once any check that this started has ended. */
  const stateAfter = async (seconds: number) => {
    site.clock.advance(seconds);
    await health();
    await site.settled();
    return site.app.providers.get("acme").state();
  };
  return { ...site, health, stateAfter };
}

async function start(options?) {
  const site = watching(await startWithProvider(options));
  await warmUp(site.app);
  return site;
}

const failOnce = (provider, endpoint: string, fault = answer(503)) => {
  provider.override[endpoint] = () => {
    provider.override[endpoint] = undefined;
    return fault();
  };
};

const first = ({ status }) => status.providers[0].state;
test.each([
  [
    "the login page",
    (site) => site.as(site.visitor(), () => loginPage({})).then(({ choices }) => choices[0].state),
  ],
  [
    "settings",
    (site, admin) => site.as(admin, () => settingsPage({ sessions: 5, activity: 5 })).then(first),
  ],
  ["the console", (site, admin) => site.as(admin, adminPage).then(first)],
  [
    "an open page's polling",
    async (_, admin) => first({ status: await (await admin.request("/api/providers")).json() }),
  ],
  ["/api/health", async (site) => (await site.health()).state],
])("%s shows no old state, and by itself sees an outage begin and end", async (_, look) => {
  const site = await start();
  const admin = await site.signInAs({ roles: ["admin"] });
  const twoLooksLater = async () => {
    site.clock.advance(61);
    const before = await look(site, admin);
    await site.settled();
    return [before, await look(site, admin)];
  };
  await site.provider.server.stop();
  expect(await twoLooksLater()).toEqual(["not_contacted", "unavailable"]);
  await site.provider.server.resume();
  expect(await twoLooksLater()).toEqual(["not_contacted", "operational"]);
});

const SECRET = "hush-4711";
const client = { clientId: "shop", clientSecret: SECRET };
const paths = {
  authorizeUrl: "authorize",
  tokenUrl: `token?key=${SECRET}`,
  profileUrl: "userinfo",
};
const verbs = { canonicalIssuer: "https://id.example.test", authorize() {}, callback() {} };
const bot = { clientSecret: BOT_TOKEN, canonicalIssuer: "https://id.example.test" };

async function startWith(define) {
  const clock = new TestClock();
  const provider = await startProvider(clock);
  const sent = [];
  const config = {
    providers: { acme: define(provider.issuer) },
    fetch: (url, init) => sent.push({ url, ...init }) && fetch(url, init),
  };
  const env = { AUTH_ACME_HEADERS: `x-gateway-key=${SECRET}` };
  const site = watching(await startApp({ clock, env, config }));
  await warmUp(site.app);
  sent.length = 0;
  return { ...site, provider, sent };
}

test.each([
  ["OpenID", (issuer) => oidc({ ...client, issuer })],
  ["OAuth 2.0", (baseUrl) => oauth2({ ...client, ...paths, baseUrl })],
  ["OAuth 1.0a", (baseUrl) => oauth1({ ...client, ...paths, requestTokenUrl: "token", baseUrl })],
  [
    "Telegram's widget",
    (url) => telegramData({ ...bot, format: "widget", authorizeUrl: `${url}/auth` }),
  ],
  ["a custom protocol", (url) => custom({ ...client, ...verbs, checkUrl: `${url}/up` })],
])("a check of %s is one bare GET, which tells up from down", async (_, define) => {
  const site = await startWith(define);
  expect(await site.stateAfter(0)).toBe("operational");
  expect(site.sent).toHaveLength(1);
  const [{ url, method, body, headers }] = site.sent;
  expect([new URL(url).search, method, body]).toEqual(["", undefined, undefined]);
  expect(Object.keys(headers)).toEqual(["accept", "user-agent"]);

  await site.provider.server.stop();
  expect(await site.stateAfter(50)).toBe("unavailable");
  await site.provider.server.resume();
  expect(await site.stateAfter(5)).toBe("operational");
});

test.each([
  ["a Mini App", () => telegramData({ ...bot, format: "mini_app" })],
  ["a custom protocol with no checkUrl", () => custom(verbs)],
])("%s has nothing to check, and is not said to be checked", async (_, define) => {
  const site = await startWith(define);
  expect([await site.stateAfter(60), site.sent]).toEqual(["not_contacted", []]);
  await expect(checkNow(site.app, "acme")).rejects.toMatchObject({ code: "feature_off" });
});

describe("how often", () => {
  test("an app that nobody looks at makes no check, though people sign in", async () => {
    const site = await start();
    site.clock.advance(600);
    await site.visitor().signIn("acme");
    await site.settled();
    expect(site.provider.checks).toEqual([]);
  });

  test("a busy one makes about one a minute, and never lacks a state", async () => {
    const site = await start();
    for (let poll = 0; poll < 100; poll++) {
      site.clock.advance(3);
      const crowd = await Promise.all([site.health(), site.health()]);
      expect(crowd).toEqual(Array(2).fill({ id: "acme", state: "operational" }));
      await site.settled();
    }
    expect(site.provider.checks.length).toBeOneOf([6, 7]);
    expect(site.provider.requests).toHaveLength(2);
  });

  test.each([
    ["backs off, but never past a minute", answer(503), [5, 10, 20, 40, 50, 50]],
    ["honours Retry-After that far", answer(503, null, { "retry-after": "900" }), [50, 50, 50]],
  ])("a failing one %s", async (_, fault, expected) => {
    const site = await start({ config: { retryDelaySeconds: (failures) => 2.5 * 2 ** failures } });
    site.provider.override.token = fault;
    await site.stateAfter(0);
    for (const wait of expected) {
      const made = site.provider.checks.length;
      await site.stateAfter(wait - 4);
      expect(site.provider.checks).toHaveLength(made);
      expect(await site.stateAfter(4)).toBe("unavailable");
      expect(site.provider.checks).toHaveLength(made + 1);
    }
  });

  test("no look waits for a check, or starts a second one beside it", async () => {
    const site = await start();
    const { override, release } = held();
    site.provider.override.token = override;
    await site.health();
    await until(() => expect(site.provider.checks).toHaveLength(1));
    expect(await site.health()).toMatchObject({ state: "operational" });
    release();
    await site.settled();
    expect(site.provider.checks).toHaveLength(1);
  });
});

describe("after a sign-in has failed", () => {
  test.each([
    ["token", "503", answer(503)],
    ["token", "500", answer(500)],
    ["token", "temporarily_unavailable", answer(400, '{"error":"temporarily_unavailable"}')],
    ["token", "404", answer(404, "default backend")],
    ["userinfo", "503", answer(503)],
    ["userinfo", "404", answer(404, "default backend")],
  ])("one %s answer of %s mends by itself, and the log says so", async (endpoint, _, fault) => {
    const site = await start({ acme: { userinfo: "always" } });
    await site.stateAfter(0);
    failOnce(site.provider, endpoint, fault);
    await site.visitor().signIn("acme");
    expect((await site.health()).state).toBeOneOf(["unavailable", "degraded"]);
    expect(await site.stateAfter(5)).toBe("operational");
    expect(site.logs.at(-1)).toMatchObject({ level: "info", state: "operational" });
  });

  test("a token endpoint that answers does not hide a profile endpoint that is down", async () => {
    const site = await start({ acme: { userinfo: "always" } });
    site.provider.override.userinfo = answer(503);
    await site.visitor().signIn("acme");
    expect(await site.stateAfter(900)).toBe("unavailable");
    site.provider.override = {};
    expect(await site.stateAfter(50)).toBe("operational");
  });

  test.each([
    ["a rejected secret", answer(401, '{"error":"invalid_client"}'), "misconfigured"],
    ["an unreadable answer", answer(200, "<html>"), "degraded"],
    ["a firewall's 403", answer(403, "<h1>Blocked</h1>"), "degraded"],
  ])("%s stands through every check, until a sign-in works", async (_, fault, state) => {
    const site = await start();
    failOnce(site.provider, "token", fault);
    await site.visitor().signIn("acme");
    site.clock.advance(900);
    expect(await site.health()).toEqual({ id: "acme", state });
    expect([await site.stateAfter(0), await site.stateAfter(900)]).toEqual([state, state]);
    await site.visitor().signIn("acme");
    expect(await site.stateAfter(0)).toBe("operational");
  });

  test("an outage that comes back after a check has passed stands for five minutes", async () => {
    const site = await start();
    site.provider.override.token = (usual, { method }) =>
      method === "GET" ? usual() : answer(503)();
    await site.visitor().signIn("acme");
    expect(await site.stateAfter(5)).toBe("operational");
    await site.visitor().signIn("acme");
    expect([await site.stateAfter(50), await site.stateAfter(200)]).toEqual([
      "unavailable",
      "unavailable",
    ]);
    expect(await site.stateAfter(50)).toBe("operational");
  });

  test("outages that checks do see each end at the next check", async () => {
    const site = await start();
    for (const _ of [1, 2]) {
      await site.provider.server.stop();
      await site.stateAfter(50);
      await site.provider.server.resume();
      failOnce(site.provider, "token");
      await site.visitor().signIn("acme");
      expect(await site.stateAfter(50)).toBe("operational");
    }
  });
});

describe("a 404 to a check", () => {
  const notFound = answer(404, "<h1>No such app</h1>");
  const deleted = { token: notFound, discovery: notFound, jwks: notFound, userinfo: notFound };
  const postOnly = { token: (usual, { method }) => (method === "GET" ? notFound() : usual()) };

  test("is an outage if discovery is gone too, and the log says so once", async () => {
    const site = await start();
    site.provider.override = deleted;
    for (const _ of [1, 2, 3]) expect(await site.stateAfter(50)).toBe("unavailable");
    expect(site.logs.filter(({ state }) => state === "unavailable")).toHaveLength(1);
    site.provider.override = postOnly;
    expect(await site.stateAfter(50)).toBe("operational");
  });

  test("is none while discovery answers, which each check asks once", async () => {
    const site = await start();
    await site.stateAfter(0);
    site.provider.override = postOnly;
    site.provider.requests.length = 0;
    for (const wait of [50, 25, 25, 25]) expect(await site.stateAfter(wait)).toBe("operational");
    expect(site.provider.requests.map(({ endpoint }) => endpoint)).toEqual([
      "discovery",
      "discovery",
    ]);
  });

  test("is none while discovery merely fails", async () => {
    const site = await start();
    site.provider.override = { ...postOnly, discovery: answer(503) };
    expect(await site.stateAfter(50)).toBe("degraded");
  });

  test.each([
    ["OpenID with a secret header", (issuer) => oidc({ ...client, issuer })],
    ["OAuth 2.0", (baseUrl) => oauth2({ ...client, ...paths, baseUrl })],
    ["OAuth 1.0a", (baseUrl) => oauth1({ ...client, ...paths, requestTokenUrl: "token", baseUrl })],
    ["a checkUrl", (url) => custom({ ...client, ...verbs, checkUrl: `${url}/token` })],
  ])("of %s is an outage only after another answer, and sends no secret", async (_, define) => {
    const site = await startWith(define);
    const states = [];
    for (const override of [deleted, {}, deleted, deleted, {}]) {
      site.provider.override = override;
      states.push(await site.stateAfter(50));
    }
    expect(states.join()).toBe("operational,operational,unavailable,unavailable,operational");
    expect(site.sent).toHaveLength(5);
    expect(JSON.stringify(site.sent)).not.toContain(SECRET);
  });

  test("becomes the usual answer once a sign-in works in spite of it", async () => {
    const site = await start({ acme: { headers: `x-gateway-key=${SECRET}` } });
    await site.stateAfter(0);
    await site.visitor().signIn("acme");
    site.provider.override = postOnly;
    expect(await site.stateAfter(50)).toBe("unavailable");
    await site.visitor().signIn("acme");
    expect(await site.stateAfter(50)).toBe("operational");
  });

  test.each(["token", "userinfo"])("does not clear a sign-in's 404 at %s", async (endpoint) => {
    const site = await start({ acme: { userinfo: "always" } });
    site.provider.override[endpoint] = notFound;
    await site.visitor().signIn("acme");
    expect(await site.stateAfter(50)).toBe("unavailable");
  });

  test("does clear it once an outage that checks saw is over", async () => {
    const site = await start();
    site.provider.override = { ...deleted };
    await site.visitor().signIn("acme");
    expect(await site.stateAfter(50)).toBe("unavailable");
    site.provider.override = postOnly;
    expect(await site.stateAfter(50)).toBe("operational");
  });
});

test("a failed document is fetched by a check, however far off its own retry is", async () => {
  const site = watching(await startWithProvider({ config: { retryDelaySeconds: () => 3000 } }));
  failOnce(site.provider, "jwks");
  await warmUp(site.app);
  expect((await site.health()).state).toBe("unavailable");
  expect(await site.stateAfter(50)).toBe("operational");
});

test("a monitor that seldom asks is told what its last visit found", async () => {
  const site = await start();
  await site.provider.server.stop();
  await site.stateAfter(0);
  site.clock.advance(300);
  expect(await site.health()).toEqual({
    id: "acme",
    state: "not_contacted",
    lastState: "unavailable",
  });
});

test("the report says that a check is under way, and then when it was", async () => {
  const site = await start({ env: { AUTH_LOCALES: "en,de" } });
  const user = await site.signInAs();
  const report = async (locale) =>
    (await (await user.request(`/api/providers?locale=${locale}`)).json()).providers[0];
  site.clock.advance(61);
  expect((await report("en")).stateLabel).toBe("Checking");
  await site.settled();
  site.clock.advance(20);
  expect((await report("en")).lastCheck).toMatch(/^Last checked \d\d seconds ago\.$/);
  expect((await report("de")).lastCheck).toMatch(/^Zuletzt vor \d\d Sekunden geprüft\.$/);
});

describe("Check now", () => {
  const outcomeOf = ({ app }) => checkNow(app, "acme").catch((error) => error.code);

  test("says that it failed, to a second click too, and later that it passed", async () => {
    const site = await start();
    site.provider.override.token = answer(503);
    const clicks = await Promise.all([outcomeOf(site), outcomeOf(site)]);
    expect(clicks).toEqual(["provider_unavailable", "provider_unavailable"]);
    expect(site.provider.checks).toHaveLength(1);
    site.provider.override = {};
    site.clock.advance(5);
    expect([await outcomeOf(site), await outcomeOf(site)]).toEqual(["checked", "checked_recently"]);
  });

  test("reports no success while our secret stands rejected", async () => {
    const site = await start({ acme: { clientSecret: "wrong" } });
    await site.visitor().signIn("acme");
    expect(await outcomeOf(site)).toBe("provider_misconfigured");
  });
});
