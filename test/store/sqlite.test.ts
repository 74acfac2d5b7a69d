import { setImmediate } from "node:timers/promises";
import { sql } from "kysely";
import { afterEach, expect, test, vi } from "vitest";
import { defaultLimits } from "../../lib/store/limits";
import { asOutage, isOutage } from "../../lib/store/outage";
import { spendOnce } from "../../lib/store/spent-values";
import { Connection } from "../../lib/store/sqlite/connection";
import { rowsOf, startWithTwo } from "../support/accounts";
import { healthOf, signedInAfterRestart, signOut } from "../support/restart";
import { otherWriter } from "../support/sqlite-lock";
import { startApp } from "../support/test-app";
import { errorIn } from "../support/visitor";

const key = (name: string) => ({ key: name, expires_at: 1 });
const keysOf = async (site) => (await rowsOf(site, "spent_values")).map((row) => row.key);

afterEach(() => vi.restoreAllMocks());

test("a sign-out holds after a write has given up on another process's lock", async () => {
  const site = await startWithTwo({ limits: { ...defaultLimits, lockMs: 200 } });
  const ada = await site.signedIn("acme", "ada");
  const other = otherWriter(site.env.DATABASE_URL);

  await other.lock();
  expect(errorIn(await site.visitor().signIn("acme"))).toBe("store_unavailable");
  expect(await signOut(ada)).toBe(503);
  expect(await healthOf(site)).toEqual([503, "unavailable", "read_only"]);
  await other.unlock();

  expect(await signOut(ada)).toBe(303);
  const ben = await site.signedIn("acme", "ben");
  expect(await healthOf(site)).toEqual([200, "ok", undefined]);
  expect(await signedInAfterRestart(site, [ada, ben])).toEqual([false, true]);
});

test("while a write waits for the lock, sessions are checked, the app starts, and the write then lands", async () => {
  const site = await startWithTwo({ limits: { ...defaultLimits, lockMs: 600_000 } });
  const [ada, ben] = [await site.signedIn("acme", "ada"), await site.signedIn("acme", "ben")];
  const other = otherWriter(site.env.DATABASE_URL);
  await other.lock();
  const waiting = signOut(ada);

  // Long enough ago that the check also has a use to record.
  site.clock.advance(360);
  for (let count = 0; count < 20; count++) expect(await ben.me()).not.toBeNull();
  const second = await startApp({ env: site.env });
  expect(await second.visitor({ cookie: ben.cookieHeader() }).me()).not.toBeNull();

  await other.unlock();
  expect(await waiting).toBe(303);
  expect(await signedInAfterRestart(site, [ada, ben])).toEqual([false, true]);
});

test("a read neither waits for a transaction nor sees into it, and a write that would deadlock gives up", async () => {
  const site = await startApp({ limits: { ...defaultLimits, lockMs: 50 } });
  const db = await site.db();
  await db.transaction().execute(async (inside) => {
    await inside.insertInto("spent_values").values(key("inside")).execute();
    expect(await keysOf(site)).toEqual([]);
    expect((await sql`with one as (select 1 as n) select n from one`.execute(db)).rows).toEqual([
      { n: 1 },
    ]);
    await expect(db.insertInto("spent_values").values(key("outside")).execute()).rejects.toThrow(
      /locked/,
    );
  });
  await sql`with one as (select 'raw') insert into spent_values (key, expires_at) select *, 1 from one`.execute(
    db,
  );
  expect(await keysOf(site)).toEqual(["inside", "raw"]);
});

test("a full store is named in the log and by the health check, and reads go on", async () => {
  const site = await startWithTwo();
  const ada = await site.signedIn("acme", "ada");
  await sql`vacuum`.execute(await site.db());
  await sql`pragma max_page_count = 1`.execute(await site.db());

  site.acme.account = { sub: "ben", notes: "x".repeat(12_000) };
  expect(errorIn(await site.visitor().signIn("acme"))).toBe("store_unavailable");
  expect(site.logs.at(-1).cause).toContain("database or disk is full");
  expect(await healthOf(site)).toEqual([503, "unavailable", "read_only"]);
  expect(await ada.me()).not.toBeNull();

  await sql`pragma max_page_count = 100000`.execute(await site.db());
  expect(await site.visitor().signIn("acme")).toBe("/dashboard");
});

test("once SQLite has undone a transaction, the rest of it does not commit alone", async () => {
  const site = await startApp();
  const work = site.app.store.transaction([], async (db) => {
    await db.insertInto("spent_values").values(key("first")).execute();
    await sql`insert or rollback into spent_values (key, expires_at) values ('first', 1)`
      .execute(db)
      .catch(() => {});
    await db.insertInto("spent_values").values(key("second")).execute();
  });
  await expect(work).rejects.toThrow(/UNIQUE/);
  expect(await keysOf(site)).toEqual([]);
});

