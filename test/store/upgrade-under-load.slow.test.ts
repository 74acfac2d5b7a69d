import { sql } from "kysely";
import { expect, onTestFinished, test } from "vitest";
import { Store } from "../../lib/store";
import { migrations } from "../../lib/store/migrations";
import { startWithProvider } from "../support/test-app";

test("on PostgreSQL, an upgrade gets through beside a running instance, and fails nobody there", async () => {
  const site = await startWithProvider({ dialect: "postgres" });
  const [outcomes, state] = [new Set(), { isOver: false }];
  const comeAndGo = async (login_hint: string) => {
    while (!state.isOver) {
      const browser = site.visitor();
      outcomes.add(await browser.signIn("acme", { login_hint }));
      await browser.me();
      outcomes.add((await browser.post("/api/auth/logout")).status);
    }
  };
  await site.visitor().signIn("acme");
  const traffic = ["ben", "cam", "dev", "eli"].map(comeAndGo);

  const newer = { ...migrations };
  try {
    for (let nth = 0; nth < 5; nth++) {
      // The reverse of a sign-in's order, with the time that a large table would take.
      newer[`foyer/${nth}-later`] = async (db) => {
        const add = (table) => sql.raw(`alter table ${table} add foyer_${nth} text`).execute(db);
        await add("sessions");
        await sql`select pg_sleep(0.1)`.execute(db);
        await add("activity");
      };
      const store = new Store(site.env.DATABASE_URL, newer);
      onTestFinished(() => store.close());
      await store.open();
      expect(store.applied).toEqual([`foyer/${nth}-later`]);
    }
  } finally {
    state.isOver = true;
    await Promise.all(traffic);
  }
  expect(outcomes).toEqual(new Set(["/dashboard", 303]));
}, 90_000);
