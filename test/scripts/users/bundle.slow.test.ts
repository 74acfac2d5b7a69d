import { execFile } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { bareEnvironment, startProcess } from "../../support/next-server";
import { startApp, testDatabase } from "../../support/test-app";
import { fileWith, scratchFolder } from "../../support/users-command";

test("the container's users.mjs migrates, imports, signs out, backs up and copies with no package but SQLite's", async () => {
  const site = await startApp();
  const folder = scratchFolder();
  await promisify(execFile)(process.execPath, [
    "scripts/users/bundle.mjs",
    join(folder, "users.mjs"),
  ]);
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(
    resolve("node_modules/@photostructure"),
    join(folder, "node_modules/@photostructure"),
    "junction",
  );
  async function users(...args) {
    const env = { ...bareEnvironment(), NODE_ENV: "production", ...site.env };
    const command = startProcess(["users.mjs", ...args, "--json"], env, folder);
    expect(await command.exited, command.output()).toBe(0);
    return JSON.parse(command.output());
  }

  expect((await users("migrate")).applied).toContain("001-accounts");
  expect(await users("sign-out-everyone", "--tokens")).toEqual({ sessions: true, tokens: true });
  expect((await users("import", fileWith("email\nada@example.com"))).added).toEqual({ users: 1 });
  expect((await users("backup", "copy.db")).users).toBe(1);
  expect((await users("copy-to", await testDatabase("postgres"))).tables.users).toBe(1);
});
