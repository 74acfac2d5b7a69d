import { sql } from "kysely";
import { SettingsError } from "../config/settings";
import { isOutage } from "../store/outage";
import type { Db, UserFields } from "../store/schema";

/** Each of the developer's fields, and how far it may go. */
export type UserFieldList = Record<keyof UserFields, "server" | "browser">;

/** The members of a user, our columns in `users`, and the prefix of those that we may add. */
const OURS =
  /^(id|name|email|emailVerified|picture|roles|impersonator|email_verified|custom_name|profile_identity_id|created_at|foyer_.*)$/;

export function checkUserFields(fields: Record<string, string> = {}): void {
  const problems = Object.entries(fields).flatMap(([name, reach]) => {
    const field = `userFields.${name} in auth.config.ts`;
    if (OURS.test(name)) return `${field} has a name that Foyer uses. Choose another`;
    if (!/^[a-zA-Z]\w{0,49}$/.test(name))
      return `${field} must be a column's name: up to 50 letters, digits and underscores`;
    return reach === "server" || reach === "browser"
      ? []
      : `${field} must be "server" or "browser"`;
  });
  if (problems.length > 0) throw new SettingsError(problems);
}

/** Without its column, a field would fail every session check. */
export async function checkColumns(db: Db, fields: object = {}): Promise<void> {
  for (const name of Object.keys(fields)) {
    await sql`select ${sql.id("users", name)} from users limit 0`.execute(db).catch((error) => {
      if (isOutage(error)) throw error;
      throw new SettingsError([
        `userFields.${name} in auth.config.ts is not a column of users. Add it with a migration in db/`,
      ]);
    });
  }
}

/**
 * A "server" field can be read by its name, but is not among the user's keys. So JSON, a spread
 * and the props of a client component all leave it out. React refuses the plainer ways to hide a
 * member: a prototype, or a property that is not enumerable.
 */
export function withUserFields<User extends object>(
  user: User,
  read: (name: string) => unknown,
  fields: Record<string, string> = {},
): User & UserFields {
  const hidden = new Map<string | symbol, unknown>();
  for (const [name, reach] of Object.entries(fields)) {
    const value = read(name);
    // JSON has no bigint, and one would fail /api/me and the data download.
    const sendable = typeof value === "bigint" ? String(value) : value;
    if (reach === "browser") Object.assign(user, { [name]: sendable });
    else hidden.set(name, value);
  }
  const get = (target: User, name: string | symbol): unknown =>
    hidden.has(name) ? hidden.get(name) : Reflect.get(target, name);
  return (hidden.size > 0 ? new Proxy(user, { get }) : user) as User & UserFields;
}
