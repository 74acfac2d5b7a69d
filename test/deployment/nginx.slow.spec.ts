// nginx takes 4 kB of response headers, and 8 kB for a request line or a request header.
import { randomUUID } from "node:crypto";
import { freePort } from "../../scripts/loopback";
import { NGINX, startNginx } from "../support/nginx";
import { test as base, expect, signOut } from "../support/site";
import { t } from "../support/texts";
import { Visitor } from "../support/visitor";

base.skip(!NGINX && !process.env.CI, "nginx is not installed. On Debian: apt-get install nginx");

/** The app's URL. It is behind nginx, and so is the provider's logout. */
const test = base.extend<{ url: string }>({
  async url({ startSite, provider, cleanUp }, use) {
    const [front, logout] = [await freePort(), await freePort()];
    provider.metadata = { end_session_endpoint: `http://127.0.0.1:${logout}/logout` };
    const url = `http://localhost:${front}`;
    const { port } = await startSite({ ...provider.env("acme"), AUTH_URL: url });
    const nginx = await startNginx({ [front]: port, [logout]: new URL(provider.issuer).port });
    cleanUp(nginx.stop);
    await use(url);
  },
});

test("someone in 70, 100 or 180 groups is signed out at both ends", async ({
  page,
  url,
  provider,
}) => {
  for (const count of [70, 100, 180]) {
    provider.idTokenClaims = { groups: Array.from({ length: count }, () => randomUUID()) };
    await page.goto(`${url}/api/auth/login/acme`);
    await signOut(page);
    await expect(page).toHaveURL(`${url}/`);
    expect((await page.request.get(`${url}/api/me`)).status()).toBe(401);
  }
  const hints = provider.calls("logout").map(({ params }) => params.has("id_token_hint"));
  expect(hints).toEqual([true, true, false]);
});

test("a long return path is kept if it fits when encoded, and dropped if not", async ({
  page,
  context,
  url,
}) => {
  for (const [value, isKept] of [
    [",".repeat(1490), false],
    [",".repeat(480), true],
    ["x".repeat(1470), true],
  ]) {
    await context.clearCookies();
    const path = `/settings?q=${value}`;
    await page.goto(url + path);
    await page.getByRole("link", { name: t("login.continueWith", { provider: "Acme" }) }).click();
    await expect(page).toHaveURL(url + (isKept ? path : "/dashboard"));
  }
});

test("a long authorization URL and a large form_post sign in", async ({ page, url, provider }) => {
  provider.override.authorize = async (usual) => {
    const { origin, pathname, searchParams } = new URL((await usual()).headers.get("location"));
    const fields = [...searchParams, ["session_state", "x".repeat(5000)]].map(
      ([name, value]) => `<input name="${name}" value="${value}">`,
    );
    return new Response(
      `<form method="post" action="${origin + pathname}">${fields.join("")}<button>Go</button></form>`,
      { headers: { "content-type": "text/html" } },
    );
  };
  await page.goto(
    `${url}/api/auth/login/acme?returnTo=/settings?${"x".repeat(1450)}&login_hint=${"é".repeat(200)}`,
  );
  await page.getByRole("button").click();
  await expect(page).toHaveURL(/\/settings\?x+$/);
});

test("tabs that start at once lock nobody out, and five of them can all finish", async ({
  page,
  context,
  url,
}) => {
  /** No request carries a cookie, as when a browser restores its tabs. */
  const startAtOnce = async (count: number, returnTo: string) => {
    const tabs = Array.from({ length: count }, () => new Visitor(url));
    const providerUrls = await Promise.all(
      tabs.map((tab) => tab.next(`/api/auth/login/acme?returnTo=${returnTo}`)),
    );
    for (const [name, value] of tabs.flatMap((tab) => [...tab.cookies()]))
      await context.addCookies([{ name, value, url }]);
    return providerUrls;
  };
  const long = `/settings?${"x".repeat(1400)}`;

  await startAtOnce(40, `/${"x".repeat(120)}`);
  await startAtOnce(1, long);
  expect((await page.goto(`${url}/login`)).status()).toBe(200);

  await context.clearCookies();
  for (const tab of await startAtOnce(5, long)) {
    await context.clearCookies({ name: "foyer.session" });
    await page.goto(tab);
    expect((await page.request.get(`${url}/api/me`)).status()).toBe(200);
  }
  await expect(page).toHaveURL(url + long);
});
