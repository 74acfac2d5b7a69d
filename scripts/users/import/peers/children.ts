// Reads the rows that belong to each user, or organization, in step with their parents. A query for
// each batch would scan the whole table again, since Auth.js has no index on an account's user.
import type { Finding } from "../source";
import type { Table } from "./layout";
import type { Reader, TextRow } from "./reader";

export interface Relation {
  parent: Table;
  child: Table;
  /** The plain names that the child's column for its parent may have. */
  key: string;
}

export function joinOf({ parent, child, key }: Relation, alias = "p"): string {
  return `${parent} as ${alias} on ${parent.ref(alias, "id")} = ${child.ref("c", key)}`;
}

export function parentRows(
  reader: Reader,
  parent: Table,
  fields: Record<string, string>,
): AsyncGenerator<TextRow> {
  const order = parent.ref("p", "id");
  return reader.rows(`select ${parent.select("p", fields)} from ${parent} as p order by ${order}`);
}

/** Call the result with each id of `parentRows` in turn. The child is `c` in `columns` and `more`. */
export function childRows(
  reader: Reader,
  relation: Relation,
  columns: string,
  more = "",
): (parentId: string) => Promise<TextRow[]> {
  const id = relation.parent.ref("p", "id");
  const rows = reader.rows(
    `select ${id} as parent, ${columns} from ${relation.child} as c join ${joinOf(relation)} ${more} order by ${id}`,
  );
  let next: IteratorResult<TextRow> | undefined;
  return async (parentId) => {
    const own: TextRow[] = [];
    for (next ??= await rows.next(); !next.done && next.value.parent === parentId; ) {
      own.push(next.value);
      next = await rows.next();
    }
    return own;
  };
}

export async function* orphansOf(reader: Reader, relation: Relation): AsyncGenerator<Finding> {
  const { parent, child, key } = relation;
  const rows = reader.rows(
    `select ${child.ref("c", key)} as parent from ${child} as c left join ${joinOf(relation)}
      where ${parent.ref("p", "id")} is null`,
  );
  for await (const row of rows)
    yield {
      row: `${child.name} of ${row.parent}`,
      outcome: "skipped",
      reason: `The table ${parent} has no row with that id`,
    };
}

export async function countRows(reader: Reader, table: Table, where = ""): Promise<number> {
  let count = 0;
  for await (const row of reader.rows(`select count(*) as count from ${table} as c ${where}`))
    count = Number(row.count);
  return count;
}
