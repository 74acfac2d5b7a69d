import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { LOCK_FILES } from "../../lib/config/package-manager.mjs";
import { bareEnvironment, NEXT_BIN } from "./next-server";
import { copySite, projectEntries, type SiteKind } from "./project-copy";

/** Inside the project, so that a build finds its node_modules. */
const BUILDS = resolve(".test-builds");
/** With no lock file of its own, a copy has the project as its root. */
const LOCKS = [...Object.values(LOCK_FILES).flat(), "pnpm-workspace.yaml"];
const NOT_BUILT = /^(test|scripts|docs|\..*|.*\.md|(vitest|playwright)\.config\.ts)$/;

const builtEntries = () =>
  projectEntries().filter((name) => !NOT_BUILT.test(name) && !LOCKS.includes(name));

/** The folder of a production build of today's source. One worker builds, and the others wait. */
export async function built(kind: SiteKind) {
  const folder = join(BUILDS, kind);
  const stamp = join(folder, "stamp");
  const entries = builtEntries();
  const digest = digestOf([
    ...entries,
    ...LOCKS.filter((name) => existsSync(name)),
    "test/stand-in",
    "docs/common-tasks.md",
  ]);
  const isCurrent = () =>
    existsSync(stamp) && (process.env.SKIP_BUILD || readFileSync(stamp, "utf8") === digest);

  // Workers share their parent, so a run that was killed leaves no lock for the next.
  const lock = join(BUILDS, `${kind}.${process.ppid}.lock`);
  mkdirSync(BUILDS, { recursive: true });
  while (!isCurrent()) {
    if (!takeLock(lock)) {
      await sleep(200);
      continue;
    }
    try {
      if (!isCurrent()) build(kind, folder, entries);
      writeFileSync(stamp, digest);
    } finally {
      rmSync(lock);
    }
  }
  return folder;
}

/** The folder of a new production build of Foyer's site, with these files added or replaced. */
export function buildWith(name: string, files: Record<string, string>) {
  const folder = join(BUILDS, name);
  build("foyer", folder, builtEntries(), files);
  return folder;
}

function build(kind: SiteKind, folder: string, entries: string[], files = {}) {
  mkdirSync(folder, { recursive: true });
  for (const name of readdirSync(folder)) {
    if (name !== ".next") rmSync(join(folder, name), { recursive: true });
  }
  copySite(kind, folder, entries);
  for (const [file, content] of Object.entries<string>(files)) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), content);
  }
  // With no settings at all: a build must need no secret, store or provider.
  const { status, stdout, stderr } = spawnSync(process.execPath, [NEXT_BIN, "build"], {
    cwd: folder,
    env: bareEnvironment(),
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`The build failed:\n${stdout}${stderr}`);
}

function takeLock(path: string) {
  try {
    writeFileSync(path, "", { flag: "wx" });
    return true;
  } catch (error) {
    if (error.code === "EEXIST") return false;
    throw error;
  }
}

function digestOf(entries: string[]) {
  const hash = createHash("sha256");
  const add = (path: string) => {
    if (statSync(path).isFile()) hash.update(path).update(readFileSync(path));
    else for (const name of readdirSync(path).sort()) add(join(path, name));
  };
  entries.forEach(add);
  return hash.digest("hex");
}
