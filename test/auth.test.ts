import { expect, test } from "vitest";
import { getUser, requireUser, withUser } from "../lib/auth";
import { appContext } from "./support/app-context";
import { startApp } from "./support/test-app";

test("withUser hands over the session's user, whatever the body says, and forbids caching", async () => {
  const site = await startApp();
  const browser = await site.signInAs({ name: "Ada" });
  const handler = withUser((_request, user) => Response.redirect(`${site.url}/${user.name}`));
  const post = (origin) => {
    const init = {
      method: "POST",
      body: '{"user":{"name":"Ben"}}',
      headers: { cookie: browser.cookieHeader(), origin },
    };
    return site.as(browser, () => handler(new Request(site.url, init), {}));
  };

  expect(Object.fromEntries((await post(site.url)).headers)).toEqual({
    location: `${site.url}/Ada`,
    "cache-control": "private, no-store",
  });
  expect((await post("https://evil.test")).status).toBe(403);
});

test.each([
  ["/reports?page=2", "/login?returnTo=%2Freports%3Fpage%3D2;"],
  ["/api/reports", "FALLBACK;401"],
])("signed out at %s, requireUser leads to %s", async (path, digest) => {
  const { app } = await startApp();
  const headers = new Headers({ "x-foyer-path": path });
  await expect(appContext.run({ app, headers }, requireUser)).rejects.toMatchObject({
    digest: expect.stringContaining(digest),
  });
});

test("a broken store never gives a user", async () => {
  const site = await startApp();
  const browser = await site.signInAs();
  expect(await site.as(browser, getUser)).not.toBeNull();
  await (await site.db()).schema.dropTable("sessions").execute();

  expect(await site.as(browser, getUser)).toBeNull();
  await expect(site.as(browser, requireUser)).rejects.toMatchObject({
    digest: expect.stringContaining("/unavailable"),
  });
  const headers = new Headers({ cookie: browser.cookieHeader(), "x-foyer-path": "/api/reports" });
  const { digest } = await appContext
    .run({ app: site.app, headers }, requireUser)
    .catch((error) => error);
  expect((await browser.post(digest.split(";")[2])).status).toBe(503);
  expect(
    (
      await site.as(browser, () =>
        withUser(() => new Response())(new Request(site.url, { headers }), {}),
      )
    ).status,
  ).toBe(503);
});
