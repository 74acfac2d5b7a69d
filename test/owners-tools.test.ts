import { describe, expect, test, vi } from "vitest";
import { Admin } from "../lib/admin/admin";
import { rateLimit, requireRecentSignIn, requireUser, returnPath, sendEmail } from "../lib/auth";
import { loginPage } from "../lib/auth/pages";
import { deleteAccount } from "../lib/my-account/manage-account";
import { cleanUp } from "../lib/runtime/cleanup";
import { PATH_HEADER } from "../lib/session/return-to";
import { actorFor, rowsOf, startWithTwo } from "./support/accounts";
import { startWithMethods } from "./support/methods";
import { dialects, startApp } from "./support/test-app";

/** Resolves to "shown", or to what Next would act on. */
const outcomeAt = (site, browser, path, work) =>
  site.as(browser, work, { [PATH_HEADER]: path }).then(
    () => "shown",
    ({ digest }) => digest,
  );

describe.each(dialects)("on %s", (dialect) => {
  test("a rate limit holds across instances and under a race, until its window ends", async () => {
    const site = await startApp({ dialect });
    const other = await startApp({ env: site.env, clock: site.clock });
    const take = (on, by = "ada", name = "share") =>
      on.as(on.visitor(), () => rateLimit(name, { limit: 3, seconds: 60, by }));
    const results = await Promise.all(
      [site, other, site, other, site, other].map((on) => take(on)),
    );
    expect(
      results
        .filter(({ ok }) => ok)
        .map(({ remaining }) => remaining)
        .sort(),
    ).toEqual([0, 1, 2]);
    expect((await take(site)).retryAfterSeconds).toBeGreaterThan(30);
    expect([await take(site, "ben"), await take(site, "ada", "other")]).toMatchObject([
      { ok: true },
      { ok: true },
    ]);

    site.clock.advance(60);
    expect(await take(other)).toEqual({ ok: true, remaining: 2, retryAfterSeconds: 0 });
    // Cleanup leaves a row in the very millisecond in which its window ends.
    site.clock.advance(1);
    await cleanUp(site.app);
    expect(await rowsOf(site, "foyer_rate_limits")).toHaveLength(1);
  });
});

test("without `by`, a rate limit counts for each client, and a senseless one is refused", async () => {
  const site = await startApp({ env: { AUTH_TRUSTED_PROXIES: "1" } });
  const take = (address, limit = 1) =>
    site.as(site.visitor(), () => rateLimit("x", { limit, seconds: 9 }), {
      "x-forwarded-for": address,
    });
  expect([await take("192.0.2.1"), await take("192.0.2.1"), await take("192.0.2.2")]).toMatchObject(
    [{ ok: true }, { ok: false }, { ok: true }],
  );
  await expect(take("192.0.2.1", Number.NaN)).rejects.toThrow("above 0");
});

test("an owner's email goes to one address, from a hook too, and says why it cannot", async () => {
  const onRegister = ({ claims }, tools) =>
    tools.sendEmail({ to: claims.email, subject: "Hi\r\nBcc: x@example.com", text: "1 < 2" });
  const site = await startWithMethods({ config: { hooks: { onRegister } } });
  await site.visitor().signIn("acme");
  expect(site.mail()).toMatchObject({
    to: ["ada@example.com"],
    subject: "Hi Bcc: x@example.com",
    html: expect.stringContaining("1 &lt; 2"),
  });

  const send = (on, to) => on.as(on.visitor(), () => sendEmail({ to, subject: "", text: "" }));
  await expect(send(site, "a@example.com, b@example.com")).rejects.toMatchObject({
    code: "email_invalid",
  });
  await expect(send(await startApp(), "a@example.com")).rejects.toMatchObject({
    detail: expect.stringContaining("AUTH_EMAIL_SERVER"),
  });
});

