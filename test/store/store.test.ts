import { readdirSync, readFileSync } from "node:fs";
import { sql } from "kysely";
import { describe, expect, onTestFinished, test } from "vitest";
import { getAccessToken } from "../../lib/auth";
import { Store } from "../../lib/store";
import { migrations } from "../../lib/store/migrations";
import { deleteRows, findRows, insertRow, updateRows } from "../../lib/store/rows";
import { spendOnce } from "../../lib/store/spent-values";
import { rowsOf } from "../support/accounts";
import { dialects, startApp, testDatabase } from "../support/test-app";

const FIXTURES = new URL("fixtures/", import.meta.url);
const addProbe = async (db) => void (await sql`create table migration_probe (id text)`.execute(db));

function storeAt(url, list = migrations) {
  const store = new Store(url, list);
  onTestFinished(() => store.close());
  return store;
}

const applied = async (store) =>
  (await rowsOf({ db: () => store.open() }, "migrations")).map(({ name }) => name);

describe.each(dialects)("on %s", (dialect) => {
  test("a new migration runs once, on top of the old", async () => {
    const url = await testDatabase(dialect);
    await storeAt(url).open();
    await storeAt(url, { ...migrations, probe: addProbe }).open();
    expect(await applied(storeAt(url, { ...migrations, probe: addProbe }))).toEqual([
      ...Object.keys(migrations),
      "probe",
    ]);
  });

  test("a migration that fails leaves nothing, and is tried again", async () => {
    let isBroken = true;
    const probe = async (db) => {
      await addProbe(db);
      if (isBroken) throw new Error("half-way");
    };
    const store = storeAt(await testDatabase(dialect), { ...migrations, probe });
    await expect(store.open()).rejects.toThrow("half-way");
    isBroken = false;
    expect(await applied(store)).toContain("probe");
  });

  test("a migration that stops older code has the store refused and not touched", async () => {
    const url = await testDatabase(dialect);
    const newer = storeAt(url, {
      ...migrations,
      future: Object.assign(async () => {}, { stopsOlderCode: true }),
    });
    const before = await applied(newer);

    await expect(storeAt(url, { ...migrations, probe: addProbe }).open()).rejects.toThrow(
      /newer version.*future/,
    );
    expect(await applied(newer)).toEqual(before);
  });

  test("the database itself refuses a user with no identity, and an identity with two users", async () => {
    const site = await startApp({ dialect });
    await site.signInAs({ subject: "ada" });
    await site.signInAs({ subject: "ben" });
    const db = await site.db();

    await expect(
      db.deleteFrom("identities").where("subject", "=", "ada").execute(),
    ).rejects.toThrow(/foreign key/i);
    await expect(
      site.app.store.transaction([], (inside) => inside.deleteFrom("identities").execute()),
    ).rejects.toThrow(/foreign key/i);
    await expect(db.updateTable("identities").set({ subject: "ada" }).execute()).rejects.toThrow(
      /unique/i,
    );
    expect((await rowsOf(site, "identities")).map(({ subject }) => subject).sort()).toEqual([
      "ada",
      "ben",
    ]);
    // The statements that failed must work again.
    await site.signInAs({ subject: "cam" });
  });

  test("a missing value matches no row, and a question mark in a value is only text", async () => {
    const db = await storeAt(await testDatabase(dialect)).open();
    const row = { key: "a?' or 1 = 1", expires_at: 1, foyer_use: null };
    await insertRow(db, "spent_values", row);

    for (const key of [undefined, null]) {
      expect(await findRows(db, "spent_values", { key })).toEqual([]);
      expect(await updateRows(db, "spent_values", { key }, { expires_at: 2 })).toBe(false);
      expect(await deleteRows(db, "spent_values", { key })).toBe(false);
    }
    await expect(deleteRows(db, "spent_values", {})).rejects.toThrow();
    expect(await findRows(db, "spent_values", { key: row.key })).toEqual([row]);
  });

  test("a one-time value is spent once", async () => {
    const db = await storeAt(await testDatabase(dialect)).open();
    const results = await Promise.all(Array.from({ length: 10 }, () => spendOnce(db, "key", 1)));
    expect(results.filter(Boolean)).toHaveLength(1);
  });

  test("an older removal is dated by its organization's last departure", async () => {
    const url = await testDatabase(dialect);
    const older = Object.entries(migrations).filter(([name]) => !name.includes("009"));
    await storeAt(url, Object.fromEntries(older)).transaction([], async (db) => {
      for (const id of ["logged", "unlogged"]) {
        await insertRow(db, "foyer_organizations", { id, slug: id, name: id, created_at: 1 });
        await insertRow(db, "foyer_removed_identities", { hash: id, organization_id: id });
      }
      const entry = {
        organization_id: "logged",
        actor: "",
        by_app_admin: 0,
        subject: "",
        detail: "",
      };
      for (const [action, created_at] of [
        ["removed", 10],
        ["left", 20],
        ["invited", 30],
      ])
        await insertRow(db, "foyer_organization_log", { ...entry, id: action, action, created_at });
    });
    const rows = await rowsOf({ db: () => storeAt(url).open() }, "foyer_removed_identities");
    expect(Object.fromEntries(rows.map((row) => [row.hash, row.ended_at]))).toEqual({
      logged: 20,
      unlogged: 0,
    });
  });

  // A fixture is what a released version wrote: never edit one. Add one with each migration of ours.
  test.each(readdirSync(FIXTURES))("the store and cookie in %s open whole", async (file) => {
    const { schema, env, now, cookie, tables, expected } = JSON.parse(
      readFileSync(new URL(file, FIXTURES), "utf8"),
    );
    const DATABASE_URL = await testDatabase(dialect);
    const old = storeAt(
      DATABASE_URL,
      Object.fromEntries(schema.map((name) => [name, migrations[name]])),
    );
    await old.transaction([], async (db) => {
      for (const [table, rows] of Object.entries(tables))
        await db.insertInto(table).values(rows).execute();
    });

    const site = await startApp({ env: { ...env, DATABASE_URL }, clock: { now: () => now } });
    const browser = site.visitor({ cookie });
    expect(await browser.me()).toEqual(expected.me);
    expect(await site.as(browser, () => getAccessToken("acme", expected.me.user.id))).toMatchObject(
      expected.token,
    );
    expect(await site.app.vault.openIdToken(tables.sessions[0].sealed_id_token)).toBe(
      expected.idToken,
    );
    expect(await site.app.attempts.find(new Headers({ cookie }), () => true)).toMatchObject(
      expected.attempt,
    );
    for (const [table, rows] of Object.entries(tables)) {
      expect(await rowsOf(site, table)).toEqual(
        expect.arrayContaining(rows.map((row) => expect.objectContaining(row))),
      );
    }
    for (const [path, form] of Object.entries(expected.proofs ?? {})) {
      const { headers } = await site.visitor({ cookie }).post(path, form);
      expect(headers.getSetCookie().join(), path).toContain("foyer.session=");
    }
  });
});
