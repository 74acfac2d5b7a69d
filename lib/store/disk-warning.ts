import { resolve } from "node:path";
import type { Environment } from "../config/environment";
import { buildFolderAround, isOnSameDisk, sqlitePath } from "./sqlite/path";

/** Variables of hosts that replace a container's own disk at each deployment, and offer volumes. */
const CONTAINER_HOSTS = ["RENDER", "RAILWAY_REPLICA_ID", "FLY_APP_NAME", "KUBERNETES_SERVICE_HOST"];

/** Why a file store that works today is likely to be lost. */
export function diskWarning(
  url: string,
  env: Environment,
): { cause: string; fix: string } | undefined {
  if (!url.startsWith("file:")) return undefined;
  const given = sqlitePath(url);
  if (given === ":memory:")
    return {
      cause: "The database is in memory, so each restart deletes every user",
      fix: "Set DATABASE_URL to file:<path> or postgres://…",
    };
  const path = resolve(/* turbopackIgnore: true */ given);
  if (buildFolderAround(path))
    return {
      cause: `${path} is inside the build's output, which a build replaces`,
      fix: "Stop the server, move the file and any -wal file beside it to a folder that lasts, and set DATABASE_URL to its full path",
    };
  const host = CONTAINER_HOSTS.find((name) => env[name]);
  if (!host || !isOnSameDisk(path, "/")) return undefined;
  return {
    cause: `${path} is not on a volume, and this host (${host} is set) drops other files at each deployment`,
    fix: "Set DATABASE_URL to a file on a volume, or to postgres://…",
  };
}
