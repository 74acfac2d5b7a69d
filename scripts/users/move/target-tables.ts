// What PostgreSQL's catalogue says of the tables that are to be filled.
import { CompiledQuery } from "kysely";
import type { Db } from "../../../lib/store/schema";
import { quoted } from "../databases";

const IN_SCHEMA = "relnamespace = (select oid from pg_namespace where nspname = current_schema())";

export interface TargetColumn {
  table: string;
  name: string;
  /** As in pg_type, such as int8. */
  type: string;
  isGenerated: boolean;
  /** The one that gives out its values. */
  sequence: string | null;
}

export async function query<Row>(db: Db, text: string, ...values: unknown[]): Promise<Row[]> {
  return (await db.executeQuery<Row>(CompiledQuery.raw(text, values))).rows;
}

export function targetColumns(db: Db): Promise<TargetColumn[]> {
  return query(
    db,
    `select relname as table, attname as name, typname as type, attgenerated != '' as "isGenerated",
      pg_get_serial_sequence(attrelid::regclass::text, attname) as sequence
    from pg_attribute join pg_class on pg_class.oid = attrelid join pg_type on pg_type.oid = atttypid
    where ${IN_SCHEMA} and relkind in ('r', 'p') and attnum > 0 and not attisdropped order by attnum`,
  );
}

/** SQLite ignores the case of a name, and PostgreSQL folds one that a migration did not quote. */
export function sameName(names: string[], name: string): string | undefined {
  return names.includes(name)
    ? name
    : names.find((one) => one.toLowerCase() === name.toLowerCase());
}

export async function hasRows(db: Db, table: string): Promise<boolean> {
  return (await query(db, `select from ${quoted(table)} limit 1`)).length > 0;
}

/**
 * Sets these tables' foreign keys and triggers aside, so that rows can come in any order and arrive as
 * they are. The statements that it returns put them back, and so check every key.
 */
export async function suspendRules(db: Db, tables: string[]): Promise<string[]> {
  const rules = await query<{ table: string; off: string; on: string }>(
    db,
    `select relname as table, format('drop constraint %I', conname) as off,
        format('add constraint %I %s', conname, pg_get_constraintdef(pg_constraint.oid)) as on
      from pg_constraint join pg_class on pg_class.oid = conrelid
      where contype = 'f' and conparentid = 0 and ${IN_SCHEMA} and relname = any($1)
    union all
    select relname, format('disable trigger %I', tgname), format('enable trigger %I', tgname)
      from pg_trigger join pg_class on pg_class.oid = tgrelid
      where not tgisinternal and tgenabled = 'O' and ${IN_SCHEMA} and relname = any($1)`,
    tables,
  );
  for (const { table, off } of rules) await query(db, `alter table ${quoted(table)} ${off}`);
  return rules.map(({ table, on }) => `alter table ${quoted(table)} ${on}`);
}
