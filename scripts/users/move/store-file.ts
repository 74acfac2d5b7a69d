import { resolve } from "node:path";
import { sqlitePath } from "../../../lib/store/sqlite";

/** `otherwise` is what to say if the store is PostgreSQL. */
export function storeFile(databaseUrl: string, otherwise: string): string {
  if (!databaseUrl.startsWith("file:")) throw new Error(otherwise);
  return resolve(sqlitePath(databaseUrl));
}

/** Whether any other connection has the file open, as a running app does even while it is idle. */
export async function isInUse(path: string): Promise<boolean> {
  const { DatabaseSync } = await import("@photostructure/sqlite");
  const probe = new DatabaseSync(path, { timeout: 0 });
  try {
    probe.exec("pragma locking_mode = exclusive; begin exclusive; rollback");
    return false;
  } catch (error) {
    return error instanceof Error && error.message.includes("database is locked");
  } finally {
    probe.close();
  }
}
