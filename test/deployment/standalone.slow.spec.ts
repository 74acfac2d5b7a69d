import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { parseSettings } from "../../lib/config/settings";
import { Store } from "../../lib/store";
import { connectTo } from "../../lib/store/connect";
import { appliedMigrations } from "../../lib/store/migrate";
import { startDemos } from "../../scripts/demo";
import { freePort } from "../../scripts/loopback";
import { startPostgres } from "../../scripts/postgres";
import { tempFolder } from "../../scripts/temp-folder";
import { serveOverTls } from "../support/certificate";
import { startCluster } from "../support/cluster";
import { newDatabase } from "../support/databases";
import { snippetsOf } from "../support/manual";
import { bareEnvironment, startProcess } from "../support/next-server";
import { copyProject } from "../support/project-copy";
import { openSession } from "../support/sign-in-as";
import { expect, signIn, test } from "../support/site";
import { t } from "../support/texts";
import { walk } from "../support/walk";

// One build for all of these: standalone, under a base path, and moved away from its source.

const BASE_PATH = "/portal";
/** A handler of an owner's, to refresh a token through a real process. */
const TOKEN_ROUTE = `import { getAccessToken, withUser } from "@/lib/auth";
export const GET = withUser(async (_request, user) => Response.json(await getAccessToken("acme", user.id)));`;

/** Stands in for Vercel's package, which watches a pool's releases in the same way. */
const VERCEL_FUNCTIONS = `export function attachDatabasePool(pool: import("pg").Pool) {
  pool.once("release", () => console.log("The pool is attached"));
}`;

test.use({ ignoreHTTPSErrors: true });
test.describe.configure({ mode: "serial" });
let release: ReturnType<typeof tempFolder>;
/** The built project, which has been moved so that the release cannot lean on it. */
let project: string;
let projectHome: ReturnType<typeof tempFolder>;

test.beforeAll(async () => {
  test.setTimeout(300_000);
  const source = copyProject();
  release = tempFolder();
  mkdirSync(join(source.path, "app/api/token-probe"));
  writeFileSync(join(source.path, "app/api/token-probe/route.ts"), TOKEN_ROUTE);
  const recipe = snippetsOf("docs/deployment.md").find(({ file }) => file === "instrumentation.ts");
  writeFileSync(join(source.path, "vercel-functions.ts"), VERCEL_FUNCTIONS);
  writeFileSync(
    join(source.path, recipe.file),
    recipe.code.replace("@vercel/functions", "./vercel-functions"),
  );
  // Development's store, which the build must leave out.
  mkdirSync(join(source.path, ".data"));
  writeFileSync(join(source.path, ".data/foyer.db"), "");
  const bin = join(source.path, "node_modules/next/dist/bin/next");
  const build = startProcess(
    [bin, "build"],
    { ...bareEnvironment(), BASE_PATH, BUILD_STANDALONE: "1" },
    source.path,
  );
  expect(await build.exited, build.output()).toBe(0);
  const bundle = startProcess(["scripts/users/bundle.mjs"], bareEnvironment(), source.path);
  expect(await bundle.exited, bundle.output()).toBe(0);

  // What the Dockerfile copies.
  for (const [from, to] of [
    [".next/standalone", "."],
    [".next/static", ".next/static"],
    ["public", "public"],
  ]) {
    cpSync(join(source.path, from), join(release.path, to), {
      recursive: true,
      verbatimSymlinks: true,
    });
  }
  projectHome = tempFolder();
  project = join(projectHome.path, "project");
  renameSync(source.path, project);
});
test.afterAll(() => {
  release.remove();
  projectHome.remove();
});

const spawnRelease = (port: number, env: object, folder = release.path) =>
  startProcess(
    ["server.js"],
    { ...bareEnvironment(), HOSTNAME: "127.0.0.1", PORT: String(port), ...env },
    folder,
  );

async function startRelease(port: number, env: object, folder?: string) {
  const server = spawnRelease(port, env, folder);
  await server.answering(`http://127.0.0.1:${port}${BASE_PATH}/api/health`);
  return server;
}

/** Behind a proxy that ends TLS and, as many do by default, passes on nothing of the public host. */
async function deploy(cleanUp, more = {}) {
  const port = await freePort();
  const proxy = await serveOverTls(`http://127.0.0.1:${port}`, cleanUp);
  const url = `https://app.example.test:${proxy.port}${BASE_PATH}`;

  const demos = await startDemos(url);
  for (const demo of demos) cleanUp(demo.stop);
  const data = tempFolder();
  cleanUp(data.remove);
  const settings = {
    AUTH_URL: url,
    AUTH_SECRET: randomBytes(32).toString("hex"),
    DATABASE_URL: `file:${join(data.path, "db")}`,
  };
  const server = await startRelease(
    port,
    Object.assign(settings, more, ...demos.map((demo) => demo.env)),
  );
  cleanUp(() => server.kill());
  return url;
}

