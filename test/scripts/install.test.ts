import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { tempFolder } from "../../scripts/temp-folder";

test("the files that a pack leaves out come back at the first install", () => {
  const { path, remove } = tempFolder();
  onTestFinished(remove);
  const [scripts, leftOut] = [
    ["install.mjs", "packed-copies.mjs"],
    ["package-lock.json", ".gitignore"],
  ];
  // With the packages listed as installed, nothing is fetched.
  for (const folder of ["scripts", "node_modules"]) mkdirSync(join(path, folder));
  for (const file of [...scripts.map((name) => `scripts/${name}`), ...leftOut, ".foyer-version"])
    cpSync(file, join(path, file));
  cpSync("package-lock.json", join(path, "node_modules/.package-lock.json"));
  const run = (...args) => execFileSync(process.execPath, args, { cwd: path, encoding: "utf8" });

  run("scripts/packed-copies.mjs", "create");
  for (const file of leftOut) rmSync(join(path, file));
  expect(run("scripts/install.mjs")).toBe("");

  for (const file of leftOut)
    expect(readFileSync(join(path, file), "utf8")).toBe(readFileSync(file, "utf8"));
  expect(readdirSync(join(path, "scripts")).sort()).toEqual(scripts);
});

test("a project whose lib/ was moved to src/ is told so before any script imports it", () => {
  const { path, remove } = tempFolder();
  onTestFinished(remove);
  cpSync("lib/auth.ts", join(path, "src/lib/auth.ts"));
  const { status, stderr } = spawnSync(process.execPath, [resolve("scripts/install.mjs")], {
    cwd: path,
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([1, expect.stringContaining("does not work from src/")]);
});
