// Copies one table's rows, and compares the two afterwards.
import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { isObject } from "../../../lib/protocol/json";
import type { Db } from "../../../lib/store/schema";
import { inBatches, insertIntoPostgres, quoted, type SqliteFile, sqliteRows } from "../databases";
import { flagIn, timeIn } from "../values";
import { query, type TargetColumn } from "./target-tables";
import { timeUnitOf } from "./time-units";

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
  const units = columns.map((column) =>
    IS_TIME.test(column.type) ? timeUnitOf(file, from, column.from) : undefined,
  );
  for (const row of sqliteRows<object>(file, `select ${list} from ${quoted(from)}`))
    yield Object.values(row).map((value, index) =>
      toPostgres(value, columns[index]?.type ?? "", units[index]),
    );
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

/** As the text that PostgreSQL reads. */
function toPostgres(value: unknown, type: string, timeUnit?: number): string | null {
  if (value === null) return null;
  const isBytes = value instanceof Uint8Array;
  if (type === "bytea") return `\\x${Buffer.from(isBytes ? value : String(value)).toString("hex")}`;
  if (isBytes) return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(value);
  if (timeUnit && typeof value !== "string")
    return new Date(Math.round(Number(value) * timeUnit)).toISOString();
  return String(value);
}

/** As its digits and a power of ten, since JavaScript prints 1e-7 where PostgreSQL prints 0.0000001. */
function canonicalDecimal(text: string): string {
  const [, sign, whole, fraction = "", power = "0"] =
    /^(-?)(\d+)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text) ?? [];
  if (!whole) return text;
  const digits = (whole + fraction).replace(/0+$/, "");
  if (!digits) return "0";
  return `${sign}${digits.replace(/^0+/, "")}e${Number(power) + whole.length - digits.length}`;
}

/** One spelling for a value that PostgreSQL prints in its own way. */
function canonical(text: unknown, type: string): unknown {
  if (typeof text !== "string") return text;
  if (type === "bool") return flagIn(text);
  if (/^float/.test(type)) return String(Number(text));
  if (type === "numeric") return canonicalDecimal(text);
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
  requireSoundTexts(file, pair);
  const names = pair.columns.map(({ name }) => name);
  let count = 0;
  for await (const rows of inBatches(sourceRows(file, pair), BATCH_SIZE)) {
    await insertIntoPostgres(db, pair.to, names, rows);
    count += rows.length;
    onProgress(count);
  }
  return count;
}

/** The driver cuts a text at a NUL and replaces what is not UTF-8, so the comparison could not tell. */
function requireSoundTexts(file: SqliteFile, { from, columns }: Pair): void {
  for (const { from: name } of columns) {
    const column = quoted(name);
    const suspects = `select cast(${column} as blob) as bytes from ${quoted(from)}
      where typeof(${column}) = 'text'
        and (instr(cast(${column} as blob), x'00') or ${column} glob '*[^ -~]*')`;
    for (const { bytes } of sqliteRows<{ bytes: Uint8Array }>(file, suspects)) {
      if (bytes.includes(0))
        throw new Error(`a text in ${name} has a NUL character, which PostgreSQL cannot hold`);
      if (!isUtf8(bytes))
        throw new Error(`a text in ${name} is not UTF-8, so it would lose characters`);
    }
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
