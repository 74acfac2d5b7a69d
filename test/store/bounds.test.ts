import fc from "fast-check";
import { sql } from "kysely";
import { describe, expect, test, vi } from "vitest";
import { cleanUp } from "../../lib/runtime/cleanup";
import { prune } from "../../lib/store/prune";
import { rowsOf, startWithTwo } from "../support/accounts";
import { healthOf, signedInAfterRestart, signOut } from "../support/restart";
import { dialects, startApp } from "../support/test-app";

/** The numbers from 1 to `count`, as the column n of `numbers`. */
const numbers = (count: number) =>
  sql`with recursive numbers (n) as (select 1 union all select n + 1 from numbers where n < ${sql.lit(count)})`;

/** Gives the only user this many more sessions and activity entries, each older than the one before. */
async function addHistory(site, sessions: number, activity: number) {
  const [db, now] = [await site.db(), sql.lit(site.clock.now() - 1000)];
  await sql`${numbers(sessions)} insert into sessions (id, user_id, provider, user_agent, created_at, last_seen_at, expires_at)
    select 'old-' || n, id, 'acme', '', ${now} - n, ${now} - n, ${now} + 9999999 from numbers, users`.execute(
    db,
  );
  await sql`${numbers(activity)} insert into activity (id, user_id, kind, user_agent, created_at)
    select 'old-' || n, id, 'signed_in', '', ${now} - n from numbers, users`.execute(db);
}

const idsIn = async (site, table) => (await rowsOf(site, table)).map(({ id }) => id);

describe.each(dialects)("on %s", (dialect) => {
  test("a user keeps 100 sessions and 1,000 entries of activity, and the oldest go first", async () => {
    const site = await startWithTwo({ dialect });
    const first = await site.signedIn("acme", "ada");
    await addHistory(site, 99, 999);
    const ben = await site.signedIn("acme", "ben");
    const last = await site.signedIn("acme", "ada");

    const [sessions, activity] = [await idsIn(site, "sessions"), await idsIn(site, "activity")];
    expect([sessions.length, activity.length]).toEqual([101, 1001]);
    expect(["old-98", "old-99"].map((id) => sessions.includes(id))).toEqual([true, false]);
    expect(["old-998", "old-999"].map((id) => activity.includes(id))).toEqual([true, false]);
    for (const browser of [first, ben, last]) expect(await browser.me()).not.toBeNull();
  });

  test("a store with more than that gives a bounded download, and sheds the rest a batch at a time", async () => {
    const site = await startWithTwo({ dialect });
    const ada = await site.signedIn();
    await addHistory(site, 999, 1999);

    const { sessions, activity } = await (await ada.request("/api/account")).json();
    expect([sessions.length, activity.length]).toEqual([100, 1000]);
    await site.signedIn();
    expect(await rowsOf(site, "sessions")).toHaveLength(1001 - 200);
    expect(await rowsOf(site, "activity")).toHaveLength(2001 - 200);
  });

  test("cleanup deletes in batches, until all that is old has gone", async () => {
    const site = await startApp({ dialect });
    await site.signInAs();
    await addHistory(site, 450, 650);
    const db = await site.db();
    await sql`${numbers(650)} insert into spent_values (key, expires_at) select 'old-' || n, 1 from numbers`.execute(
      db,
    );
    site.clock.advance(100 * 86_400);

    const now = site.clock.now();
    expect(await prune(db, dialect, "activity", "id", sql`created_at < ${now}`)).toBe(200);
    await cleanUp(site.app);
    for (const table of ["sessions", "activity", "spent_values"])
      expect(await rowsOf(site, table)).toEqual([]);
  });

  test("cleanup is handed to Next's after(), which keeps a serverless host awake for it", async () => {
    const site = await startWithTwo({ dialect });
    await site.signInAs();
    site.clock.advance(8 * 86_400);
    site.app.cleanup.dueAt = 0;

    await site.signedIn();
    expect(await site.settled()).toHaveLength(1);
    expect(await rowsOf(site, "sessions")).toHaveLength(1);
  });

  test("a crowd of health checks writes once, and leaves no row", async () => {
    const site = await startApp({ dialect });
    await site.db();
    const transactions = vi.spyOn(site.app.store, "transaction");
    const answers = await Promise.all(
      Array.from({ length: 20 }, () => site.app.store.checkWrites()),
    );
    await site.app.store.checkWrites();

    expect([answers.length, transactions.mock.calls.length]).toEqual([20, 1]);
    expect(await healthOf(site)).toEqual([200, "ok", undefined]);
    expect(await rowsOf(site, "provider_documents")).toEqual([]);
  });

  test("a transaction that an owner's query leaves open swallows no sign-out", async () => {
    const site = await startWithTwo({ dialect });
    const ada = await site.signedIn();
    await sql`begin`.execute(await site.db());
    expect(await signOut(ada)).toBe(303);
    expect(await signedInAfterRestart(site, [ada])).toEqual([false]);
  });

  test("any value in an owner's query is bound or refused, and the next query is unharmed", async () => {
    const db = await (await startApp({ dialect })).db();
    const circle = {};
    circle.self = circle;
    const anything = fc.anything({
      withBigInt: true,
      withDate: true,
      withMap: true,
      withTypedArray: true,
      withUnicodeString: true,
      withNullPrototype: true,
    });
    const odd = [true, circle, { big: 1n }, 2n ** 70n, Symbol("odd"), "\ud800", "\0"];

    for (const value of [...odd, ...fc.sample(anything, { numRuns: 100, seed: 1 })]) {
      const query = db
        .selectFrom("users")
        .select("id")
        .where("name", "=", "first")
        .where("id", "=", sql.val(value));
      expect(await query.execute().catch((error) => (error instanceof Error ? [] : error))).toEqual(
        [],
      );
      expect((await sql`select cast(${"next"} as text) as value`.execute(db)).rows).toEqual([
        { value: "next" },
      ]);
    }
  });
});
