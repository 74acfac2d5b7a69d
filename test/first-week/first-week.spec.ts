// An owner's first week with a released Foyer, and then the update to the code in this folder. Each
// test carries on from the one before.
import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { connectTo } from "../../lib/store/connect";
import { startDemos } from "../../scripts/demo";
import { freePort } from "../../scripts/loopback";
import { tempFolder } from "../../scripts/temp-folder";
import { hasRelease, NO_GIT_SETTINGS, NO_RELEASE, newRepository, RELEASE } from "../support/git";
import { read, snippetsOf } from "../support/manual";
import { bareEnvironment, startNext } from "../support/next-server";
import { copySite } from "../support/project-copy";
import { continueWith, expect, test } from "../support/site";

/** The recipes of the manual in a project, by file. Of two for one file, the first. */
function recipesIn(project: string) {
  const inPage = (name: string) => snippetsOf(join(project, "docs", name));
  const recipes = [
    ...inPage("extending.md"),
    ...inPage("users.md"),
    ...inPage("public-pages.md").filter(({ file }) => file.includes("(public)")),
  ];
  return Object.fromEntries(recipes.toReversed().map(({ file, code }) => [file, code]));
}

const LOGIN_PAGE = "app/(public)/login/page.tsx";
const withOwnParagraph = (page: string) =>
  page.replace(/^ *<LegalLinks\b/m, "      <p>Jotter is free for students.</p>\n$&");

const OWN_EDITS = {
  "README.md": "# Jotter\n",
  "app/brand.ts": `export const brand = { name: "Jotter", tagline: "Notes.", accent: { light: "#5b21b6", dark: "#c4b5fd" } };`,
  "app/links.ts": `export const navigation = [{ label: "Notes", href: "/notes" }, { label: "Settings", href: "/settings" }];
    export const legal = [{ label: "Privacy", href: "https://example.com/privacy" }];`,
  // It does without a guard, which only a project that has opted in would refuse.
  "app/api/plan/route.ts": `import { requireUser } from "@/lib/auth";
    export const GET = async () => Response.json((await requireUser()).plan);`,
  "lib/utils.ts": "export const shout = (text: string) => text.toUpperCase();",
  "app/(public)/page.tsx": `import { shout } from "@/lib/utils";
    export default () => <main><h1>{shout("Jot it down")}</h1><a href="/login">Come in</a></main>;`,
  "app/(protected)/dashboard/page.tsx": `import { requireUser } from "@/lib/auth";
    export default async () => <h1>The {(await requireUser()).plan} dashboard</h1>;`,
};

test.skip(!hasRelease(), NO_RELEASE);
test.describe.configure({ mode: "serial", timeout: 900_000 });

const steps: (() => unknown)[] = [];
let owner: ReturnType<typeof newRepository>;
let [url, env, cookies, ownFiles] = ["", {}, [], {}];
let latestOutput = "";
const ownersFile = (name: string) => read(join(owner.path, name));

/** As in the owner's terminal: with nothing of this test run's. */
async function tryNpm(...args: string[]) {
  const inherited = Object.entries(bareEnvironment()).filter(
    ([name]) =>
      !/^(PW|TEST_(WORKER|PARALLEL)|SKIP_BUILD|npm_(package|lifecycle|config_local))/.test(name),
  );
  const child = spawn(`npm ${args.join(" ")} 2>&1`, {
    cwd: owner.path,
    shell: true,
    stdio: ["ignore", "pipe", "ignore"],
    env: {
      ...Object.fromEntries(inherited),
      ...NO_GIT_SETTINGS,
      npm_config_prefer_offline: "true",
    },
  });
  latestOutput = "";
  child.stdout.setEncoding("utf8").on("data", (text) => {
    latestOutput += text;
  });
  const [code] = await once(child, "close");
  return { output: latestOutput, code };
}

async function npm(...args: string[]) {
  const { output, code } = await tryNpm(...args);
  expect(code, output).toBe(0);
  return output;
}

async function buildAndStart(cleanUp) {
  await npm("run", "build");
  const server = await startNext(Number(new URL(url).port), env, owner.path);
  cleanUp(() => server.kill());
}

