import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { devNull } from "node:os";
import { dirname, join } from "node:path";

/** The release whose update script took only what scripts/foyer-files.txt lists. */
export const RELEASE = "644e2db";
export const NO_RELEASE = `This repository's history does not include the release ${RELEASE}.`;
export const hasRelease = () =>
  spawnSync("git", ["merge-base", "--is-ancestor", RELEASE, "HEAD"]).status === 0;

export const NO_GIT_SETTINGS = { GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: "1" };

/** A new repository in `path`, with none of the developer's own git settings. */
export function newRepository(path: string) {
  const env = { ...process.env, ...NO_GIT_SETTINGS };
  const git = (...args: string[]) =>
    execFileSync("git", args, { cwd: path, env, encoding: "utf8", stdio: "pipe" });
  git("init", "--quiet", "--initial-branch=main");
  git("config", "user.name", "Example");
  git("config", "user.email", "dev@example.com");

  /** Null deletes. */
  const write = (files: Record<string, string | null>) => {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(path, name)), { recursive: true });
      if (text === null) rmSync(join(path, name), { recursive: true });
      else writeFileSync(join(path, name), text);
    }
  };
  const commit = (message: string, files = {}) => {
    write(files);
    git("add", "--all");
    git("commit", "--quiet", "--allow-empty", "-m", message);
    return git("rev-parse", "HEAD").trim();
  };
  return { path, git, write, commit };
}
