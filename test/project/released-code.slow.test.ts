// An owner may keep any file of a release, so each must still compile beside today's lib/.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { tempFolder } from "../../scripts/temp-folder";
import { hasRelease, NO_RELEASE, RELEASE } from "../support/git";
import { LIB_PARTS } from "../support/layers";

const OWNERS_FILES =
  /^(app|db|auth\.config\.ts|instrumentation\.ts|middleware\.ts|next\.config\.mjs)$/;

function copyOwnersFiles(commit: string, to: string) {
  const names = execFileSync("git", ["ls-tree", "--name-only", commit], { encoding: "utf8" })
    .split("\n")
    .filter((name) => OWNERS_FILES.test(name));
  const input = execFileSync("git", ["archive", commit, ...names], { maxBuffer: 2 ** 28 });
  execFileSync("tar", ["-x", "-C", to], { input });
}

describe.for(["36ab30b", RELEASE, "e9fae1c"])("the pages and root files of %s", (release) => {
  test.for([
    ["in place of today's", []],
    ["laid over today's, with today's shared components", ["app", "db"]],
  ])("pass the type check %s", ([, todays], { skip }) => {
    skip(!hasRelease(), NO_RELEASE);
    const { path, remove } = tempFolder();
    onTestFinished(remove);
    const lib = LIB_PARTS.map((layer) => `lib/${layer}`);
    for (const name of [...lib, ...todays, "tsconfig.json", "package.json"])
      cpSync(name, join(path, name), { recursive: true });
    copyOwnersFiles(release, path);
    if (todays.length > 0)
      cpSync("app/_components", join(path, "app/_components"), { recursive: true });
    symlinkSync(resolve("node_modules"), join(path, "node_modules"), "junction");
    writeFileSync(join(path, "next-env.d.ts"), '/// <reference types="next" />');

    const { status, stdout } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc"], {
      cwd: path,
      encoding: "utf8",
    });
    expect(stdout).toBe("");
    expect(status).toBe(0);
  });
});
