import { randomBytes } from "node:crypto";
import { sql } from "kysely";
import { describe, expect, test } from "vitest";
import { saveTokens } from "../../lib/accounts/token-vault";
import { getAccessToken } from "../../lib/auth";
import { cleanUp } from "../../lib/runtime/cleanup";
import { insertSession } from "../../lib/session/records";
import { startOpenId, withBrowser } from "../support/openid";
import { dialects, startApp, startWithProvider } from "../support/test-app";

const SIGN_IN_AGAIN = { ok: false, reason: "sign_in_again" };
const UNAVAILABLE = { ok: false, reason: "provider_unavailable" };
const newSecret = () => randomBytes(32).toString("hex");
const many = (count, work) => Promise.all(Array.from({ length: count }, (_, at) => work(at)));

async function signedIn(options = {}, tokenReply = {}) {
  const site = withBrowser(await startWithProvider(options));
  const { provider, env, clock, browser } = site;
  provider.tokenReply = tokenReply;
  await site.signIn();
  const userId = (await browser.me()).user.id;
  return {
    ...site,
    userId,
    signOut: (who = browser) => who.post("/api/auth/logout/acme"),
    refreshes: () => provider.calls("token").filter(({ params }) => params.has("refresh_token")),
    newest: () => ({ ok: true, accessToken: provider.issued.findLast((v) => /^access-/.test(v)) }),
    /** Another instance of the app, on the same database. */
    another: async (changes) => withBrowser(await startApp({ env: { ...env, ...changes }, clock })),
    /** Holds back the answer to the next token request. Resolves, once it came, to its release. */
    holdNextAnswer: () =>
      new Promise((arrived) => {
        provider.override.token = async (usual) => {
          provider.override.token = undefined;
          const answer = await usual();
          await new Promise(arrived);
          return answer;
        };
      }),
  };
}

test("no token is in the database, the browser or the log as it was issued", async () => {
  const site = await signedIn();
  const { provider, browser } = site;
  site.clock.advance(3600);
  expect(await site.accessToken()).toMatchObject(site.newest());
  const tables = await (await site.db()).introspection.getTables();
  const stored = await Promise.all(tables.map(({ name }) => site.rows(name)));
  const pages = await Promise.all(
    ["/api/me", "/api/account"].map(async (path) => (await browser.request(path)).text()),
  );

  site.clock.advance(3600);
  provider.override.token = () =>
    Response.json({ error: provider.issued.at(-1), error_description: provider.issued });
  expect(await site.accessToken()).toEqual(UNAVAILABLE);
  const everything = JSON.stringify([stored, pages, browser.cookieHeader(), site.logs]);
  expect(everything).toContain("refresh failed");
  for (const secret of [...provider.issued, provider.clientSecret])
    expect(everything).not.toContain(secret);
});

test("a provider that is not linked gives not_linked", async () => {
  const site = await signedIn();
  const result = await site.as(site.browser, () => getAccessToken("other"));
  expect(result).toEqual({ ok: false, reason: "not_linked" });
});

test.each([
  ["no stated lifetime is used as it is", { expires_in: undefined }, { ok: true }],
  ["no refresh token means signing in again", { refresh_token: undefined }, SIGN_IN_AGAIN],
])("an old token with %s", async (_name, tokenReply, expected) => {
  const site = await signedIn({}, tokenReply);
  site.clock.advance(7200);
  expect(await site.accessToken()).toMatchObject(expected);
  expect(site.refreshes()).toEqual([]);
});

test("a refresh token is kept when a refresh brings no new one", async () => {
  const site = await signedIn();
  site.provider.override.token = () => Response.json({ access_token: "next", expires_in: 3600 });
  for (const _ of [1, 2]) {
    site.clock.advance(3600);
    expect(await site.accessToken()).toMatchObject({ accessToken: "next" });
  }
  const [first, second] = site.refreshes().map(({ params }) => params.get("refresh_token"));
  expect(second).toBe(first);
});

test("a very short-lived token is refreshed at half its life, not by every request", async () => {
  const site = await signedIn({}, { expires_in: 20 });
  for (const _ of [1, 2, 3]) await site.accessToken();
  expect(site.refreshes()).toHaveLength(1);
  site.clock.advance(11);
  expect(await site.accessToken()).toMatchObject(site.newest());
  expect(site.refreshes()).toHaveLength(2);
});

