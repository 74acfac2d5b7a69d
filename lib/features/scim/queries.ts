// What a request's query asks for: which resources, which page of them, and which attributes.
import { type RawBuilder, sql } from "kysely";
import type { JsonObject } from "../../protocol/json";
import type { Db, Tables } from "../../store/schema";
import { invalid } from "./errors";
import { type Condition, parseFilter, unsupportedFilter } from "./filter";
import { DEFAULT_PAGE_SIZE, MAX_FILTER_LENGTH, MAX_PAGE_SIZE } from "./limits";
import { fitsColumn } from "./values";

/** The SQL for each attribute that a filter may name, in lower case. */
export type Filters = Record<string, (value: string) => RawBuilder<unknown>>;

export interface Listing<Row> {
  rows: Row[];
  total: number;
  startIndex: number;
}

export function conditionsIn(query: URLSearchParams): Condition[] {
  const text = query.get("filter");
  const conditions = text === null ? [] : parseFilter(text);
  if (!conditions) throw unsupportedFilter();
  return conditions.map(({ name, value }) => ({ name: name.toLowerCase(), value }));
}

export function matchesOf(conditions: Condition[], filters: Filters): RawBuilder<unknown>[] {
  return conditions.map(({ name, value }) => {
    const filter = Object.hasOwn(filters, name) && filters[name];
    if (!filter) throw unsupportedFilter();
    return fitsColumn(value) ? filter(value) : sql`1 = 0`;
  });
}

/** The oldest first, so that what is added between two pages moves nothing. */
export async function listRows<Table extends "foyer_directory_people" | "foyer_directory_groups">(
  { db, organizationId, query }: { db: Db; organizationId: string; query: URLSearchParams },
  table: Table,
  matches: RawBuilder<unknown>[],
): Promise<Listing<Tables[Table]>> {
  const startIndex = Math.max(integerIn(query, "startIndex") ?? 1, 1);
  const count = Math.min(
    Math.max(integerIn(query, "count") ?? DEFAULT_PAGE_SIZE, 0),
    MAX_PAGE_SIZE,
  );
  const where = sql.join([sql`organization_id = ${organizationId}`, ...matches], sql` and `);
  const source = sql`from ${sql.id(table)} where ${where}`;
  // The sum keeps a planner from preferring the index of the order to that of the filter.
  const order = matches.length > 0 ? sql`created_at + 0, id` : sql`created_at, id`;
  const { rows } = await sql<Tables[Table]>`select * ${source}
    order by ${order} limit ${count} offset ${startIndex - 1}`.execute(db);
  if (startIndex === 1 && rows.length < count) return { rows, total: rows.length, startIndex };
  const counted = await sql<{ total: number }>`select count(*) as total ${source}`.execute(db);
  return { rows, total: counted.rows[0]?.total ?? 0, startIndex };
}

function integerIn(query: URLSearchParams, name: string): number | undefined {
  const text = query.get(name);
  if (!text) return undefined;
  if (!/^-?\d{1,15}$/.test(text)) throw invalid("invalidValue", `${name} must be a whole number.`);
  return Number(text);
}

/** By `attributes` and `excludedAttributes`. Asking for a part of an attribute brings all of it. */
export function isWanted(query: URLSearchParams, attribute: string): boolean {
  const name = attribute.toLowerCase();
  const [asked, excluded] = [namesIn(query, "attributes"), namesIn(query, "excludedAttributes")];
  if (name === "id" || name === "schemas") return true;
  if (asked.length === 0) return !excluded.includes(name);
  return asked.some(
    (one) => one === name || one.startsWith(`${name}.`) || one.startsWith(`${name}:`),
  );
}

function namesIn(query: URLSearchParams, parameter: string): string[] {
  const names = (query.get(parameter) ?? "").slice(0, MAX_FILTER_LENGTH).toLowerCase().split(",");
  const core = /^urn:ietf:params:scim:schemas:core:2\.0:\w+:/;
  return names.map((name) => name.trim().replace(core, "")).filter(Boolean);
}

export function wantedOf(query: URLSearchParams, resource: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(resource).filter(([name]) => isWanted(query, name)));
}
