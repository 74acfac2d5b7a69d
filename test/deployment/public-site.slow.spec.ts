import { createHmac, randomBytes } from "node:crypto";
import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { dirname, join } from "node:path";
import { startDemos } from "../../scripts/demo";
import { freePort } from "../../scripts/loopback";
import { read, snippetsOf } from "../support/manual";
import { bareEnvironment, startProcess } from "../support/next-server";
import { expectDarkBeforeHydration, themedLayout } from "../support/next-themes";
import { copyProject } from "../support/project-copy";
import { BASE_PATH, FILES } from "../support/public-site-files";
import { continueWith, expect, signIn, test } from "../support/site";

// One standalone build under a base path, with next-intl and every recipe of the manual's page.

const MANUAL = "docs/public-pages.md";

test.describe.configure({ mode: "serial" });
const stops: (() => unknown)[] = [];
let source: string;
let origin: string;
let url: string;
let buildOutput: string;
let named: string;
let unnamed: string;

/** Another site, which lets anyone use its script, its data and its page. */
async function startOtherSite() {
  const server = createServer((request, response) => {
    const isScript = request.url.endsWith(".js");
    response.setHeader("access-control-allow-origin", "*");
    response.setHeader("content-type", isScript ? "text/javascript" : "text/html");
    response.end(isScript ? "" : `<script>parent.postMessage("framed", "*")</script>`);
  });
  await new Promise<void>((done) => server.listen(0, "127.0.0.1", done));
  stops.unshift(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

function write(file: string, content: string | Buffer) {
  mkdirSync(dirname(join(source, file)), { recursive: true });
  writeFileSync(join(source, file), content);
}

test.beforeAll(async () => {
  test.setTimeout(300_000);
  const copy = copyProject();
  stops.unshift(copy.remove);
  source = copy.path;
  for (const { file, code } of snippetsOf(MANUAL)) write(file, code);
  for (const [file, content] of Object.entries(FILES)) write(file, content);
  write("app/layout.tsx", themedLayout());
  rmSync(join(source, "app/(public)/page.tsx"));
  [named, unnamed] = [await startOtherSite(), await startOtherSite()];
  const origins = JSON.stringify({ scripts: [named], fetch: [named], frames: [named] });
  const middleware = read(join(source, "middleware.ts"));
  write("middleware.ts", middleware.replace("publicSite: true,", `$& origins: ${origins},`));

  const port = await freePort();
  origin = `http://localhost:${port}`;
  url = origin + BASE_PATH;
  const env = { ...bareEnvironment(), AUTH_URL: url };
  const build = startProcess(
    ["node_modules/next/dist/bin/next", "build"],
    { ...env, BASE_PATH, BUILD_STANDALONE: "1" },
    source,
  );
  expect(await build.exited, build.output()).toBe(0);
  buildOutput = build.output();

  const release = join(source, ".next/standalone");
  for (const folder of [".next/static", "public"])
    cpSync(join(source, folder), join(release, folder), { recursive: true });
  const demos = await startDemos(url);
  stops.unshift(...demos.map((demo) => demo.stop));
  const settings = {
    HOSTNAME: "127.0.0.1",
    PORT: String(port),
    AUTH_SECRET: randomBytes(32).toString("hex"),
    GITHUB_WEBHOOK_SECRET: "hook",
    CRON_SECRET: "tick",
  };
  const server = startProcess(
    ["server.js"],
    Object.assign(env, settings, ...demos.map((demo) => demo.env)),
    release,
  );
  stops.unshift(() => server.kill());
  await server.answering(`${url}/api/health`);
});
test.afterAll(async () => {
  for (const stop of stops) await stop();
});

const get = (path: string, init?: RequestInit) =>
  fetch(url + path, { redirect: "manual", ...init });
const previewIn = (html: string) => /property="og:image" content="([^"]+)"/.exec(html)[1];

test("the build prints no error or warning, and keeps the flags", () => {
  expect(buildOutput).not.toMatch(/^⨯|metadataBase|warning/im);
  const { config } = JSON.parse(read(join(source, ".next/required-server-files.json")));
  expect(config.experimental.preloadEntriesOnStart).toBe(false);
});