test.each([
  [{ nonce: undefined, auth_time: undefined }, true],
  [{ nonce: "another" }, false],
  [{ aud: ["shop-web", "shop-api"], azp: "shop-web" }, false],
  [{ auth_time: 2 }, true],
  [{ auth_time: 0 }, false],
  [{ iat: Math.floor(Date.now() / 1000) - 20 }, false],
])("a refreshed ID token has to follow from the first (%#)", async (claims, ok) => {
  const site = await signedIn();
  site.provider.idTokenClaims = { auth_time: 1 };
  await site.signIn();
  site.clock.advance(3580);
  site.provider.idTokenClaims = claims;
  const { accessToken } = await site.accessToken();
  expect(accessToken === site.newest().accessToken).toBe(ok);
  expect(site.logs.some(({ code }) => code === "refresh_identity_changed")).toBe(!ok);
});

test("a secrets manager that is down costs no stored token", async () => {
  let isDown = false;
  const site = await startOpenId(({ clientSecret }) => ({
    clientSecret: () => (isDown ? Promise.reject(new Error("down")) : clientSecret),
  }));
  await site.signIn();
  site.clock.advance(3600);
  isDown = true;
  expect(await site.accessToken()).toEqual(UNAVAILABLE);
  isDown = false;
  expect(await site.accessToken()).toMatchObject({ ok: true });
});

test.each([
  ["sign-in keeps its tokens", true],
  ["refresh leaves no tokens", false],
])("on postgres, a sign-out in the same instant as a %s", async (_name, isSignIn) => {
  const site = await signedIn({ dialect: "postgres" });
  const [session] = await site.rows("sessions");
  const waitingForUs = sql`select from pg_locks where pg_backend_pid() = any(pg_blocking_pids(pid))`;
  let signedOut: Promise<Response>;
  await site.app.store.transaction([], async (db) => {
    await saveTokens(db, session.identity_id, { sealed: "newer", offline: false });
    if (isSignIn) await insertSession(db, { ...session, id: "newer" });
    signedOut = site.signOut();
    while ((await waitingForUs.execute(db)).rows.length === 0);
  });
  await signedOut;
  expect(await site.rows("provider_tokens")).toHaveLength(isSignIn ? 1 : 0);
});