test("a connection that has turned read-only is replaced", async () => {
  const site = await startWithTwo();
  await site.signedIn();
  await sql`pragma query_only = on`.execute(await site.db());
  expect(errorIn(await site.visitor().signIn("acme"))).toBe("store_unavailable");
  expect(await site.visitor().signIn("acme")).toBe("/dashboard");
});

test("values come back as they went in, in plain objects, and those that would not are refused", async () => {
  const db = await (await startApp()).db();
  const echo = async (value) => (await sql`select ${value} as value`.execute(db)).rows[0];
  for (const [value, expected] of [
    [true, 1],
    [false, 0],
    [undefined, null],
    [7n, 7],
    [0.5, 0.5],
    ["é😀", "é😀"],
    [Buffer.of(1, 2), Uint8Array.of(1, 2)],
  ])
    expect(await echo(value)).toStrictEqual({ value: expected });
  for (const value of [new Date(), Number.NaN, "a\0b", new ArrayBuffer(2), {}, [1]])
    await expect(echo(sql.val(value))).rejects.toThrow("SQLite cannot take value 1");
});

test("text that is not UTF-8 is read with stand-in characters", async () => {
  const db = await (await startApp()).db();
  const { rows } =
    await sql`select ${JSON.stringify("\ud800")} ->> '$' as json, lower(${Buffer.of(255)}) as bytes`.execute(
      db,
    );
  expect(rows).toEqual([{ json: expect.stringContaining("\uFFFD"), bytes: "\uFFFD" }]);
});

test("a constraint's error has SQLite's name for it, and savepoints work", async () => {
  const site = await startApp();
  const outer = await (await site.db()).startTransaction().execute();
  await outer.insertInto("spent_values").values(key("kept")).execute();
  const inner = await outer.savepoint('a "name"').execute();
  await inner.insertInto("spent_values").values(key("undone")).execute();
  await expect(
    inner.insertInto("spent_values").values(key("kept")).returningAll().execute(),
  ).rejects.toMatchObject({ code: "SQLITE_CONSTRAINT_UNIQUE" });
  await inner.rollbackToSavepoint('a "name"').execute();
  await inner.releaseSavepoint('a "name"').execute();
  await outer.commit().execute();
  expect(await keysOf(site)).toEqual(["kept"]);
});

test("a store in memory works", async () => {
  const site = await startWithTwo({ env: { DATABASE_URL: "file::memory:" } });
  expect(await (await site.signedIn()).me()).not.toBeNull();
});

test("writes that arrive together share a commit, and one that fails takes no other with it", async () => {
  const site = await startApp();
  await site.signInAs();
  const { store } = site.app;
  const commits = vi.spyOn(Connection.prototype, "execute");
  const commitCount = () => commits.mock.calls.filter(([{ sql }]) => sql === "commit").length;
  const spend = (name: string) => store.write((db) => spendOnce(db, name, 1));

  const writes = [
    spend("a"),
    spend("a"),
    setImmediate()
      .then(() => setImmediate("b"))
      .then(spend),
  ];
  expect(await Promise.all(writes)).toEqual([true, false, true]);
  expect(commitCount()).toBe(1);

  const outcomes = await Promise.allSettled([
    spend("c"),
    store.transaction([], async (db) => {
      await spendOnce(db, "undone", 1);
      throw new Error("refused");
    }),
    // This one fails only at the commit.
    store.transaction([], (db) => db.deleteFrom("identities").execute()),
    spend("d"),
  ]);
  expect(outcomes.map(({ value, reason }) => value ?? reason.message)).toEqual([
    true,
    "refused",
    "FOREIGN KEY constraint failed",
    true,
  ]);
  expect((await keysOf(site)).sort()).toEqual([..."abcd"]);
  expect(await rowsOf(site, "identities")).toHaveLength(1);
});

test("a write is confirmed only once its shared commit is synced, and none is if that fails", async () => {
  const site = await startApp();
  const { store } = site.app;
  const level = await store.write((db) => sql`pragma synchronous`.execute(db));
  expect(level.rows).toEqual([{ synchronous: 2 }]);

  const { execute } = Connection.prototype;
  vi.spyOn(Connection.prototype, "execute").mockImplementation(function (query, deadline) {
    if (query.sql === "commit") throw asOutage(new Error("disk I/O error"));
    return execute.call(this, query, deadline);
  });
  const writes = [..."ab"].map((name) => store.write((db) => spendOnce(db, name, 1)));
  const outcomes = await Promise.allSettled(writes);
  expect(outcomes.map(({ reason }) => isOutage(reason))).toEqual([true, true]);
  expect(await keysOf(site)).toEqual([]);
});