test.beforeAll(async () => {
  test.setTimeout(300_000);
  const [upstream, project] = [tempFolder(), tempFolder()];
  steps.push(upstream.remove, project.remove);
  copySite("app", upstream.path);
  const foyer = newRepository(upstream.path);
  foyer.git("fetch", "--quiet", "--update-shallow", process.cwd(), "HEAD");
  foyer.git("update-ref", "HEAD", "FETCH_HEAD");
  foyer.commit("Foyer as it is in this folder");

  // The release's files and packages, without its history.
  owner = newRepository(project.path);
  foyer.git(`--work-tree=${owner.path}`, "restore", `--source=${RELEASE}`, "--overlay", ".");
  owner.commit("From the template");
  owner.git("remote", "add", "foyer", foyer.path);
  await npm("ci", "--no-audit", "--no-fund");

  url = `http://localhost:${await freePort()}`;
  const demos = await startDemos(url);
  steps.push(...demos.map((demo) => demo.stop));
  env = Object.assign(
    { AUTH_URL: url, AUTH_SECRET: randomBytes(32).toString("hex") },
    ...demos.map((demo) => demo.env),
  );
});
// A timeout alone does not say where a command stopped.
test.afterEach(() => {
  if (test.info().status === "timedOut") console.error(latestOutput);
});
test.afterAll(() => {
  for (const step of steps) step();
});

test("the released manual's recipes make a product", async ({ page, cleanUp }) => {
  ownFiles = { ...recipesIn(owner.path), ...OWN_EDITS };
  owner.commit("Our first week", {
    ...ownFiles,
    [LOGIN_PAGE]: withOwnParagraph(ownersFile(LOGIN_PAGE)),
    "scripts/bench": null,
  });
  await buildAndStart(cleanUp);

  await page.goto(`${url}/pricing`, { waitUntil: "networkidle" });
  await page.getByRole("button", { name: "Pay yearly" }).click();
  await expect(page.getByText("$120 a year")).toBeVisible();
  expect((await page.goto(url)).headers()["cache-control"]).toContain("s-maxage");
  await expect(page.getByRole("heading")).toHaveText("JOT IT DOWN");

  await page.getByRole("link", { name: "Come in" }).click();
  await expect(page).toHaveTitle(/Jotter/);
  await expect(page.getByRole("link", { name: "Privacy" })).toHaveAttribute(
    "href",
    "https://example.com/privacy",
  );
  await continueWith(page, "Demo ID", "Ada Example");
  await expect(page).toHaveURL(/error=email_domain_not_allowed/);
  await continueWith(page, "Demo Work", "ada@work.example");
  await expect(page).toHaveURL(`${url}/notes`);
  await expect(page.getByRole("navigation", { name: "Main" }).getByRole("link")).toHaveText([
    "Notes",
    "Settings",
  ]);

  await page.getByLabel("New note").fill("Buy milk");
  await page.getByRole("button", { name: "Add" }).click();
  await expect(page.getByRole("main").getByRole("listitem")).toHaveCount(2);
  const { app } = await (await page.request.get(`${url}/api/account`)).json();
  expect(app.notes.map((note) => note.text).sort()).toEqual(["Buy milk", "Your first note"]);

  const db = connectTo(`file:${join(owner.path, ".data/foyer.db")}`);
  await db
    .updateTable("users")
    .set({ plan: "pro", customer_id: "cus_hush" })
    .execute()
    .finally(() => db.destroy());
  const html = await (await page.reload()).text();
  await expect(page.getByRole("heading", { name: "Notes on the pro plan" })).toBeVisible();
  await expect(page.getByText("Hello, Ada Example")).toBeVisible();
  expect(html).toContain('\\"plan\\":\\"pro\\"');
  expect(html).not.toContain("cus_hush");
  cookies = await page.context().cookies();
});

test("the released update brings lib/, which the released pages fit, and asks for a second run", async () => {
  await npm("run", "update");
  expect(ownersFile("lib/auth.ts")).toBe(read("lib/auth.ts"));
  await npm("run", "typecheck");
  expect(await npm("run", "users", "--", "--help")).toContain("run npm run update once more");
  owner.commit("Take Foyer's core");
});

