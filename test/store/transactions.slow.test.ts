import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "kysely";
import { describe, expect, test } from "vitest";
import { getPool } from "../../lib/auth";
import { defaultLimits } from "../../lib/store/limits";
import { rowsOf, startWithTwo } from "../support/accounts";
import { until } from "../support/outages";
import { startRelayedPostgres } from "../support/postgres-relay";
import { signOut } from "../support/restart";
import { dialects, startApp } from "../support/test-app";

const script = (text: string) => async (db) => void (await sql.raw(text).execute(db));
const spend = (db, key: string) =>
  db.insertInto("spent_values").values({ key, expires_at: 1 }).execute();
const keysOf = async (site) => (await rowsOf(site, "spent_values")).map(({ key }) => key);

/** With a short idle limit, which only what follows `signedIn` has to meet. */
async function startImpatient(dialect, idleMs: number) {
  const limits = { ...defaultLimits };
  const site = await startWithTwo({ dialect, limits });
  site.app.store.log = site.app.log;
  const ada = await site.signedIn();
  return {
    site,
    ada,
    async begin() {
      const db = await site.db();
      limits.idleMs = idleMs;
      const transaction = await db.startTransaction().execute();
      limits.idleMs = defaultLimits.idleMs;
      return transaction;
    },
  };
}

describe.each(dialects)("on %s", (dialect) => {
  test("every statement of a migration's text runs", async () => {
    const tags = script(`create table tags (name text default ';'); -- it's; one
      create unique index tags_by_name on tags (name); insert into tags default values;`);
    const site = await startApp({ dialect, config: { migrations: { tags } } });
    expect(await rowsOf(site, "tags")).toEqual([{ name: ";" }]);
    await expect(script("insert into tags values (';')")(await site.db())).rejects.toThrow(
      /unique/i,
    );
  });

  test("several statements in one text all take effect, or none does", async () => {
    const site = await startApp({ dialect });
    const db = await site.db();
    const insert = (key) => `insert into spent_values (key, expires_at) values ('${key}', 1)`;
    await script(`select 1; ${insert("a")}`)(db);
    await expect(script(`${insert("b")}; ${insert("a")}`)(db)).rejects.toThrow(/unique/i);
    await expect(sql`select ${"c"}; ${sql.raw(insert("c"))}`.execute(db)).rejects.toThrow(
      /one statement|multiple commands/,
    );
    expect((await sql`select ${"d"} as key; -- done`.execute(db)).rows).toEqual([{ key: "d" }]);
    expect(await keysOf(site)).toEqual(["a"]);
  });

  test("a transaction that was left open gives way, is logged, and cannot commit or undo later work", async () => {
    const { site, ada, begin } = await startImpatient(dialect, 300);
    const forgotten = await begin();
    await forgotten.updateTable("sessions").set({ user_agent: "Forgotten" }).execute();
    await spend(forgotten, "forgotten");

    expect(await signOut(ada)).toBe(303);
    expect(site.logs).toContainEqual(
      expect.objectContaining({ level: "error", event: "idle transaction rolled back" }),
    );
    await (await site.db()).transaction().execute(async (later) => {
      await spend(later, "later");
      await expect(forgotten.commit().execute()).rejects.toThrow("stood idle");
      await forgotten
        .rollback()
        .execute()
        .catch(() => {});
    });
    expect(await keysOf(site)).toContain("later");
    expect(await keysOf(site)).not.toContain("forgotten");
  });

  test("one that holds nobody up may pause for longer, but not for ever", async () => {
    const { site, begin } = await startImpatient(dialect, 100);
    const slow = await begin();
    await sleep(200);
    await spend(slow, "slow");
    await slow.commit().execute();
    expect(await keysOf(site)).toContain("slow");

    await begin();
    await until(() => expect(site.logs.at(-1)?.event).toBe("idle transaction rolled back"));
  });
});

describe("a migration that copies an SQLite table with foreign keys off", () => {
  const lists = script(`create table lists (id text primary key);
    create table items (list_id text references lists (id) on delete cascade);
    insert into lists values ('a'); insert into items values ('a')`);
  const rebuild = (rows: string) => async (db) => {
    await sql`PRAGMA foreign_keys=OFF`.execute(db);
    await script(`create table copy (id text primary key, name text);
      insert into copy (id) select id from lists where ${rows};
      drop table lists; alter table copy rename to lists; pragma foreign_keys = on`)(db);
  };

  test("keeps the rows that refer to it, and the keys hold again afterwards", async () => {
    const site = await startApp({ config: { migrations: { lists, rebuild: rebuild("true") } } });
    expect(await rowsOf(site, "items")).toEqual([{ list_id: "a" }]);
    await script("delete from lists")(await site.db());
    expect(await rowsOf(site, "items")).toEqual([]);
  });

  test("is undone if it breaks a key", async () => {
    const site = await startApp({ config: { migrations: { lists, rebuild: rebuild("false") } } });
    await expect(site.db()).rejects.toThrow(/broke one in items/);
  });
});

test("an owner gets the store's own pool, which is the same before and after an outage", async () => {
  const postgres = await startRelayedPostgres();
  const site = await startApp({ env: { DATABASE_URL: postgres.url } });
  const pool = await site.as(site.visitor(), getPool);
  postgres.at("select", "cut");
  await expect(site.db()).rejects.toThrow();

  const ada = await site.signInAs();
  let releases = 0;
  pool.on("release", () => releases++);
  expect(await ada.me()).not.toBeNull();
  expect(releases).toBeGreaterThan(0);

  const onFile = await startApp();
  expect(await onFile.as(onFile.visitor(), getPool)).toBeUndefined();
});

test("a connection that an owner gives back inside a transaction swallows no write of ours", async () => {
  const site = await startApp({ dialect: "postgres" });
  const db = await site.db();
  const client = await (await site.app.store.pool()).connect();
  await client.query("begin");
  client.release();
  await spend(db, "kept");
  expect(await keysOf(site)).toEqual(["kept"]);
});
