import { sql } from "kysely";
import { describe, expect, test } from "vitest";
import { saveTokens } from "../../lib/accounts/token-vault";
import { getAccessToken } from "../../lib/auth";
import { cleanUp } from "../../lib/runtime/cleanup";
import { insertSession } from "../../lib/session/records";
import { startOpenId } from "../support/openid";
import { dialects } from "../support/test-app";
import { newSecret, SIGN_IN_AGAIN, signedIn, UNAVAILABLE } from "./token-holder";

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
