import { expect } from "vitest";
import { read } from "../../support/manual";
import { json, lines, startProject } from "../../support/update";

export const LOGIN = "app/(public)/login/page.tsx";
export const HOME = "app/(public)/page.tsx";
export const DASHBOARD = "app/(protected)/dashboard/page.tsx";
export const ADMIN = "app/(protected)/admin/page.tsx";
export const STORE = "lib/store/[odd] näme.ts";

export const guard = ({
  options = "",
  paths = '"/", "/login"',
  skips = "api/auth",
  note = "",
} = {}) =>
  `import { createGuard } from "./lib/session/guard";\n\n// Paths such as "/docs/*".${note}\n\n` +
  `export const publicPaths = [${paths}];\n\nexport default createGuard({\n${options}  publicPaths,\n});\n\n` +
  `export const config = {\n  matcher: ["/((?!${skips}).*)"],\n};\n`;

export const MANIFEST = {
  name: "foyer",
  version: "1.0.0",
  dependencies: { jose: "1", next: "1", pg: "1", zod: "1" },
  devDependencies: { intl: "1", vitest: "1" },
  scripts: { dev: "1", build: "1", bench: "1", gone: "1" },
};
const NAMED = [LOGIN, HOME, DASHBOARD, ADMIN, STORE, "lib/store/gone.ts", "README.md"];
export const FIRST = {
  ...Object.fromEntries(NAMED.map((name) => [name, lines(name)])),
  ".foyer-version": read(".foyer-version").replace(/^\w+\n/m, ""),
  ".gitignore": ".env\n",
  "scripts/foyer-files.txt": "lib/store\nscripts\ntest\n:!test/app\n",
  "scripts/bench/index.ts": lines("bench"),
  "test/app/own.test.ts": lines("test"),
  "app/favicon.ico": "\0first",
  "middleware.ts": guard(),
  "tsconfig.json": lines("tsconfig"),
  "package.json": json(MANIFEST),
};

export const byOwner = (name: string) => lines(name, { 1: "the owner's" });
export const byFoyer = (name: string) => lines(name, { 10: "Foyer's" });
export const byBoth = (name: string) => lines(name, { 1: "the owner's", 10: "Foyer's" });
export const clashing = (name: string) => lines(name, { 10: "the owner's" });

/** Each side has made one commit since the first version. */
export function diverged(ownersEdits: object, foyersChanges: object, first: object = FIRST) {
  const project = startProject(first);
  project.owner.commit("Our product", ownersEdits);
  return { ...project, second: project.foyer.commit("Second", foyersChanges) };
}

export function succeeding({ status, output }) {
  expect(status, output).toBe(0);
  return output;
}

export function failing({ status, output }) {
  expect(status, output).toBe(1);
  return output;
}
