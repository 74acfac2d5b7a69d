// Type-checks the tests in test/app, as strictly as the app. Foyer's helpers in test/support have
// few annotations, and tsc cannot leave out a file that is imported, so their errors are dropped.
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { join } from "node:path";

const tsc = join(createRequire(import.meta.url).resolve("typescript/package.json"), "../bin/tsc");
const { status, stdout } = spawnSync(
  process.execPath,
  [tsc, "--project", "test/tsconfig.app.json", "--pretty", "false"],
  { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"], maxBuffer: Infinity },
);

// An error goes on over indented lines.
const errors = stdout.split(/^(?=\S)/m).filter((error) => error.trim());
const own = errors.filter((error) => !/^test\/(support|stand-in)\//.test(error));
process.stdout.write(own.join(""));
const hasCrashed = status !== 0 && errors.length === 0;
process.exitCode = own.length > 0 || hasCrashed ? 1 : 0;