test("the walk, a return path and server actions work behind a TLS proxy", async ({
  page,
  context,
  cleanUp,
}) => {
  const url = await deploy(cleanUp);
  await walk(page, url);

  await page.goto(`${url}/settings?x=1`);
  await page.getByRole("link", { name: t("login.continueWith", { provider: "Demo ID" }) }).click();
  await page.getByRole("button", { name: "Ben Example" }).click();
  await expect(page).toHaveURL(`${url}/settings?x=1`);
  expect(await context.cookies(url)).toContainEqual(
    expect.objectContaining({ name: "__Host-foyer.session", secure: true, httpOnly: true }),
  );

  await page.getByRole("button", { name: t("profile.save") }).click();
  await expect(page).toHaveURL(`${url}/settings?done=profile_saved#profile`);
  await context.clearCookies();
  await page.getByRole("button", { name: t("profile.save") }).click();
  await expect(page).toHaveURL(new RegExp(`^${url}/login\\?returnTo=%2Fsettings`));
});

test.describe("with scripts off", () => {
  test.use({ javaScriptEnabled: false });

  test("a server action keeps the base path", async ({ page, cleanUp }) => {
    const url = await deploy(cleanUp);
    await signIn(page, url);
    await page.goto(`${url}/settings`);
    await page.getByRole("button", { name: t("profile.save") }).click();
    await expect(page).toHaveURL(`${url}/settings?done=profile_saved#profile`);
  });
});

test("a cookie domain shares the session with a sibling host", async ({ page, cleanUp }) => {
  const url = await deploy(cleanUp, { AUTH_COOKIE_DOMAIN: "example.test" });
  await signIn(page, url);
  const statusAt = async (host) =>
    (await page.goto(`${url.replace("app.example", host)}/api/me`)).status();
  expect([await statusAt("shop.example"), await statusAt("app.other")]).toEqual([200, 401]);
});

test("a URL without the built base path stops the start", async () => {
  const server = spawnRelease(await freePort(), {
    AUTH_URL: "https://app.example.test",
    AUTH_SECRET: randomBytes(32).toString("hex"),
  });
  expect(await server.exited).toBe(1);
  expect(server.output()).toContain('built with the basePath "/portal"');
});

test("two processes on PostgreSQL refresh a token once", async ({ cleanUp }) => {
  const { provider, visitor } = await startCluster(
    cleanUp,
    {},
    { start: startRelease, basePath: BASE_PATH },
  );
  let turn = 0;
  const browser = visitor(() => turn++ % 2);
  provider.tokenReply = { expires_in: 1 };
  await browser.signIn("acme");
  provider.tokenReply = {};

  const results = await Promise.all(
    Array.from({ length: 10 }, async () => (await browser.request("/api/token-probe")).json()),
  );
  expect(provider.calls("token").map(({ params }) => params.get("grant_type"))).toEqual([
    "authorization_code",
    "refresh_token",
  ]);
  expect(new Set(results.map(({ accessToken }) => accessToken))).toEqual(
    new Set([provider.issued.at(-2)]),
  );
});

for (const dialect of ["SQLite", "PostgreSQL"]) {
  test(`the users command runs beside the server, with no sources, on ${dialect}`, async ({
    cleanUp,
  }) => {
    const database = dialect === "SQLite" ? await newDatabase() : await startPostgres();
    cleanUp(database.drop ?? database.remove);
    const env = {
      AUTH_URL: "https://app.example.test",
      AUTH_SECRET: randomBytes(32).toString("hex"),
      DATABASE_URL: database.url,
    };
    const store = new Store(database.url);
    cleanUp(() => store.close());
    await openSession(parseSettings(env), store, { email: "ada@example.com" });

    const args = ["users.mjs", "grant", "ada@example.com", "admin", "--json"];
    const command = startProcess(
      args,
      { ...bareEnvironment(), NODE_ENV: "production", ...env },
      release.path,
    );
    expect(await command.exited, command.output()).toBe(0);
    expect(JSON.parse(command.output()).grantedRoles).toEqual(["admin"]);
  });
}