test("a public page is cacheable, and its scripts run", async ({ page }) => {
  const headers = (await page.goto(`${url}/pricing`)).headers();
  expect(headers["cache-control"]).toMatch(/^s-maxage=/);
  expect((await get("/pricing")).headers.getSetCookie()).toEqual([]);
  await expect(async () => {
    await page.getByRole("button", { name: "Pay yearly" }).click({ timeout: 1000 });
    await expect(page.getByText("$120 a year")).toBeVisible({ timeout: 1000 });
  }).toPass();
});

test("files and metadata routes reach a signed-out visitor, also through next/image", async ({
  page,
}) => {
  for (const path of ["/photos/team.png", "/icon.svg", "/sitemap.xml", "/manifest.webmanifest"])
    expect((await get(path)).status, path).toBe(200);
  for (const path of ["/pricing", "/stand-in/static", "/about"]) {
    const image = previewIn(await (await get(path)).text());
    expect(image).toContain(`${url}/`);
    expect((await fetch(image)).headers.get("content-type")).toBe("image/png");
  }

  await page.goto(`${url}/about`);
  await expect(page.getByAltText("Team")).toHaveAttribute("src", /_next\/image/);
  await expect(page.getByAltText("Team")).not.toHaveJSProperty("naturalWidth", 0);
  await expect(page.getByRole("main")).toHaveCSS("padding", "37px");
});

test("next-themes' script runs on every kind of page", async ({ page }) => {
  for (const path of ["/pricing", "/gallery", "/stand-in/strict", "/login"])
    await expectDarkBeforeHydration(page, url + path);
  await signIn(page, url);
  for (const path of ["/dashboard", "/no/such/page"])
    await expectDarkBeforeHydration(page, url + path);
});

test("a public page is public in every locale, with next-intl's headers and ours", async () => {
  for (const [path, text] of [
    ["", "Home"],
    ["/de", "Home"],
    ["/about", "About in <!-- -->en"],
    ["/de/about", "About in <!-- -->de"],
  ]) {
    const response = await get(path);
    expect(await response.text(), path).toContain(text);
    expect(response.headers.get("link")).toContain('hreflang="de"');
    expect(response.headers.get("content-security-policy")).toContain("frame-ancestors 'none'");
  }
  expect((await get("/de/about")).headers.get("set-cookie")).toContain("NEXT_LOCALE=de");
  expect((await get("/en/about")).headers.get("location")).toMatch(/\/portal\/about$/);
});

test("no rewrite, and no public [locale], opens a protected route", async ({ page }) => {
  for (const path of ["/reports", "/de/reports", "/dashboard", "/%64ashboard"])
    expect((await get(path)).headers.get("location"), path).toContain("/login?returnTo=");

  await page.goto(`${url}/stand-in/strict`);
  await expect(page.getByRole("heading")).toHaveText("Strict");
  await signIn(page, url);
  await page.goto(`${url}/stand-in/strict`);
  await expect(page.getByRole("heading")).toHaveText("Forgetful");
});

test("a protected intercepting route is for the signed-in, and a public one for all", async ({
  page,
}) => {
  const turnedAway = await get("/feed/(.)edit");
  expect([turnedAway.status, await (await get("/feed/other")).text()]).toEqual([
    303,
    expect.stringContaining("Any feed"),
  ]);
  const fromFeed = await get("/photo/1", { headers: { "next-url": "/feed" } });
  expect(await fromFeed.text()).toContain("Whole photo");

  const openPhoto = async (from: string, heading: string, meanwhile = async () => {}) => {
    await page.goto(url + from, { waitUntil: "networkidle" });
    await meanwhile();
    await page.getByRole("link", { name: "Open", exact: true }).click();
    await expect(page.getByRole("heading", { name: heading })).toBeVisible();
  };
  await openPhoto("/gallery", "Gallery photo");
  await signIn(page, url);
  await openPhoto("/feed", "Feed photo");
  await openPhoto("/feed", "Whole photo", () => page.context().clearCookies());
});