test("the second run brings the pages, and keeps the owner's edits", async () => {
  const { output, code } = await tryNpm("run", "update");
  expect(output).toMatch(/^From /m);
  const conflicts = owner
    .git("diff", "--name-only", "-z", "--diff-filter=U")
    .split("\0")
    .filter(Boolean);
  expect(code, output).toBe(conflicts.length > 0 ? 1 : 0);

  // As an owner would: Foyer's page with their paragraph again, and their own version of the rest.
  for (const file of conflicts) {
    expect(output).toContain(`${file}: `);
    expect(ownersFile(file)).toContain("<<<<<<< yours");
    expect([LOGIN_PAGE, "auth.config.ts", "db/index.ts"]).toContain(file);
    owner.write({ [file]: ownFiles[file] ?? withOwnParagraph(read(file)) });
  }
  owner.commit("Take Foyer's pages");

  // Only what the owner made differs from Foyer.
  const own = [
    ...Object.keys(ownFiles),
    LOGIN_PAGE,
    "middleware.ts",
    "package-lock.json",
    ".foyer-version",
  ];
  const differing = owner.git("diff", "--name-only", "-z", "foyer/main", "HEAD").split("\0");
  expect(
    differing.filter((file) => file && !own.includes(file) && !file.startsWith("scripts/bench/")),
  ).toEqual([]);
  expect(ownersFile("middleware.ts")).toBe(`${owner.git("show", "HEAD~:middleware.ts").trim()}\n`);
  expect(output).toContain("export const provenHandlers = true;");
  expect(existsSync(join(owner.path, "scripts/bench"))).toBe(false);
  expect(ownersFile(LOGIN_PAGE)).toBe(withOwnParagraph(read(LOGIN_PAGE)));
  for (const [file, text] of Object.entries(OWN_EDITS)) expect(ownersFile(file)).toBe(text);

  expect(await npm("run", "update")).toContain("already");
  expect(await npm("run", "users", "--", "--help")).not.toContain("once more");
  expect(owner.git("status", "--porcelain")).toBe("");
});

test("the product builds, and its store and sessions carry on", async ({ page, cleanUp }) => {
  await buildAndStart(cleanUp);
  await page.goto(`${url}/notes`);
  await expect(page).toHaveTitle(/Jotter/);
  await expect(page.getByText("Jotter is free for students.")).toBeVisible();

  await page.context().addCookies(cookies);
  await page.goto(`${url}/notes`);
  await expect(page.getByText("Buy milk")).toBeVisible();
  await page.goto(`${url}/dashboard`);
  await expect(page.getByRole("heading")).toHaveText("The pro dashboard");
  expect(await (await page.request.get(`${url}/api/plan`)).json()).toBe("pro");

  // The owner's middleware still runs for /api, and has to leave these to their handlers.
  const mcp = (method: string) => fetch(`${url}/api/mcp`, { method, redirect: "manual" });
  for (const method of ["GET", "POST", "DELETE"])
    expect(await (await mcp(method)).json(), method).toMatchObject({ error: "feature_off" });
  expect((await mcp("OPTIONS")).status).toBe(204);
});

test("npm test still passes, with the owner's tests in it, and catches a page that forgets to check", async () => {
  expect(await npm("test")).toContain("the notes page names the user's plan");

  owner.write({ "app/(protected)/forgetful/page.tsx": "export default () => <p>A secret</p>;" });
  await expect(npm("run", "test:app")).rejects.toThrow(/forgetful.*let in/s);
});

test("the recipes of today's manual fit the product too, and change none of Foyer's files", async () => {
  owner.git("clean", "--force", "-d", "--quiet");
  owner.commit("Follow today's manual", recipesIn("."));
  const foyers = read("scripts/foyer-files.txt").trim().split("\n");
  expect(owner.git("diff", "--name-only", "HEAD~", "--", ...foyers)).toBe("");
  expect(await npm("run", "test:app")).toContain("the notes page names the user's plan");
});
