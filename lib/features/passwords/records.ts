import { deleteRows, findRow } from "../../store/rows";
import type { Db, PasswordRow } from "../../store/schema";

export function findPassword(db: Db, userId: string): Promise<PasswordRow | undefined> {
  return findRow(db, "foyer_passwords", { user_id: userId });
}

/** False if there was none. */
export function deletePassword(
  db: Db,
  userId: string,
  only: Partial<PasswordRow> = {},
): Promise<boolean> {
  return deleteRows(db, "foyer_passwords", { user_id: userId, ...only });
}