test("a page can use the script, data and frame of a named origin, and of no other", async ({
  browser,
}) => {
  // Its own page, since the usual one fails a test in which the policy blocks something.
  const page = await browser.newPage();
  const use = (other: string) =>
    page.evaluate(async (other) => {
      const script = Object.assign(document.createElement("script"), { src: `${other}/a.js` });
      const frame = Object.assign(document.createElement("iframe"), { src: other });
      const outcomes = [
        new Promise((done) => Object.assign(script, { onload: done, onerror: done })),
        fetch(other).then(
          () => ({ type: "read" }),
          () => ({ type: "error" }),
        ),
        new Promise((done) => {
          addEventListener("message", (event) => event.origin === other && done(event));
          addEventListener("securitypolicyviolation", (event) => {
            if (event.effectiveDirective === "frame-src") done({ type: "error" });
          });
        }),
      ];
      document.body.append(script, frame);
      return (await Promise.all(outcomes)).map(({ type }) => type);
    }, other);

  await page.goto(`${url}/pricing`);
  expect(await use(named)).toEqual(["load", "read", "message"]);
  expect(await use(unnamed)).toEqual(["error", "error", "error"]);
  // The nonce policy trusts a script that a script adds, wherever it is from.
  await page.goto(`${url}/gallery`);
  expect(await use(named)).toEqual(["load", "read", "message"]);
  expect(await use(unnamed)).toEqual(["load", "error", "error"]);
  await page.close();
});

test("a sign-in returns to the locale's path, whose preview image stays guarded", async ({
  page,
}) => {
  await page.goto(`${url}/de/reports?year=1`);
  await continueWith(page, "Demo ID", "Ada Example");
  await expect(page.getByRole("heading", { name: "Berichte: Ada Example" })).toBeVisible();
  await expect(page).toHaveURL(`${url}/de/reports?year=1`);

  await page.context().clearCookies({ name: "NEXT_LOCALE" });
  const rewritten = await page.goto(`${url}/reports`);
  expect(rewritten.headers()["content-security-policy"]).toContain("'nonce-");
  await expect(page.getByRole("heading", { name: "Reports: Ada Example" })).toBeVisible();

  const image = previewIn(await rewritten.text());
  expect((await fetch(image)).url).toContain("/login?returnTo=");
  expect((await page.request.get(image)).headers()["content-type"]).toBe("image/png");
});

test("the webhook and the cron route take their secret, and nothing else", async () => {
  const hook = async (secret) => {
    const signature = `sha256=${createHmac("sha256", secret).update("{}").digest("hex")}`;
    const init = { method: "POST", body: "{}", headers: { "x-hub-signature-256": signature } };
    return (await get("/api/webhooks/github", init)).status;
  };
  const cron = async (secret) =>
    (await get("/api/cron/daily", { headers: { authorization: `Bearer ${secret}` } })).status;
  expect([await hook("hook"), await hook("other")]).toEqual([204, 401]);
  expect([await cron("tick"), await cron("other")]).toEqual([200, 401]);
});

test("an upload of 25 MB arrives whole, from a signed-in user only", async ({ page }) => {
  expect((await get("/api/upload", { method: "PUT", body: "x" })).status).toBe(401);
  await signIn(page, url);
  const size = await page.evaluate(async (to) => {
    const body = new Blob([new Uint8Array(25e6)]);
    return (await fetch(to, { method: "PUT", body })).json();
  }, `${url}/api/upload`);
  expect(size).toBe(25e6);
});

test("the protection test survives such pages, and catches the one that forgets", async () => {
  // Only now: a build would download the font.
  write(
    "app/(protected)/fonts/page.tsx",
    `import { Inter } from "next/font/google";
    import localFont from "next/font/local";
    import { cookies } from "next/headers";
    import { requireUser } from "@/lib/auth";
    const fonts = [Inter({ subsets: ["latin"] }), localFont({ src: "./own.woff2" })];
    export default async function Fonts() {
      (await cookies()).get("theme");
      await requireUser();
      return <h1 className={fonts[0].className}>Fonts</h1>;
    }`,
  );
  const run = startProcess(
    ["node_modules/vitest/vitest.mjs", "run", "--project=app", "--reporter=verbose", "protection"],
    { ...bareEnvironment(), NO_COLOR: "1" },
    source,
  );
  await run.exited;
  expect(run.output()).toMatch(/✓.*reports\/page/);
  expect(run.output()).toMatch(/✓.*fonts\/page/);
  expect(run.output().match(/^ +×.*/gm), run.output()).toEqual([
    expect.stringContaining("forgetful"),
  ]);
});
