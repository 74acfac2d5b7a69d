import { existsSync, realpathSync } from "node:fs";
import { relative, resolve, sep } from "node:path";

/**
 * A build deletes the standalone server's folder, and an older Foyer put its store there.
 * @type {(root: string, distDir?: string, databaseUrl?: string) => void}
 */
export function refuseToDeleteStore(root, distDir = ".next", databaseUrl = "") {
  const standalone = resolve(root, distDir, "standalone");
  const given = /^file:(?:\/\/)?(.+)/.exec(databaseUrl.trim())?.[1];
  for (const path of [".data/foyer.db", ...(given ? [given] : [])]) {
    const file = resolve(standalone, path);
    if (!existsSync(standalone) || !existsSync(file)) continue;
    if (!realpathSync(file).startsWith(realpathSync(standalone) + sep)) continue;
    throw new Error(
      `This build would delete the database at ${file}, with all of its users. Stop the server, and move that file and any -wal file beside it to ${resolve(root, relative(standalone, file))}, or to another path that you set in DATABASE_URL.`,
    );
  }
}
