import { chmodSync, readdirSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { startPostgres } from "../../scripts/postgres";
import { tempFolder } from "../../scripts/temp-folder";

function stubTmpdir(mode: number) {
  const { path, remove } = tempFolder();
  onTestFinished(remove);
  chmodSync(path, mode);
  for (const name of ["TMPDIR", "TEMP"]) vi.stubEnv(name, path);
  return path;
}

// Whoever gives the tests a database may have no binaries to start one from.
const given = Boolean(process.env.TEST_DATABASE_URL);

test.skipIf(given)("a server that fails to start leaves no folder behind", async () => {
  const folder = stubTmpdir(0o755);
  vi.stubEnv("PGDATESTYLE", "nonsense");

  await expect(startPostgres()).rejects.toThrow("DateStyle");
  expect(readdirSync(folder)).toEqual([]);
});

test.skipIf(given || process.getuid?.() !== 0)("root is told of a private TMPDIR", async () => {
  const folder = stubTmpdir(0o700);

  await expect(startPostgres()).rejects.toThrow(`cannot run programs in ${folder}. Set TMPDIR`);
  expect(readdirSync(folder)).toEqual([]);
});
