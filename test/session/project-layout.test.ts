import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { refuseSrcFolder } from "../../lib/config/project-layout.mjs";
import { tempFolder } from "../../scripts/temp-folder";

function checkOf(entries: string[], root = "") {
  const { path, remove } = tempFolder();
  onTestFinished(remove);
  for (const entry of entries) mkdirSync(join(path, entry), { recursive: true });
  return () => refuseSrcFolder(join(path, root));
}

test("a project moved to src/ is told what to move back", () => {
  expect(checkOf(["src/app", "src/middleware.ts"])).toThrow("Move src/app, src/middleware.ts back");
  expect(checkOf(["app", "src/proxy.ts"])).toThrow("Move src/proxy.ts back");
  expect(checkOf(["src/app", "src/lib"], "src")).toThrow("Move src/lib, src/app back");
});

test("other code may be in src/, and the project's own folder may be called so", () => {
  expect(checkOf(["app", "src/components"])).not.toThrow();
  expect(checkOf(["src/app", "src/package.json"], "src")).not.toThrow();
});
