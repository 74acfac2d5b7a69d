// Installs the dependencies if they are missing or out of date. Plain JavaScript, since it runs
// before anything is there to read TypeScript.
import { existsSync, readFileSync, renameSync } from "node:fs";
import { packedCopies } from "./packed-copies.mjs";

for (const [name, copy] of packedCopies) {
  if (existsSync(copy) && !existsSync(name)) renameSync(copy, name);
}

// Otherwise the next script would only fail to import lib/. withFoyer() catches the other moves.
if (existsSync("src/lib/auth.ts") && !existsSync("lib/auth.ts")) {
  console.error("Foyer does not work from src/. Move src/lib and src/app back to the top.");
  process.exit(1);
}

if (!process.features.require_module) {
  console.error(`Foyer needs Node 20.19, or 22.12 or later. This is ${process.version}.`);
  process.exit(1);
}

if (process.versions.pnp) {
  console.error(
    "Next.js needs a node_modules folder. Run: yarn config set nodeLinker node-modules && yarn install",
  );
  process.exit(1);
}

const { INSTALL, lockFileOf, packageManager, runInstall, scriptCommand } = await import(
  "../lib/config/package-manager.mjs"
);

// An early update script brings this file, but neither the pages nor anything new at the top.
if (!existsSync(".foyer-version")) {
  console.error(
    `Your update of Foyer has not brought its pages yet. Commit, then run ${scriptCommand("update")} once more.\n`,
  );
}

// A released update script cannot say this, but it ends by asking for the tests.
if (process.env.npm_lifecycle_event === "test") {
  const { GUARD_FILES, handlersAdvice } = await import("./update/routes.mjs");
  const guard = GUARD_FILES.find((name) => existsSync(name));
  const advice = guard && handlersAdvice(guard, readFileSync(guard, "utf8"));
  if (advice) console.error(`${advice}\n`);
}

const manager = packageManager();
const hasNpmLock = Boolean(lockFileOf("npm"));
const isByLock = manager === "npm" && hasNpmLock;

if (isByLock ? lacksLockedPackage() : lacksDependency()) {
  console.error(`Installing dependencies with ${manager}…`);
  // For the versions that Foyer was tested with. Bun reads npm's lock file by itself.
  if (manager === "pnpm" && hasNpmLock && !lockFileOf("pnpm")) runInstall("pnpm import");
  const command = isByLock ? INSTALL.npm.replace("install", "ci") : INSTALL[manager];
  process.exitCode = runInstall(command) ? 0 : 1;
}

function lacksLockedPackage() {
  /** @type {(path: string) => Record<string, { version?: string, optional?: boolean, devOptional?: boolean }>} */
  const packagesIn = (path) => jsonAt(path).packages ?? {};
  // npm writes this list last, so an interrupted install does not have one.
  const installed = packagesIn("node_modules/.package-lock.json");
  return Object.entries(packagesIn("package-lock.json")).some(
    ([path, { version, optional, devOptional }]) =>
      path && !optional && !devOptional && installed[path]?.version !== version,
  );
}

/** Whether a package that package.json names is missing, or older than its range allows. */
function lacksDependency() {
  const { dependencies, devDependencies } = jsonAt("package.json");
  return Object.entries({ ...dependencies, ...devDependencies }).some(([name, range]) => {
    const path = `node_modules/${name}/package.json`;
    const [, lowest = ""] = /^[\^~]?(\d+(\.\d+)*)/.exec(range) ?? [];
    const { version = "" } = jsonAt(path);
    return !existsSync(path) || version.localeCompare(lowest, "en", { numeric: true }) < 0;
  });
}

/** @param {string} path */
function jsonAt(path) {
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8").trim()) : {};
}
