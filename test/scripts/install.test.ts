import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, test } from "vitest";
import { json, newFolder, stubPackageManagers } from "../support/update";

const MANIFEST = { dependencies: { jose: "^6.10.0" }, devDependencies: { own: "file:../own" } };
const LOCK = json({ packages: { "": {}, "node_modules/jose": { version: "6.10.0" } } });
const installed = (version: string) => ({
  "node_modules/jose/package.json": json({ version }),
  "node_modules/own/package.json": "{}",
});

/** A clone with these files too, whose scripts are started by the package manager `by`. */
function project(files: object, by = "npm") {
  const path = newFolder();
  const clone = { ".foyer-version": "", "package.json": json(MANIFEST), "package-lock.json": LOCK };
  for (const [file, content] of Object.entries({ ...clone, ...files })) {
    mkdirSync(dirname(join(path, file)), { recursive: true });
    writeFileSync(join(path, file), content);
  }
  const { PATH, calls } = stubPackageManagers();
  const node = (...args: string[]) =>
    spawnSync(process.execPath, args, {
      cwd: path,
      env: { ...process.env, PATH, npm_config_user_agent: `${by}/1.0.0 npm/? node/?` },
      encoding: "utf8",
    });
  return {
    path,
    calls,
    node,
    install: (...flags) => node(...flags, resolve("scripts/install.mjs")),
  };
}

const [NPM, PNPM] = [
  "npm ci --include=dev --no-audit --no-fund",
  "pnpm install --no-frozen-lockfile",
];

test.for([
  ["a clone", "npm", {}, NPM],
  ["a clone", "pnpm", {}, `pnpm import\n${PNPM}`],
  ["a clone", "yarn", {}, "yarn install"],
  ["a clone", "bun", {}, "bun install"],
  ["pnpm's lock file", "npm", { "pnpm-lock.yaml": "" }, PNPM],
  ["two lock files", "bun", { "pnpm-lock.yaml": "", "bun.lockb": "" }, "bun install"],
  [
    "a packageManager field",
    "bun",
    { "bun.lock": "", "package.json": json({ ...MANIFEST, packageManager: "npm@11.0.0" }) },
    NPM,
  ],
  ["an interrupted install", "npm", installed("6.10.0"), NPM],
  ["a package that is too old", "bun", installed("6.9.0"), "bun install"],
])("with %s, a script run by %s installs in the owner's way", ([, by, files, command]) => {
  const { install, calls } = project(files, by);
  expect(install()).toMatchObject({ status: 0, stdout: "" });
  expect(calls()).toBe(`${command}\n`);
});

test.for([
  ["npm", { "node_modules/.package-lock.json": LOCK }],
  ["npm", { "pnpm-lock.yaml": "", ...installed("6.10.0") }],
  ["pnpm", installed("6.11.0")],
  ["bun", installed("6.10.0")],
])("a script run by %s leaves a finished install alone", ([by, files]) => {
  const { install, calls } = project(files, by);
  expect(install()).toMatchObject({ status: 0, stderr: "" });
  expect(calls()).toBeNull();
});

test.for([
  ["npm", "npm test, npm run doctor -- --json"],
  ["pnpm", "pnpm run test, pnpm run doctor --json"],
  ["bun", "bun run test, bun run doctor --json"],
])("advice under %s has its commands", ([by, commands]) => {
  const source = new URL("../../lib/config/package-manager.mjs", import.meta.url);
  const print = `import("${source}").then(({ scriptCommand: of }) => console.log(of("test") + ", " + of("doctor", "--json")))`;
  expect(project({}, by).node("--eval", print).stdout).toBe(`${commands}\n`);
});

test("the files that a pack leaves out come back at the first install", () => {
  const leftOut = { "package-lock.json": LOCK, ".gitignore": ".env*\n" };
  const { path, node, install } = project({ ...leftOut, "scripts/mine": "" });

  node(resolve("scripts/packed-copies.mjs"), "create");
  for (const file of Object.keys(leftOut)) rmSync(join(path, file));
  expect(install().status).toBe(0);

  for (const [file, content] of Object.entries(leftOut))
    expect(readFileSync(join(path, file), "utf8")).toBe(content);
  expect(readdirSync(join(path, "scripts"))).toEqual(["mine"]);
});

test.for([
  ["does not work from src/", { "src/lib/auth.ts": "" }, []],
  ["needs Node 20.19, or 22.12", {}, ["--no-experimental-require-module"]],
])("a project is told that Foyer %s before anything is installed", ([advice, files, flags]) => {
  const { install, calls } = project(files);
  expect(install(...flags)).toMatchObject({ status: 1, stderr: expect.stringContaining(advice) });
  expect(calls()).toBeNull();
});
