import { accessSync, constants, existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { checkColumns } from "../../lib/accounts/user-fields";
import { SettingsError } from "../../lib/config/settings";
import { describe } from "../../lib/runtime/failures";
import { FILE_ADVICE, storeAdvice } from "../../lib/store/advice";
import { connectTo } from "../../lib/store/connect";
import {
  appliedMigrations,
  NewerStoreError,
  pendingMigrations,
  withAppMigrations,
} from "../../lib/store/migrate";
import { migrations as foyerMigrations } from "../../lib/store/migrations";
import { checkCanMigrate, StoreSetupError } from "../../lib/store/obstacles";
import { parsePostgresUrl } from "../../lib/store/postgres/url";
import type { Db, Migration } from "../../lib/store/schema";
import { nearestExisting, sqlitePath } from "../../lib/store/sqlite/path";
import { type Finding, note, ok, problem, problemFrom } from "./findings";
import { checkPlacement, checkTableRights, checkWritable } from "./postgres";

type Migrations = Record<string, Migration>;

/** Only reads. The app's own Store would create and migrate what it opens. */
export async function checkStore(
  url: string,
  isOffline: boolean,
  owners?: Migrations,
  userFields?: object,
): Promise<Finding> {
  const path = url.startsWith("file:") ? resolve(sqlitePath(url)) : undefined;
  if (!path && isOffline) return note("PostgreSQL was not contacted");

  const name = path ?? "PostgreSQL";
  const db = connectTo(url);
  try {
    if (path && !isUsableFile(path)) return ok(`${path} will be created when the app starts`);
    const all = withAppMigrations(foyerMigrations, owners);
    const pending = pendingMigrations(await appliedMigrations(db), all).map(([one]) => one);
    if (pending.length === 0) await checkColumns(db, userFields);
    else if (path) await checkCanMigrate(db, "sqlite", pending);
    const finding = path ? undefined : await checkPostgres(db, url, pending);
    return (
      finding ??
      ok(
        pending.length > 0
          ? `${name} opens, and the app will apply ${pending.join(", ")} when it starts`
          : `${name} is up to date`,
      )
    );
  } catch (error) {
    return explain(name, error, Boolean(path));
  } finally {
    await db.destroy().catch(() => {});
  }
}

/** False if there is none yet. Throws if the app could not write there. */
function isUsableFile(path: string): boolean {
  // SQLite also writes files beside its own. The "/." fails where a file stands for a folder.
  accessSync(`${nearestExisting(dirname(path))}/.`, constants.W_OK);
  for (const file of [path, `${path}-wal`, `${path}-shm`].filter(existsSync))
    accessSync(file, constants.R_OK | constants.W_OK);
  return existsSync(path);
}

async function checkPostgres(db: Db, url: string, pending: string[]): Promise<Finding | undefined> {
  const { schema } = parsePostgresUrl(url);
  const readOnly = await checkWritable(db);
  if (readOnly) return readOnly;
  if (pending.length > 0) await checkCanMigrate(db, "postgres", pending, schema);
  const ours = pending.filter((name) => Object.hasOwn(foyerMigrations, name));
  return (await checkTableRights(db, ours.length > 0)) ?? (await checkPlacement(db, schema));
}

function explain(name: string, error: unknown, isFile: boolean): Finding {
  if (error instanceof StoreSetupError) return problem(error.fault, error.fix);
  if (error instanceof SettingsError) return problemFrom(error.problems.join(" "));
  if (error instanceof NewerStoreError)
    return problem(
      `${name} was written by a newer version of this app (it has ${error.unknown.join(", ")})`,
      "Run that version, or point DATABASE_URL elsewhere",
    );
  const cause = describe(error);
  return problem(
    `${name} cannot be used: ${cause}`,
    isFile
      ? FILE_ADVICE
      : (storeAdvice(cause) ??
          "Check that the server is running, and the host, user, password and database in DATABASE_URL"),
  );
}
