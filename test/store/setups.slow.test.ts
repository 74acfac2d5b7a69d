// Databases as owners find them: shared with other apps, locked down, behind TLS or a pooler.
import { randomUUID } from "node:crypto";
import { chownSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { sql } from "kysely";
import pg from "pg";
import { describe, expect, onTestFinished, test } from "vitest";
import { start } from "../../lib/runtime/start";
import { Store } from "../../lib/store";
import { connectTo } from "../../lib/store/connect";
import { migrations } from "../../lib/store/migrations";
import { checkStore } from "../../scripts/doctor/store";
import { freePort } from "../../scripts/loopback";
import { startPostgres } from "../../scripts/postgres";
import { startWithTwo } from "../support/accounts";
import { throwawayCertificate } from "../support/certificate";
import { askDoctor, SETTINGS } from "../support/doctor";
import { startPgBouncer } from "../support/pgbouncer";
import { startRelayedPostgres } from "../support/postgres-relay";
import { healthOf, signOut } from "../support/restart";
import { startApp, testDatabase } from "../support/test-app";

async function query(connectionString: string, text: string) {
  const client = new pg.Client({ connectionString });
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

/** An empty database, and a role that may do no more than connect to it. */
async function sharedDatabase() {
  const role = `test_${randomUUID().replaceAll("-", "")}`;
  const { directUrl: url } = await startRelayedPostgres();
  await query(
    url,
    `create role ${role} login password 'hush'; revoke create on schema public from public`,
  );
  onTestFinished(async () => void (await query(url, `drop owned by ${role}; drop role ${role}`)));
  const roleUrl = Object.assign(new URL(url), { username: role, password: "hush" }).href;
  return { url, role, roleUrl };
}

const schemasWithStore = async (url: string) =>
  (await query(url, "select schemaname from pg_tables where tablename = 'identities'")).map(
    ({ schemaname }) => schemaname,
  );

/** The doctor fails, and so does the app. Both give this cause, and then this way out. */
async function expectBothToSay(DATABASE_URL: string, words: RegExp) {
  const { level, message, fix } = await checkStore(DATABASE_URL, false);
  expect([level, `${message} ${fix}`]).toEqual(["problem", expect.stringMatching(words)]);

  const site = await startApp({ env: { DATABASE_URL } });
  await site.as(site.visitor(), start);
  const entry = site.logs.find(({ level }) => level === "error");
  expect(`${entry.cause} ${entry.fix}`).toMatch(words);
  expect(JSON.stringify([message, fix, site.logs])).not.toContain("hush");
  expect((await healthOf(site))[0]).toBe(503);
  return entry.event;
}

async function expectToWork(DATABASE_URL: string, level = "ok") {
  expect(await checkStore(DATABASE_URL, false)).toMatchObject({ level });
  const site = await startWithTwo({ env: { DATABASE_URL } });
  site.app.store.log = site.app.log;
  expect(await signOut(await site.signedIn())).toBe(303);
  expect(await healthOf(site)).toEqual([200, "ok", undefined]);
  expect(await checkStore(DATABASE_URL, false)).toMatchObject({ level });
  await site.stop();
  return site;
}

test.each([
  "users (id integer)",
  "sessions (id text)",
  "migrations (id integer, migration text, batch integer)",
  "migrations (id integer, timestamp bigint not null, name text)",
])("another app's table %s is named, and a schema of Foyer's own is the way out", async (table) => {
  const { url } = await sharedDatabase();
  const name = table.split(" ")[0];
  await query(url, `create table ${table}`);
  const event = await expectBothToSay(url, new RegExp(`another app.*: ${name}\\b.*schema=foyer`));
  expect(event).toMatch(/^store unusable/);
  await expectToWork(`${url}?schema=foyer_auth`);
  expect(await query(url, `select * from ${name}`)).toEqual([]);
});

test("another app's SQLite file is named too", async () => {
  const url = await testDatabase();
  const db = connectTo(url);
  await sql`create table "Users" (id integer)`.execute(db).finally(() => db.destroy());
  await expectBothToSay(url, /another app.*: users\b.*a new file/);
});

test.each([
  ["", /no CREATE right on the schema public/],
  ["?schema=Shop", /schema "Shop" does not exist/],
])("with %j, a missing right is named with the statement that mends it", async (search, words) => {
  const { url, roleUrl } = await sharedDatabase();
  await expectBothToSay(roleUrl + search, words);
  await query(url, (await checkStore(roleUrl + search, false)).fix.split("run: ")[1]);
  await expectToWork(roleUrl + search);
});

test("with a schema of its own, Foyer never looks at another role's public.migrations", async () => {
  const { url, role, roleUrl } = await sharedDatabase();
  await query(url, `create table migrations (name text); create schema authorization ${role}`);
  await expectToWork(roleUrl);
  expect(await schemasWithStore(url)).toEqual([role]);
});

test("a store in public still opens once its user has a schema, and is migrated there", async () => {
  const { url, role, roleUrl } = await sharedDatabase();
  await query(url, `grant create on schema public to ${role}`);
  const old = new Store(roleUrl, { "001-accounts": migrations["001-accounts"] });
  await old.open().finally(() => old.close());
  await query(url, `create schema authorization ${role}`);
  await expectToWork(roleUrl);
  expect(await query(url, `select from pg_tables where schemaname = '${role}'`)).toEqual([]);
});

test("the doctor fails for a user who may not write, or may not run a migration that is due", async () => {
  const { url, role, roleUrl } = await sharedDatabase();
  const old = new Store(url, { "001-accounts": migrations["001-accounts"] });
  await old.open().finally(() => old.close());
  await expectBothToSay(roleUrl, /permission denied.*owns Foyer's tables/);
  await query(
    url,
    `grant create on schema public to ${role}; grant all on all tables in schema public to ${role}`,
  );
  await expectBothToSay(roleUrl, /not own|must be owner/);

  await expectToWork(url);
  expect((await checkStore(roleUrl, false)).message).toMatch(/lacks rights.*foyer_admin_log/);
  await query(
    url,
    `grant all on all tables in schema public to ${role}; alter table users enable row level security`,
  );
  expect((await checkStore(roleUrl, false)).message).toBe("Row security hides every row of users");
});

test("the doctor fails for a user field with no column, which stops the app", async () => {
  const site = await startApp();
  await site.db();
  expect(await checkStore(site.env.DATABASE_URL, false, {}, { plan: "server" })).toMatchObject({
    level: "problem",
    message: expect.stringContaining("userFields.plan"),
  });
});

test("each slip in the URL is named with the setting that helps", async () => {
  const { url } = await sharedDatabase();
  const changed = (parts) => Object.assign(new URL(url), parts).href;
  const event = await expectBothToSay(changed({ port: await freePort() }), /ECONNREFUSED.*port/);
  expect(event).toMatch(/^store unreachable/);
  await expectBothToSay(changed({ pathname: "shopp" }), /"shopp" does not exist.*Create that/);
  await expectBothToSay(changed({ username: "nobody_here" }), /nobody_here.*user and password/);
  await expectBothToSay(`${url}?sslmode=require`, /not support SSL.*sslmode=disable/);
  await expectBothToSay(`${url}?sslrootcert=absent.pem`, /absent\.pem.*sslrootcert/);
  await expectBothToSay(`${url}?options=-c%20search_path=absent`, /No schema.*schema=foyer/);
});

test("a server that insists on TLS and a password gets each named in turn", async () => {
  const server = await startPostgres();
  onTestFinished(server.remove);
  const [{ hba_file }] = await query(server.url, "show hba_file");
  const { cert, key } = throwawayCertificate();
  const certFile = join(dirname(hba_file), "server.crt");
  await query(
    server.url,
    `alter role foyer password 'hush'; create role anon;
    alter default privileges in schema public grant select on tables to anon`,
  );
  const keyFile = join(dirname(hba_file), "server.key");
  const { uid, gid } = statSync(hba_file);
  writeFileSync(keyFile, key, { mode: 0o600 });
  chownSync(keyFile, uid, gid);
  writeFileSync(certFile, cert);
  writeFileSync(hba_file, "hostssl all all 127.0.0.1/32 scram-sha-256\n");
  await query(server.url, "alter system set ssl = on");
  await server.stop();
  await server.start();
  const url = server.url.replace("foyer@", "foyer:hush@");

  await expectBothToSay(url, /no encryption.*sslmode=verify-full.*sslmode=no-verify/);
  await expectBothToSay(`${url}?sslrootcert=system`, /self.signed.*sslrootcert=</);
  await expectBothToSay(`${server.url}?sslmode=no-verify`, /Add the user's password/);
  const wrong = url.replace("hush", "hush2");
  await expectBothToSay(`${wrong}?sslmode=no-verify`, /authentication failed.*Percent-encode/);

  const DATABASE_URL = `${url}?sslmode=verify-full&sslrootcert=system`;
  const env = { ...SETTINGS, DATABASE_URL, NODE_EXTRA_CA_CERTS: certFile };
  expect((await askDoctor([], { env })).said("Store", "ok")).toHaveLength(1);

  // Its default rights are Supabase's.
  const site = await startApp({ env: { DATABASE_URL: `${url}?sslmode=no-verify` } });
  await site.signInAs();
  expect((await checkStore(site.env.DATABASE_URL, false)).message).toContain("anon can read");
});

describe.each(["directly", "behind PgBouncer"])("%s", (route) => {
  const reach = (url: string) => (route === "directly" ? url : startPgBouncer(url, 3));

  test("?schema= puts Foyer's tables and an owner's queries in that schema", async () => {
    const { url } = await sharedDatabase();
    const DATABASE_URL = `${await reach(url)}?schema=My%20shop`;
    const notes = (db) => sql`create table notes (id integer primary key)`.execute(db);
    const site = await startWithTwo({ env: { DATABASE_URL }, config: { migrations: { notes } } });
    const people = await Promise.all([..."abcdef"].map((name) => site.signedIn("acme", name)));
    for (const person of people) expect(await person.me()).not.toBeNull();

    const db = await site.db();
    const add = (target, id) => target.insertInto("notes").values({ id }).execute();
    await add(db, 1);
    await expect(add(db, 1)).rejects.toMatchObject({ code: "23505" });
    const strict = db.transaction().setIsolationLevel("serializable");
    await strict.execute((inside) => add(inside, 2));
    await expect(
      strict.execute((inside) => add(inside, 3).then(() => add(inside, 3))),
    ).rejects.toThrow();

    expect(await query(url, 'select id from "My shop".notes')).toEqual([{ id: 1 }, { id: 2 }]);
    expect(await schemasWithStore(url)).toEqual(["My shop"]);
    expect(await checkStore(DATABASE_URL, false)).toMatchObject({ level: "ok" });
  });

  test("a store that is already in public opens despite ?schema=, and says so", async () => {
    const { url } = await sharedDatabase();
    await (await startApp({ env: { DATABASE_URL: url } })).signInAs();
    const site = await expectToWork(`${await reach(url)}?schema=shop`, "warning");
    expect(site.logs).toContainEqual(expect.objectContaining({ event: "schema ignored" }));
    expect(await query(url, "select from users")).toHaveLength(2);
    expect(await schemasWithStore(url)).toEqual(["public"]);
  });

  test("an owner's transaction has the limit on waiting for a lock", async () => {
    const site = await startApp({
      env: { DATABASE_URL: await reach((await sharedDatabase()).url) },
    });
    const show = (inside) => sql`show lock_timeout`.execute(inside);
    const { rows } = await (await site.db()).transaction().execute(show);
    expect(rows).toEqual([{ lock_timeout: "8s" }]);
  });
});

test.each(["", "?schema=shop"])(
  "with %j, no setting leaks to PgBouncer's other clients",
  async (search) => {
    const pooled = await startPgBouncer((await sharedDatabase()).url, 1);
    const settings = () =>
      query(pooled, "select pg_backend_pid(), name, setting from pg_settings order by name");
    const before = await settings();
    await expectToWork(pooled + search);
    expect(await settings()).toEqual(before);
  },
);

test("a search path in options, which PgBouncer refuses, is answered with ?schema=", async () => {
  const pooled = await startPgBouncer((await sharedDatabase()).url, 1);
  await expectBothToSay(`${pooled}?options=-c%20search_path=shop`, /startup parameter.*schema=/);
});

test("the doctor warns of a second SQLite library, and of a file that is on no volume", async () => {
  const files = { "package.json": '{ "dependencies": { "better-sqlite3": "12" } }' };
  const env = { ...SETTINGS, RENDER: "true", DATABASE_URL: "file:/foyer-absent/foyer.db" };
  expect((await askDoctor([], { env, files })).said("Store", "warning")).toEqual([
    expect.stringContaining("not on a volume"),
    expect.stringMatching(/better-sqlite3.*shareSqlite/),
  ]);
});
