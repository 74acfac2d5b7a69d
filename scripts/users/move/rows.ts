// Copies one table's rows, and compares the two afterwards.
import { createHash } from "node:crypto";
import { isObject } from "../../../lib/protocol/json";
import type { Db } from "../../../lib/store/schema";
import { inBatches, insertIntoPostgres, quoted, type SqliteFile, sqliteRows } from "../databases";
import { flagIn, timeIn } from "../values";
import { query, type TargetColumn } from "./target-tables";

const BATCH_SIZE = 500;
const IS_TIME = /^(date|timestamp|timestamptz)$/;

/** A table under its names on both sides. */
export interface Pair {
  from: string;
  to: string;
  columns: (TargetColumn & { from: string })[];
}

function* sourceRows(file: SqliteFile, { from, columns }: Pair): Generator<unknown[]> {
  const list = columns.map((column, index) => `${quoted(column.from)} as c${index}`);
  for (const row of sqliteRows<object>(file, `select ${list} from ${quoted(from)}`))
    yield Object.values(row).map((value, index) => toPostgres(value, columns[index]?.type ?? ""));
}

async function* targetRows(db: Db, { to, columns }: Pair): AsyncGenerator<unknown[]> {
  const list = columns.map(({ name }, index) => `${quoted(name)}::text as c${index}`);
  await query(db, `declare copied no scroll cursor for select ${list} from ${quoted(to)}`);
  for (let count = BATCH_SIZE; count === BATCH_SIZE; ) {
    const rows = await query<object>(db, `fetch ${BATCH_SIZE} from copied`);
    count = rows.length;
    yield* rows.map(Object.values);
  }
  await query(db, "close copied");
}

/** As the text that PostgreSQL reads. SQLite has no time type, so ORMs store a number there. */
function toPostgres(value: unknown, type: string): string | null {
  if (value === null) return null;
  const isBytes = value instanceof Uint8Array;
  if (type === "bytea") return `\\x${Buffer.from(isBytes ? value : String(value)).toString("hex")}`;
  if (isBytes) return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(value);
  const time = IS_TIME.test(type) && typeof value !== "string" ? timeIn(value) : undefined;
  return time === undefined ? String(value) : new Date(time).toISOString();
}

/** One spelling for a value that PostgreSQL prints in its own way. */
function canonical(text: unknown, type: string): unknown {
  if (typeof text !== "string") return text;
  if (type === "bool") return flagIn(text);
  if (/^float/.test(type)) return String(Number(text));
  if (type === "numeric")
    return text.includes("e") ? text : text.replace(/(\.\d*?)0+$/, "$1").replace(/\.$/, "");
  if (IS_TIME.test(type)) return timeIn(text) ?? text;
  if (type === "uuid") return text.toLowerCase();
  if (type === "bpchar") return text.trimEnd();
  if (type !== "jsonb") return text;
  return JSON.parse(text, (_key, value: unknown) =>
    isObject(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
}

export async function copyRows(
  file: SqliteFile,
  db: Db,
  pair: Pair,
  onProgress: (rows: number) => void,
): Promise<number> {
  requireNoNul(file, pair);
  const names = pair.columns.map(({ name }) => name);
  let count = 0;
  for await (const rows of inBatches(sourceRows(file, pair), BATCH_SIZE)) {
    await insertIntoPostgres(db, pair.to, names, rows);
    count += rows.length;
    onProgress(count);
  }
  return count;
}

/** The driver would read such a text only up to there, so the comparison could not tell. */
function requireNoNul(file: SqliteFile, { from, columns }: Pair): void {
  for (const { from: name } of columns) {
    const column = quoted(name);
    const test = `typeof(${column}) = 'text' and instr(cast(${column} as blob), x'00')`;
    if (file.prepare(`select 1 from ${quoted(from)} where ${test} limit 1`).get())
      throw new Error(`a text in ${name} has a NUL character, which PostgreSQL cannot hold`);
  }
}

/** A sum of hashes, so that the order of the rows does not matter. */
async function digestOf(
  rows: AsyncIterable<unknown[]> | Iterable<unknown[]>,
  { columns }: Pair,
): Promise<bigint> {
  let sum = 0n;
  for await (const row of rows) {
    const values = row.map((value, index) => canonical(value, columns[index]?.type ?? ""));
    sum += BigInt(`0x${createHash("sha256").update(JSON.stringify(values)).digest("hex")}`);
  }
  return sum;
}

/** Reads every row back, and throws unless both sides have the same. */
export async function compareRows(file: SqliteFile, db: Db, pair: Pair): Promise<void> {
  const isSame = async (part: Pair): Promise<boolean> =>
    (await digestOf(sourceRows(file, part), part)) === (await digestOf(targetRows(db, part), part));
  if (await isSame(pair)) return;
  for (const column of pair.columns)
    if (!(await isSame({ ...pair, columns: [column] })))
      throw new Error(
        `the column ${column.name} reads back with other values. Its type there, ${column.type}, may be too narrow for them`,
      );
  throw new Error("it reads back with other rows");
}