describe.each(dialects)("on %s", (dialect) => {
  test("tokens go with the user's last session, and each ID token with its own", async () => {
    const site = await signedIn({ dialect });
    const second = site.visitor();
    await second.signIn("acme");
    await site.signOut(second);
    expect(await site.rows("sessions")).toHaveLength(1);
    expect(await site.accessToken()).toMatchObject(site.newest());

    await site.signOut();
    expect([await site.rows("sessions"), await site.rows("provider_tokens")]).toEqual([[], []]);
    expect(await site.accessToken(site.userId)).toEqual(SIGN_IN_AGAIN);
  });

  test.each([
    ["false", SIGN_IN_AGAIN],
    ["true", { ok: true }],
  ])("with offline access %s, a job gets %j after the session", async (offlineAccess, expected) => {
    for (const ending of ["sign-out", "expiry"]) {
      const site = await signedIn({ dialect, acme: { offlineAccess } });
      if (ending === "sign-out") await site.signOut();
      site.clock.advance(31 * 86_400);
      await cleanUp(site.app);
      expect(await site.accessToken(site.userId)).toMatchObject(expected);
    }
  });

  test("a token is refreshed only when due, and once for all who ask, in two apps", async () => {
    const site = await signedIn({ dialect });
    // Two SQLite connections in one thread would block each other, as two processes do not.
    const apps = [site, dialect === "postgres" ? await site.another() : site];
    site.clock.advance(3500);
    expect(await site.accessToken()).toMatchObject(site.newest());
    expect(site.refreshes()).toEqual([]);

    for (const round of [1, 2]) {
      site.clock.advance(3590);
      const results = await many(12, (at) => apps[at % 2].accessToken(site.userId));
      expect(results).toMatchObject(Array(12).fill(site.newest()));
      expect(site.refreshes()).toHaveLength(round);
    }
  });

  test("a refused refresh tells all who ask to sign in again, which then helps", async () => {
    const site = await signedIn({ dialect });
    site.clock.advance(3600);
    site.provider.override.token = () => Response.json({ error: "invalid_grant" }, { status: 400 });
    expect(await many(4, () => site.accessToken())).toEqual(Array(4).fill(SIGN_IN_AGAIN));
    expect(site.refreshes()).toHaveLength(1);
    expect(await site.browser.me()).not.toBeNull();

    site.provider.override = {};
    await site.signIn();
    expect(await site.accessToken()).toMatchObject(site.newest());
  });

  test.each([
    ["HTTP 503", () => new Response(null, { status: 503 })],
    ["HTTP 429", () => Response.json({ error: "slow_down" }, { status: 429 })],
    ["a gateway's page", () => new Response("<h1>Forbidden</h1>", { status: 403 })],
    ["a gateway's JSON", () => Response.json({ message: "Forbidden" }, { status: 403 })],
    ["a vague refusal", () => Response.json({ error: "invalid_request" }, { status: 400 })],
    ["a bare HTTP 400", () => new Response("Bad Request", { status: 400 })],
    ["an unknown error inside a 200", () => Response.json({ ok: false, error: "ratelimited" })],
    ["our own wrong secret", () => Response.json({ error: "invalid_client" }, { status: 401 })],
    ["a dropped connection", () => Promise.reject(new Error("dropped"))],
  ])("%s keeps the stored token, which is used while it lives", async (_name, answer) => {
    const site = await signedIn({ dialect });
    site.provider.override.token = answer;
    site.clock.advance(3575);
    expect(await site.accessToken()).toMatchObject(site.newest());
    site.clock.advance(30);
    expect(await many(3, () => site.accessToken())).toEqual(Array(3).fill(UNAVAILABLE));

    site.provider.override = {};
    expect(await site.accessToken()).toMatchObject(site.newest());
  });

  /** A due token whose lease is held by a process that has crashed. */
  async function withDeadLease(options?) {
    const site = await signedIn({ dialect, ...options });
    site.clock.advance(3600);
    const lease_until = site.clock.now() + 600_000;
    await (await site.db()).updateTable("provider_tokens").set({ lease_until }).execute();
    const waiting = site.accessToken(site.userId);
    // Time for it to read the row and start waiting.
    for (const _ of [1, 2, 3, 4, 5]) await site.browser.me();
    return { ...site, waiting };
  }

  test("a crashed process's lease is waited out", async () => {
    const site = await withDeadLease();
    expect(site.refreshes()).toEqual([]);
    site.clock.advance(601);
    expect(await site.waiting).toMatchObject(site.newest());
    expect(site.refreshes()).toHaveLength(1);
  });

  test("tokens that are resealed while someone waits for them are still refreshed", async () => {
    const site = await withDeadLease();
    const { vault } = site.app;
    const sealed = await vault.seal(
      await vault.open((await site.rows("provider_tokens"))[0].sealed),
    );
    await (await site.db())
      .updateTable("provider_tokens")
      .set({ sealed, lease_until: 0 })
      .execute();
    expect(await site.waiting).toMatchObject(site.newest());
  });

  test.each([
    ["sign-out", (site) => site.signOut(), () => SIGN_IN_AGAIN],
    ["sign-in", (site) => site.signIn(), (site) => site.newest()],
  ])("a late refresh does not undo a %s", async (_name, meanwhile, expected) => {
    const site = await signedIn({ dialect });
    site.clock.advance(3600);
    const held = site.holdNextAnswer();
    const late = site.accessToken();
    const release = await held;
    await meanwhile(site);
    release();
    await late;
    expect(await site.accessToken(site.userId)).toMatchObject(expected(site));
  });

  test("a refresh that outlasts its lease still stores the only live token", async () => {
    const site = await signedIn({ dialect });
    site.clock.advance(3600);
    const held = site.holdNextAnswer();
    const late = site.accessToken();
    const release = await held;
    const lease_until = site.clock.now() + 600_000;
    await (await site.db()).updateTable("provider_tokens").set({ lease_until }).execute();
    release();
    await late;
    expect(await site.rows("provider_tokens")).toMatchObject([{ lease_until: 0 }]);
    site.clock.advance(3600);
    expect(await site.accessToken()).toMatchObject(site.newest());
  });

  test("cleanup moves tokens to a new AUTH_SECRET, so that the old one can go", async () => {
    const site = await signedIn({ dialect });
    const secret = newSecret();
    const during = await site.another({ AUTH_SECRET: `${secret},${site.env.AUTH_SECRET}` });
    const after = await site.another({ AUTH_SECRET: secret });
    expect(await during.accessToken(site.userId)).toMatchObject(site.newest());
    expect(await after.accessToken(site.userId)).toEqual(SIGN_IN_AGAIN);

    await cleanUp(during.app);
    expect(await after.accessToken(site.userId)).toMatchObject(site.newest());
    expect(await site.accessToken(site.userId)).toEqual(SIGN_IN_AGAIN);
    site.clock.advance(3600);
    expect(await after.accessToken(site.userId)).toMatchObject(site.newest());
  });
});
