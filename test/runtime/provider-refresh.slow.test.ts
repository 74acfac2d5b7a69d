import { describe, expect, test } from "vitest";
import { dialects } from "../support/test-app";
import { many, SIGN_IN_AGAIN, signedIn, UNAVAILABLE } from "./token-holder";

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

describe.each(dialects)("on %s", (dialect) => {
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
});
