// Installs the dependencies if they are missing or out of date. Plain JavaScript, since it runs
// before anything is there to read TypeScript.
import { spawnSync } from "node:child_process";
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

// An early update script brings this file, but neither the pages nor anything new at the top.
if (!existsSync(".foyer-version")) {
  console.error(
    "Your update of Foyer has not brought its pages yet. Commit, then run npm run update once more.\n",
  );
}

/** @type {(path: string) => Record<string, { version?: string, optional?: boolean, devOptional?: boolean }>} */
const packagesIn = (path) =>
  existsSync(path) ? JSON.parse(readFileSync(path, "utf8")).packages : {};

const wanted = Object.entries(packagesIn("package-lock.json"));
// npm writes this list last, so an interrupted install does not have one.
const installed = packagesIn("node_modules/.package-lock.json");
const isMissing = wanted.some(
  ([path, { version, optional, devOptional }]) =>
    path && !optional && !devOptional && installed[path]?.version !== version,
);

if (isMissing || !existsSync("node_modules")) {
  // On stderr, so that a command which prints JSON still does.
  console.error("Installing dependencies…");
  const command = `npm ${wanted.length > 0 ? "ci" : "install"} --include=dev --no-audit --no-fund`;
  // Through a shell, since npm is a batch file on Windows.
  process.exitCode = spawnSync(command, { shell: true, stdio: ["inherit", 2, 2] }).status ?? 1;
}
