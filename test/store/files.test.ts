import {
  copyFileSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { refuseToDeleteStore } from "../../lib/config/stranded-store.mjs";
import { diskWarning } from "../../lib/store/disk-warning";
import { sqlitePath } from "../../lib/store/sqlite";
import { tempFolder } from "../../scripts/temp-folder";
import { rowsOf } from "../support/accounts";
import { startApp } from "../support/test-app";

const DEFAULT = "file:.data/foyer.db";

/** Moves into a standalone server's folder, as its server.js does. */
function enterStandalone({ isInPlace = true } = {}) {
  const [folder, home] = [tempFolder(), process.cwd()];
  onTestFinished(() => {
    process.chdir(home);
    folder.remove();
  });
  const project = realpathSync(folder.path);
  mkdirSync(join(project, ".next/standalone"), { recursive: true });
  if (isInPlace) writeFileSync(join(project, ".next/BUILD_ID"), "1");
  process.chdir(join(project, ".next/standalone"));
  return project;
}

test("a closed store's main file is whole without its -wal file", async () => {
  const site = await startApp();
  await site.signInAs();
  await site.stop();
  const path = sqlitePath(site.env.DATABASE_URL);
  copyFileSync(path, `${path}.copy`);
  const restored = await startApp({ env: { DATABASE_URL: `file:${path}.copy` } });
  expect(await rowsOf(restored, "users")).toHaveLength(1);
});

test("on Windows, a closed store has let go of its files", async () => {
  const site = await startApp();
  await site.signInAs();
  const { platform } = process;
  Object.defineProperty(process, "platform", { value: "win32" });
  await site.stop().finally(() => Object.defineProperty(process, "platform", { value: platform }));
  // SQLite removes the -wal and -shm files as its last connection really closes.
  expect(readdirSync(dirname(sqlitePath(site.env.DATABASE_URL)))).toEqual(["foyer.db"]);
});

test("in the build's own folder, a new store goes to the project", () => {
  const project = enterStandalone();
  expect(sqlitePath(DEFAULT)).toBe(join(project, ".data/foyer.db"));
  expect(resolve(sqlitePath("file:../../kept.db"))).toBe(join(project, "kept.db"));
  expect(diskWarning(DEFAULT, {})).toBeUndefined();
  expect(() => refuseToDeleteStore(project, undefined, DEFAULT)).not.toThrow();
});

test("a standalone server that was copied away keeps its store beside itself", () => {
  enterStandalone({ isInPlace: false });
  expect(sqlitePath(DEFAULT)).toBe(".data/foyer.db");
});

test("a link that leads out of the build's folder is followed", () => {
  const project = enterStandalone();
  mkdirSync(join(project, "volume"));
  symlinkSync(join(project, "volume"), ".data", "junction");
  expect(sqlitePath(DEFAULT)).toBe(".data/foyer.db");
  writeFileSync(".data/foyer.db", "");
  expect(() => refuseToDeleteStore(project)).not.toThrow();
});

test.each([undefined, "file:.data/shop.db"])(
  "with DATABASE_URL=%s, a store that is in the build's folder stays in use, and no build deletes it",
  (url) => {
    const project = enterStandalone();
    const path = (url ?? DEFAULT).slice("file:".length);
    mkdirSync(".data");
    writeFileSync(path, "");
    expect(sqlitePath(url ?? DEFAULT)).toBe(path);
    expect(diskWarning(url ?? DEFAULT, {}).cause).toContain("inside the build's output");
    expect(() => refuseToDeleteStore(project, undefined, url)).toThrow(join(project, path));
  },
);

test("a store in memory, or on a container's own disk, is warned of", () => {
  expect(diskWarning("file::memory:", {}).cause).toContain("in memory");
  expect(diskWarning("file:/foyer.db", { RENDER: "true" }).cause).toContain("not on a volume");
  expect(diskWarning("file:/foyer.db", {})).toBeUndefined();
  expect(diskWarning("postgres://db/foyer", { RENDER: "true" })).toBeUndefined();
});

test.runIf(process.platform === "linux")("a store on another mount counts as on a volume", () => {
  expect(diskWarning("file:/dev/shm/foyer.db", { RENDER: "true" })).toBeUndefined();
});
