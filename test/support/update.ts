import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { onTestFinished } from "vitest";
import { LOCK_FILES } from "../../lib/config/package-manager.mjs";
import { tempFolder } from "../../scripts/temp-folder";
import { NO_GIT_SETTINGS, newRepository } from "./git";

/** Twelve lines that no other file has, some of them replaced. */
export const lines = (name: string, replaced: Record<number, string> = {}) =>
  Array.from({ length: 12 }, (_, index) => `${replaced[index] ?? `${name} line ${index}`}\n`).join(
    "",
  );

export const json = (value: object) => `${JSON.stringify(value, null, 2)}\n`;

const textAt = (path: string) => (existsSync(path) ? readFileSync(path, "utf8") : null);

export function newFolder() {
  const { path, remove } = tempFolder();
  onTestFinished(remove);
  return path;
}

/** Each package manager only notes its command, and changes its lock file unless that is npm's. */
export function stubPackageManagers() {
  const bin = newFolder();
  const calls = join(bin, "calls");
  for (const [name, [lock]] of Object.entries(LOCK_FILES)) {
    const write = name === "npm" ? "" : `echo new >> ${lock}\n`;
    const script = `#!/bin/sh\necho ${name} "$@" >> "${calls}"\n${write}exit \${INSTALL_STATUS:-0}\n`;
    writeFileSync(join(bin, name), script, { mode: 0o755 });
    writeFileSync(join(bin, `${name}.cmd`), `@>>"${calls}" echo ${name} %*\r\n`);
  }
  return {
    PATH: bin + delimiter + process.env.PATH,
    /** Null if there was none. */
    calls: () => textAt(calls)?.replaceAll("\r", "") ?? null,
  };
}

/** Foyer's repository with one commit, and an owner's made from it as a template. */
export function startProject(files: object, template = files) {
  const [foyer, owner] = [newRepository(newFolder()), newRepository(newFolder())];
  const first = foyer.commit("First", files);
  owner.commit("From the template", template);
  owner.git("remote", "add", "foyer", foyer.path);

  // The made-up packages of these projects cannot be installed.
  const managers = stubPackageManagers();

  const node = (args: string[], { env = {}, input = "" } = {}) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd: owner.path,
      input,
      env: { PATH: managers.PATH, ...NO_GIT_SETTINGS, ...env },
      encoding: "utf8",
    });
    return { status, output: stdout + stderr };
  };
  return {
    foyer,
    owner,
    first,
    node,
    update: (...args: string[]) => node([resolve("scripts/update.mjs"), ...args]),
    /** Null if there is no such file. */
    file: (name: string) => textAt(join(owner.path, name)),
    installs: managers.calls,
    status: () => owner.git("status", "--porcelain"),
    unmerged: () =>
      owner.git("diff", "--name-only", "-z", "--diff-filter=U").split("\0").filter(Boolean),
  };
}