const plainSettings = () => ({
  AUTH_URL: `https://app.example.test${BASE_PATH}`,
  AUTH_SECRET: randomBytes(32).toString("hex"),
});

test("the manual's recipe hands the store's pool to attachDatabasePool", async ({ cleanUp }) => {
  const postgres = await startPostgres();
  cleanUp(postgres.remove);
  const env = { ...plainSettings(), DATABASE_URL: postgres.url };
  const server = await startRelease(await freePort(), env);
  cleanUp(() => server.kill());
  await expect.poll(server.output).toContain("The pool is attached");
});

test("run in place, the standalone server keeps its store in the project, and a clean stop leaves one whole file", async ({
  cleanUp,
}) => {
  const standalone = join(project, ".next/standalone");
  rmSync(join(project, ".data"), { recursive: true });
  const server = await startRelease(await freePort(), plainSettings(), standalone);
  cleanUp(() => server.kill());
  await server.kill("SIGTERM");
  expect(existsSync(join(standalone, ".data"))).toBe(false);

  // As a backup would, and to where an older version kept its store.
  mkdirSync(join(standalone, ".data"));
  const copy = join(standalone, ".data/foyer.db");
  copyFileSync(join(project, ".data/foyer.db"), copy);
  const db = connectTo(`file:${copy}`);
  expect(await appliedMigrations(db).finally(() => db.destroy())).toContain("001-accounts");

  const build = startProcess(
    ["node_modules/next/dist/bin/next", "build"],
    bareEnvironment(),
    project,
  );
  expect(await build.exited).toBe(1);
  expect(build.output()).toContain("This build would delete the database");
  expect(existsSync(copy)).toBe(true);
});

test("SIGTERM ends a keep-alive connection that is never idle, and fails none of its requests", async ({
  cleanUp,
}) => {
  const port = await freePort();
  const server = await startRelease(port, plainSettings());
  cleanUp(() => server.kill());
  const socket = connect(port, "127.0.0.1").setEncoding("utf8");
  const [head, end] = [`GET ${BASE_PATH}/api/health HTTP/1.1\r\n`, "Host: localhost\r\n\r\n"];
  let answers = "";
  socket
    .on("error", () => {})
    .on("data", (text) => {
      answers += text;
    });
  // The next request has always begun.
  socket.write(head);
  const busy = setInterval(() => socket.write(end + head), 100);
  cleanUp(() => clearInterval(busy));
  await expect.poll(() => answers).toContain("200 OK");

  await server.kill("SIGTERM");
  expect(await server.exited).toBe(143);
  expect(answers).toMatch(/connection: close/i);
  expect(new Set(answers.match(/HTTP\/1\.1 \d+/g))).toEqual(new Set(["HTTP/1.1 200"]));
  expect(server.output()).not.toContain("requests unfinished");
});

test("a request that never ends does not keep the server from stopping", async ({ cleanUp }) => {
  const port = await freePort();
  const server = await startRelease(port, plainSettings());
  cleanUp(() => server.kill());
  const socket = connect(port, "127.0.0.1").on("error", () => {});
  const head = `GET ${BASE_PATH}/api/health HTTP/1.1\r\nHost: localhost\r\n`;
  socket.write(`${head}\r\n${head}`);
  await once(socket, "data");
  const trickle = setInterval(() => socket.write("More: 1\r\n"), 500);
  cleanUp(() => clearInterval(trickle));

  await server.kill("SIGTERM");
  expect(server.output()).toContain("stopping with requests unfinished");
});

test("SIGTERM to npm start stops the server too", async ({ cleanUp }) => {
  test.skip(process.platform === "win32", "Windows has no signals");
  const port = await freePort();
  const npm = spawn("npm", ["start", "--", "--hostname", "127.0.0.1", "--port", String(port)], {
    cwd: project,
    env: {
      ...bareEnvironment(),
      ...plainSettings(),
      BASE_PATH,
      npm_config_update_notifier: "false",
    },
    stdio: "ignore",
    // A group of its own, so that an orphan can be ended.
    detached: true,
  });
  const answers = () =>
    fetch(`http://127.0.0.1:${port}${BASE_PATH}/api/health`).then(
      ({ ok }) => ok,
      () => false,
    );
  cleanUp(async () => (await answers()) && process.kill(-npm.pid, "SIGKILL"));
  await expect.poll(answers, { timeout: 60_000 }).toBe(true);

  npm.kill("SIGTERM");
  await expect.poll(answers, { timeout: 20_000 }).toBe(false);
});
