import { type RawBuilder, type SqlBool, sql } from "kysely";
import { emailKey } from "../mail/email-key";
import type { Db, DialectName } from "../store/schema";

/** For each key, so that a search for "a" reads no more than one for a whole name. */
const MAX_MATCHES = 200;
/** For each key, how many users a search `among` some looks at, since all of them may be others. */
const MAX_CANDIDATES = 2000;

const NAME = "coalesce(custom_name, name)";
const afterLast = (mark: string, text: string): string =>
  `substr(${text}, length(rtrim(${text}, replace(${text}, '${mark}', ''))) + 1)`;
/** Each has an index, which a query uses only if it spells the key just as the migration does. */
const KEYS = ["email", afterLast("@", "email"), NAME, afterLast(" ", NAME)];

/**
 * The users whose email address, its domain, name or last name starts with `text`, or who have it as
 * an id. A search `among` some users goes only by what their profiles show.
 */
export async function searchUsers(
  db: Db,
  dialect: DialectName,
  text: string,
  among?: (userId: RawBuilder<unknown>) => RawBuilder<SqlBool>,
): Promise<{ ids: string[]; isPartial: boolean }> {
  const lower = text.toLowerCase().replace(/^@/, "");
  // SQLite's lower() knows only ASCII, so "émile" has to be looked up as "Émile" too.
  const capitalised = lower.replace(/(?<=^|[ -])\P{ASCII}/gu, (letter) => letter.toUpperCase());
  const starts = new Set([
    lower,
    capitalised,
    emailKey(lower),
    text.replace(/[A-Z]/g, (letter) => letter.toLowerCase()),
  ]);

  const limit = among ? MAX_CANDIDATES : MAX_MATCHES;
  const lookups = KEYS.flatMap((spelling) => {
    const key = sql.raw<string>(
      `lower(${spelling})${dialect === "postgres" ? ' collate "C"' : ""}`,
    );
    return [...starts].map((start) =>
      db
        .selectFrom("users")
        .select(["id", (among?.(sql.ref("users.id")) ?? sql<SqlBool>`true`).as("is_among")])
        .where(key, ">=", start)
        .where(key, "<", `${start}\u{10FFFF}`)
        .orderBy(key)
        .limit(limit),
    );
  });
  const linked = db
    .selectFrom("identities")
    .select(["user_id as id", sql<SqlBool>`true`.as("is_among")])
    .where("verified_email", "=", emailKey(lower))
    .limit(MAX_MATCHES);

  const ids = [text];
  let isPartial = false;
  for (const lookup of among ? lookups : [...lookups, linked]) {
    const rows = await lookup.execute();
    const matches = rows.filter((row) => row.is_among);
    ids.push(...matches.slice(0, MAX_MATCHES).map(({ id }) => id));
    isPartial ||= rows.length === limit || matches.length > MAX_MATCHES;
  }
  return { ids: [...new Set(ids)], isPartial };
}
