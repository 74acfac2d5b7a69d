import fc from "fast-check";
import { expect, test } from "vitest";
import { providerRoute } from "../../lib/http/route";
import { finishSignIn } from "../../lib/sign-in/callback";
import { rowsOf, startWithTwo } from "../support/accounts";
import { dialects, startWithProvider } from "../support/test-app";
import { errorIn, locationOf } from "../support/visitor";

const LOGIN = "/api/auth/login/acme";
const CALLBACK = "/api/auth/callback/acme";

test("a callback from another browser signs nobody in and redeems nothing", async () => {
  const { visitor, provider } = await startWithProvider();
  const victim = visitor();
  await victim.next(LOGIN);

  expect(errorIn(await victim.follow(await visitor().toCallback(LOGIN)))).toBe("attempt_missing");
  expect(await victim.me()).toBeNull();
  expect(provider.calls("token")).toEqual([]);
});

test("an attempt is bound to the provider that it began with", async () => {
  const { visitor, acme, corp } = await startWithTwo();
  const browser = visitor();
  const callback = await browser.toCallback(LOGIN);

  expect(errorIn(await browser.follow(callback.replace("/acme", "/corp")))).toBe("attempt_missing");
  expect([...acme.calls("token"), ...corp.calls("token")]).toEqual([]);
});

test("a stolen code is of no use in the thief's own attempt", async () => {
  const { visitor } = await startWithProvider();
  const thief = visitor();
  const own = new URL(await thief.toCallback(LOGIN));
  own.searchParams.set("code", new URL(await visitor().toCallback(LOGIN)).searchParams.get("code"));
  expect(errorIn(await thief.follow(own.href))).toBe("grant_rejected");
});

test.each(dialects)(
  "on %s, one callback sent five times at once redeems its code once",
  async (dialect) => {
    const site = await startWithProvider({ dialect });
    const browser = site.visitor();
    const callback = await browser.toCallback(LOGIN);

    const paths = await Promise.all(
      Array.from({ length: 5 }, () => browser.clone().follow(callback)),
    );
    expect(paths).toEqual(Array(5).fill("/dashboard"));
    expect(site.provider.calls("token")).toHaveLength(1);
    expect(await rowsOf(site, "sessions")).toHaveLength(1);
  },
);

test("a callback that is over leads into the app with a session, and to a fresh start without", async () => {
  const { visitor, provider } = await startWithProvider();
  const browser = visitor();
  const callback = await browser.toCallback(LOGIN);
  await browser.follow(callback);
  const before = browser.cookieHeader();

  expect(await browser.follow(callback)).toBe("/dashboard");
  expect(browser.cookieHeader()).toBe(before);
  expect(await visitor().follow(callback)).toBe("/login?error=attempt_missing&provider=acme");
  expect(provider.calls("token")).toHaveLength(1);
});

test("a slow visitor is told so, and keeps provider and return path", async () => {
  const { visitor, clock } = await startWithProvider();
  const browser = visitor();
  const callback = await browser.toCallback(`${LOGIN}?returnTo=/reports`);
  clock.advance(16 * 60);

  expect(await browser.follow(callback)).toBe(
    "/login?error=attempt_expired&provider=acme&returnTo=%2Freports",
  );
  expect(browser.cookies().size).toBe(0);
});

test.each([true, false])(
  "cancelled consent keeps the return path (state sent: %s)",
  async (hasState) => {
    const browser = (await startWithProvider()).visitor();
    const state = new URL(await browser.next(`${LOGIN}?returnTo=/reports`)).searchParams.get(
      "state",
    );
    const query = `error=access_denied&error_description=<b>outside+text</b>${hasState ? `&state=${state}` : ""}`;

    expect(await browser.follow(`${CALLBACK}?${query}`)).toBe(
      "/login?error=access_denied&provider=acme&returnTo=%2Freports",
    );
  },
);

