import { type RawBuilder, type SelectQueryBuilder, sql } from "kysely";

export const PAGE_SIZE = 25;

export interface Page<Item> {
  items: Item[];
  /** Pass it as `after` for the next page. Absent on the last. */
  next?: string;
}

/** For a search that no index serves. SQLite ignores the case of ASCII letters alone. */
export function contains(searched: RawBuilder<unknown>, text: string): RawBuilder<boolean> {
  const pattern = `%${text.replace(/[%_!]/g, "!$&")}%`;
  return sql`lower(${searched}) like lower(${pattern}) escape '!'`;
}

/**
 * The newest first. By position and not by offset, so that a late page is as quick as the first.
 * `columns` are where the rows' `created_at` and `id` come from.
 */
export async function pageOf<
  Schema,
  Table extends keyof Schema,
  Row extends { id: string; created_at: number },
>(
  query: SelectQueryBuilder<Schema, Table, Row>,
  after = "",
  columns = ["created_at", "id"],
  size = PAGE_SIZE,
): Promise<Page<Row>> {
  const [, time = Number.MAX_SAFE_INTEGER, id = ""] = /^(\d{1,15})\.(\P{C}+)$/u.exec(after) ?? [];
  const position = columns.map((name) => sql.ref(name));
  const rows = await query
    .where(sql<boolean>`(${sql.join(position)}) < (${Number(time)}, ${id})`)
    .orderBy(sql.join(position.map((column) => sql`${column} desc`)))
    .limit(size + 1)
    .execute();
  const last = rows.length > size ? rows[size - 1] : undefined;
  return { items: rows.slice(0, size), next: last && `${last.created_at}.${last.id}` };
}
