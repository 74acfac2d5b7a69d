// Fills the tables of a PostgreSQL that is migrated and empty, inside the copy's transaction.
import { tablesIn } from "../../../lib/store/obstacles";
import type { Db } from "../../../lib/store/schema";
import { messageOf, quoted, type SqliteFile } from "../databases";
import type { Progress } from "../progress";
import { compareRows, copyRows, type Pair } from "./rows";
import { lastIdOf, otherObjects, type SourceTable, sourceTables, translate } from "./source-tables";
import { query, sameName, suspendRules, type TargetColumn, targetColumns } from "./target-tables";

export interface Filled {
  /** The rows of each table. */
  tables: Record<string, number>;
  remarks: string[];
}

export async function fill(file: SqliteFile, db: Db, progress: Progress): Promise<Filled> {
  const sources = sourceTables(file);
  const { remarks, finishing } = await createMissing(file, db, sources);
  const columns = await targetColumns(db);
  const pairs = sources.map((source) => pairOf(source, columns));
  const rules = await suspendRules(
    db,
    pairs.map(({ to }) => to),
  );
  const naming = <T>({ from }: Pair, work: Promise<T>): Promise<T> =>
    work.catch((error: unknown) => {
      throw new Error(`The table ${from} cannot be copied: ${messageOf(error)}`);
    });

  const tables: Filled["tables"] = {};
  for (const pair of pairs) {
    // Rows that a migration has just put there are in the store too, unless they were deleted.
    await query(db, `delete from ${quoted(pair.to)}`);
    const onProgress = (rows: number): void => progress.show(`Copying ${pair.from}`, rows);
    tables[pair.from] = await naming(pair, copyRows(file, db, pair, onProgress));
  }
  for (const statement of [...rules, ...finishing]) {
    progress.show("Checking keys");
    await query(db, statement);
  }
  for (const pair of pairs) {
    progress.show(`Comparing ${pair.from}`);
    await naming(pair, compareRows(file, db, pair));
    await continueSequences(file, db, pair);
    await query(db, `analyze ${quoted(pair.to)}`);
  }
  return { tables, remarks };
}

/** Such as the tables that drizzle-kit has pushed. */
async function createMissing(
  file: SqliteFile,
  db: Db,
  sources: SourceTable[],
): Promise<{ remarks: string[]; finishing: string[] }> {
  const [migrated, columns] = [await tablesIn(db, "postgres"), await targetColumns(db)];
  const nameOf = (table: string, column?: string): string => {
    const to = sameName([...migrated, ...sources.map(({ name }) => name)], table) ?? table;
    const there = sameName(migrated, table) ?? to;
    const own = (
      migrated.includes(there)
        ? columns.filter((one) => one.table === there)
        : (sources.find(({ name }) => name === there)?.columns ?? [])
    ).map(({ name }) => name);
    return column === undefined ? there : (sameName(own, column) ?? column);
  };
  const missing = sources.filter(({ name }) => !sameName(migrated, name));
  const made = missing.map((table) => ({ ...table, ...translate(file, table, nameOf) }));
  for (const { create } of made) await query(db, create);

  const triggers = await query<{ name: string }>(
    db,
    "select tgname as name from pg_trigger where not tgisinternal",
  );
  const present = [...migrated, ...triggers.map(({ name }) => name)];
  const remarks = [
    ...made.map(
      ({ name, lost }) =>
        `No migration creates ${name}, so it was made from its SQLite definition${lost.length > 0 ? `, without ${lost.join(", ")}` : ""}.`,
    ),
    ...otherObjects(file)
      .filter(({ name }) => !sameName(present, name))
      .map(({ type, name }) => `The ${type} ${name} is not copied, and no migration creates it.`),
  ];
  const finishing = [
    ...made.flatMap((one) => one.indexes),
    ...made.flatMap((one) => one.foreignKeys),
  ];
  return { remarks, finishing };
}

function pairOf({ name: from, columns }: SourceTable, targets: TargetColumn[]): Pair {
  const to =
    sameName(
      targets.map(({ table }) => table),
      from,
    ) ?? from;
  const own = targets.filter(({ table }) => table === to);
  const paired = columns.map((column) => {
    const name = sameName(
      own.map((one) => one.name),
      column.name,
    );
    const target = own.find((one) => one.name === name);
    if (target) return { ...target, from: column.name };
    throw new Error(
      `The column ${from}.${column.name} is in SQLite, but PostgreSQL's table lacks it. Add it in a migration.`,
    );
  });
  return { from, to, columns: paired.filter(({ isGenerated }) => !isGenerated) };
}

/** Or the owner's next insert would get an id that is taken. */
async function continueSequences(
  file: SqliteFile,
  db: Db,
  { from, to, columns }: Pair,
): Promise<void> {
  for (const { name, sequence } of columns) {
    if (!sequence) continue;
    const next = `greatest(max(${quoted(name)}), $2::bigint) + 1`;
    await query(
      db,
      `select setval($1, ${next}, false) from ${quoted(to)}`,
      sequence,
      lastIdOf(file, from),
    );
  }
}
