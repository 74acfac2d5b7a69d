import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { onTestFinished } from "vitest";
import { tempFolder } from "../../scripts/temp-folder";

export const SKIPS_API = '"/((?!api/|_next/static/).*)"';

export const middlewareWith = ({
  options = "{ publicSite: true, publicPaths: [] }",
  matcher = SKIPS_API,
  flag = "true" as string | null,
  more = "",
} = {}) => `import { createGuard } from "./lib/session/guard";
  export default createGuard(${options});
  export const config = { matcher: [${matcher}] };
  ${flag ? `export const provenHandlers = ${flag};` : ""} ${more}`;

/** A folder with Foyer's lib/, a middleware that skips /api, and these files. */
export function guardedProject(files: object) {
  const { path, remove } = tempFolder();
  onTestFinished(remove);
  symlinkSync(resolve("lib"), join(path, "lib"), "junction");
  const tsconfig = '{ /* A comment. */ "compilerOptions": { "paths": { "@/*": ["./*"] } } }';
  const all = { "tsconfig.json": tsconfig, "middleware.ts": middlewareWith(), ...files };
  for (const [file, content] of Object.entries(all)) {
    mkdirSync(dirname(join(path, file)), { recursive: true });
    writeFileSync(join(path, file), content);
  }
  return path;
}
