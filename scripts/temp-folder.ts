import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export function tempFolder(parent: string = tmpdir()): { path: string; remove(): void } {
  const path = mkdtempSync(join(parent, "foyer-"));
  return { path, remove: () => rmSync(path, { recursive: true, force: true, maxRetries: 5 }) };
}