test("the log has the cause of a refusal, and no code, token or secret", async () => {
  const { visitor, provider, logs, env } = await startWithProvider();
  provider.idTokenClaims = { aud: "someone-else" };
  await visitor().signIn("acme");
  provider.override.token = () =>
    Response.json(
      { error: "invalid_grant", error_description: provider.issued.join() },
      { status: 400 },
    );
  await visitor().signIn("acme");

  expect(logs.filter(({ event }) => event === "sign-in refused")).toMatchObject([
    {
      provider: "acme",
      code: "token_audience_mismatch",
      cause: expect.stringContaining("someone-else"),
    },
    { provider: "acme", code: "grant_rejected", cause: expect.stringContaining("invalid_grant") },
  ]);
  for (const secret of [...provider.issued, provider.clientSecret, env.AUTH_SECRET])
    expect(JSON.stringify(logs)).not.toContain(secret);
});

test("every answer on the way is private and not stored", async () => {
  const browser = (await startWithProvider()).visitor();
  const login = await browser.request(LOGIN);
  const callback = await browser.request(await browser.toCallback(locationOf(login)));
  const rest = [
    await browser.request("/api/me"),
    await browser.request("/api/providers"),
    await browser.post("/api/auth/logout/acme"),
  ];
  for (const { headers } of [login, callback, ...rest])
    expect(headers.get("cache-control")).toBe("private, no-store");
});

test.each([
  CALLBACK,
  "/api/auth/initiate",
  "/api/auth/backchannel-logout/acme",
  "/api/auth/login",
  "/api/auth/link/acme",
])("an endless body at %s is refused without being read to its end", async (path) => {
  const { signInAs, url } = await startWithProvider();
  const body = new ReadableStream({
    pull: (stream) => stream.enqueue(new Uint8Array(4096).fill(97)),
  });
  const response = await (await signInAs()).request(path, {
    method: "POST",
    body,
    duplex: "half",
    headers: { origin: url },
  });
  expect(response.status).toBe(413);
});

test("no callback, however odd, signs anyone in or is our own error", async () => {
  const { visitor, url } = await startWithProvider();
  const name = fc.constantFrom(
    "code",
    "state",
    "iss",
    "error",
    "error_description",
    "user",
    "id_token",
    "__proto__",
  );
  const params = fc.array(fc.tuple(name, fc.string({ unit: "binary" })), { maxLength: 5 });

  await fc.assert(
    fc.asyncProperty(params, fc.boolean(), fc.boolean(), async (pairs, hasOurState, isPost) => {
      const browser = visitor();
      const state = new URL(await browser.next(LOGIN)).searchParams.get("state");
      const body = new URLSearchParams([...(hasOurState ? [["state", state]] : []), ...pairs]);
      const response = await (isPost
        ? browser.request(CALLBACK, { method: "POST", body })
        : browser.request(`${CALLBACK}?${body}`));

      expect(locationOf(response).startsWith(`${url}/`)).toBe(true);
      const error = errorIn(await browser.follow(locationOf(response)));
      expect([null, "internal_error"]).not.toContain(error);
      expect(await browser.me()).toBeNull();
    }),
    { seed: 7, numRuns: 150 },
  );
});

test("every call to the provider goes through the owner's fetch, and asks Next not to cache it", async () => {
  const calls = new Map();
  const config = {
    fetch(url, init) {
      calls.set(url.split("/").at(-1), init.cache);
      return fetch(url, init);
    },
  };
  await (await startWithProvider({ config, acme: { userinfo: "always" } }))
    .visitor()
    .signIn("acme");
  for (const endpoint of ["openid-configuration", "jwks", "token", "userinfo"])
    expect(calls.get(endpoint), endpoint).toBe("no-store");
});

test("a route that wires finishSignIn by itself, as the first app/ did, takes a posted answer", async () => {
  const site = await startWithProvider();
  const browser = site.visitor();
  const { searchParams: body } = new URL(await browser.toCallback("/api/auth/login/acme"));
  const init = { method: "POST", body, headers: { cookie: browser.cookieHeader() } };
  const response = await site.as(browser, () =>
    providerRoute(finishSignIn)(new Request(`${site.url}/api/auth/callback/acme`, init), {
      params: Promise.resolve({ provider: "acme" }),
    }),
  );
  expect(response.headers.get("location")).toBe(`${site.url}/dashboard`);
});
