import { existsSync } from "node:fs";
import type { Environment } from "../../lib/config/environment";
import type { AuthConfig } from "../../lib/runtime/auth-config";
import { describe } from "../../lib/runtime/failures";
import { connectTo } from "../../lib/store";
import { appliedMigrations } from "../../lib/store/migrate";
import type { Db } from "../../lib/store/schema";
import { sqlitePath } from "../../lib/store/sqlite";
import { type Finding, note, warning } from "./findings";
import { checkIssuers } from "./issuers";

/** Looks at who is in a store that is known to open. Only reads. */
export async function checkIdentities(
  url: string,
  env: Environment,
  config: AuthConfig,
  isProduction: boolean,
): Promise<Finding[]> {
  if (url.startsWith("file:") && !existsSync(sqlitePath(url))) return [];
  const db = connectTo(url);
  try {
    if ((await appliedMigrations(db)).length === 0) return [];
    const demos = isProduction ? await checkDemoUsers(db) : [];
    return [...demos, ...(await checkIssuers(db, env, config))];
  } catch (error) {
    return [note(`The stored issuers could not be read: ${describe(error)}`)];
  } finally {
    await db.destroy().catch(() => {});
  }
}

async function checkDemoUsers(db: Db): Promise<Finding[]> {
  const identity = await db
    .selectFrom("identities")
    .select("id")
    .where("issuer", "in", ["demo:demo", "demo:demo-work"])
    .limit(1)
    .executeTakeFirst();
  if (!identity) return [];
  return [
    warning(
      "The store has users of the demo providers, so development uses it too",
      "Give production a DATABASE_URL of its own",
    ),
  ];
}
