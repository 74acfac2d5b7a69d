import { readFileSync } from "node:fs";
import { at, isObject, parseJson } from "../protocol/json";

/** Each brings a copy of SQLite. Prisma's client had one built in before version 7. */
const LIBRARIES = [
  "@libsql/client",
  "@prisma/adapter-better-sqlite3",
  "@prisma/adapter-libsql",
  "@prisma/client",
  "@tursodatabase/database",
  "better-sqlite3",
  "libsql",
  "sqlite3",
];

/** Names the packages of this project that could open the store's file in the app's own process. */
export function secondSqliteWarning(url: string): { cause: string; fix: string } | undefined {
  if (!url.startsWith("file:")) return undefined;
  const manifest = readManifest();
  const namesIn = (list: string): string[] => {
    const packages = at(manifest, list);
    return isObject(packages) ? Object.keys(packages) : [];
  };
  const [always, forDevelopment] = [namesIn("dependencies"), namesIn("devDependencies")];
  // drizzle-kit needs a driver, but runs in a process of its own, where locks work.
  const hasKit = [...always, ...forDevelopment].includes("drizzle-kit");
  const listed = [...always, ...namesIn("optionalDependencies"), ...(hasKit ? [] : forDevelopment)];
  const found = LIBRARIES.filter((name) => listed.includes(name));
  if (found.length === 0) return undefined;
  return {
    cause: `A second SQLite library (${found.join(", ")}) must not open the database's file. In one process, each overwrites the other's commits, which can undo a sign-out`,
    fix: "Run Drizzle through shareSqlite(), give the other library a file of its own, or use PostgreSQL. docs/orms.md has the recipes",
  };
}

function readManifest(): unknown {
  try {
    return parseJson(readFileSync(/* turbopackIgnore: true */ "package.json", "utf8").trim());
  } catch {
    return undefined;
  }
}
