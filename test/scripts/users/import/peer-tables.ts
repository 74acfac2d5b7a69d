import { sql } from "kysely";
import { connectTo } from "../../../../lib/store/connect";
import { rawJwt } from "../../../support/openid";
import { testDatabase } from "../../../support/test-app";

export const token = (claims) => rawJwt({ alg: "RS256" }, claims);

export async function databaseWith(tables, rows = {}, dialect = "sqlite") {
  const url = await testDatabase(dialect);
  const db = connectTo(url);
  await sql.raw(tables).execute(db);
  for (const [table, values] of Object.entries(rows))
    for (const row of values) await db.insertInto(table).values(row).execute();
  await db.destroy();
  return url;
}
