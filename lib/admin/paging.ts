import { type SelectQueryBuilder, sql } from "kysely";
import type { Tables } from "../store/schema";

export const PAGE_SIZE = 25;

export interface Page<Item> {
  items: Item[];
  /** Pass it as `after` for the next page. Absent on the last. */
  next?: string;
}

/** The newest first. By position and not by offset, so that a late page is as quick as the first. */
export async function pageOf<
  Table extends keyof Tables,
  Row extends { id: string; created_at: number },
>(query: SelectQueryBuilder<Tables, Table, Row>, after = ""): Promise<Page<Row>> {
  const [, time = Number.MAX_SAFE_INTEGER, id = ""] = /^(\d{1,15})\.([\w-]+)$/.exec(after) ?? [];
  const rows = await query
    .where(sql<boolean>`(created_at, id) < (${Number(time)}, ${id})`)
    .orderBy(sql`created_at desc, id desc`)
    .limit(PAGE_SIZE + 1)
    .execute();
  const last = rows.length > PAGE_SIZE ? rows[PAGE_SIZE - 1] : undefined;
  return { items: rows.slice(0, PAGE_SIZE), next: last && `${last.created_at}.${last.id}` };
}
