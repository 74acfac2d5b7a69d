// Takes another version of Foyer: see docs/updating.md. The update is plain JavaScript with no
// dependencies, so that a project which does not have it yet can pipe this file from git to Node.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

if (import.meta.url.endsWith("/update.mjs")) await import("./update/index.mjs");
else {
  const folder = mkdtempSync(join(tmpdir(), "foyer-"));
  try {
    const paths = [":/scripts", ":/lib/config/package-manager.mjs"];
    const restore = ["restore", "--source=refs/remotes/foyer/main", "--", ...paths];
    execFileSync("git", [`--work-tree=${folder}`, ...restore], {
      env: { ...process.env, GIT_INDEX_FILE: join(folder, "index") },
    });
    await import(pathToFileURL(join(folder, "scripts/update/index.mjs")).href);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
