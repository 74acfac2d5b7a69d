import { randomUUID } from "node:crypto";
import { join } from "node:path";
import pg from "pg";
import { type Postgres, startPostgres } from "../../scripts/postgres";
import { tempFolder } from "../../scripts/temp-folder";

let onDemand: Promise<Postgres> | undefined;

/**
 * An empty store: a file, or a schema of its own on a PostgreSQL server. `server` is that server's
 * URL, or "on demand" for one that runs from its first use until `removeOnDemandServer()`.
 */
export async function newDatabase(server?: string) {
  if (!server) {
    const folder = tempFolder();
    return { url: `file:${join(folder.path, "foyer.db")}`, drop: async () => folder.remove() };
  }
  if (server === "on demand") onDemand ??= startPostgres();
  const postgresUrl = server === "on demand" ? (await onDemand).url : server;
  const schema = `test_${randomUUID().replaceAll("-", "")}`;
  await run(postgresUrl, `create schema ${schema}`);
  const url = new URL(postgresUrl);
  url.searchParams.set("options", `-c search_path=${schema}`);
  // Tells this store's connections from those of other tests, which share the database.
  url.searchParams.set("application_name", schema);
  return { url: url.href, drop: () => run(postgresUrl, `drop schema ${schema} cascade`) };
}

export async function removeOnDemandServer() {
  const server = await onDemand?.catch(() => undefined);
  onDemand = undefined;
  await server?.remove();
}

async function run(connectionString: string, statement: string) {
  const client = new pg.Client({ connectionString });
  await client.connect();
  await client.query(statement).finally(() => client.end());
}