test("an old sign-in is sent to confirm, by a method that keeps its roles", async () => {
  const site = await startWithTwo({
    config: { roles: ({ provider }) => (provider === "corp" ? ["billing"] : []) },
  });
  const ada = await site.signedIn("corp", "ada");
  await ada.link("acme", { login_hint: "home" });
  site.clock.advance(61);
  expect(await outcomeAt(site, ada, "/pay", () => requireRecentSignIn())).toBe("shown");
  expect(await outcomeAt(site, ada, "/pay?x=1", () => requireRecentSignIn(60))).toContain(
    "/login?error=reauthentication_required&returnTo=%2Fpay%3Fx%3D1",
  );
  expect(await outcomeAt(site, ada, "/api/pay", () => requireRecentSignIn(60))).toMatch(/;401$/);

  const offered = async (more) =>
    (
      await site.as(ada, () =>
        loginPage({ error: "reauthentication_required", returnTo: "/pay", ...more }),
      )
    ).choices
      .map(({ id }) => id)
      .sort();
  expect(await offered({})).toEqual(["corp"]);
  expect(await offered({ anyMethod: "1" })).toEqual(["acme", "corp"]);
});

test("beforeDelete sees the user's rows, and only its yes deletes them", async () => {
  const beforeDelete = vi.fn();
  const site = await startWithTwo({ config: { hooks: { beforeDelete } } });
  const actor = await actorFor(site, await site.signedIn());
  const [job, userId] = [new Admin(site.app, "a job"), actor.session.user.id];
  await expect(job.deleteUser("nobody")).rejects.toMatchObject({ code: "user_unknown" });
  await expect(deleteAccount(actor)).rejects.toMatchObject({ code: "deletion_refused" });
  beforeDelete.mockRejectedValueOnce(new Error("billing is down"));
  await expect(job.deleteUser(userId)).rejects.toMatchObject({ code: "deletion_refused" });
  expect(beforeDelete.mock.calls.map(([event]) => event)).toEqual([
    { userId, by: "user" },
    { userId, by: "admin" },
  ]);

  beforeDelete.mockImplementation(
    async (_event, { db }) => (await rowsOf({ db: async () => db }, "identities")).length === 1,
  );
  await deleteAccount(actor);
  expect(await rowsOf(site, "users")).toEqual([]);
});

test("until onboarding is done, each page leads there and remembers the way back", async () => {
  const onboarding = { path: "/welcome", isDone: ({ name }) => name === "Done" };
  const site = await startApp({ config: { onboarding } });
  const [newcomer, veteran] = [await site.signInAs(), await site.signInAs({ name: "Done" })];
  for (const path of ["/notes?id=1", "/welcome-back"])
    expect(await outcomeAt(site, newcomer, path, requireUser)).toContain(
      `/welcome?returnTo=${encodeURIComponent(path)};`,
    );
  for (const path of ["/welcome?returnTo=%2Fnotes", "/welcome/2", "/settings", "/api/notes"])
    expect(await outcomeAt(site, newcomer, path, requireUser), path).toBe("shown");
  expect(await outcomeAt(site, veteran, "/notes", requireUser)).toBe("shown");
  expect(site.as(veteran, () => ["/notes", "//other.example", null].map(returnPath))).toEqual([
    "/notes",
    "/dashboard",
    "/dashboard",
  ]);

  for (const path of ["welcome", "/login", "/", "/welcome/", "/welcome?x"])
    await expect(startApp({ config: { onboarding: { ...onboarding, path } } })).rejects.toThrow(
      "onboarding.path",
    );
});

test("onboarding does not loop under a locale prefix", async () => {
  const site = await startApp({
    config: { onboarding: { path: "/welcome", isDone: () => false } },
  });
  const newcomer = await site.signInAs();
  for (const path of ["/de/welcome", "/pt-BR/welcome?returnTo=%2F", "/de/welcome/2"])
    expect(await outcomeAt(site, newcomer, path, requireUser), path).toBe("shown");
  for (const path of ["/de/notes", "/de/welcome-back", "/notes/welcome"])
    expect(await outcomeAt(site, newcomer, path, requireUser)).toContain(
      `/welcome?returnTo=${encodeURIComponent(path)};`,
    );
});

test("a browser can ask who is signed in, and sign out, without knowing the provider", async () => {
  const site = await startApp();
  const browser = await site.signInAs({ name: "Ada Example" });
  const copy = browser.clone();
  expect(await (await browser.request("/api/auth/session")).json()).toMatchObject({
    user: { name: "Ada Example" },
  });
  expect(
    (await browser.post("/api/auth/logout", {}, { origin: "https://other.example" })).status,
  ).toBe(403);
  expect((await browser.post("/api/auth/logout")).status).toBe(303);
  const answer = await copy.request("/api/auth/session");
  expect([answer.status, await answer.json()]).toEqual([200, { user: null }]);
});
