import { randomUUID } from "node:crypto";
import { sql } from "kysely";
import { expect, onTestFinished, test } from "vitest";
import { checkStore } from "../../scripts/doctor/store";
import { freePort } from "../../scripts/loopback";
import { rowsOf, startWithTwo } from "../support/accounts";
import { startRelayedPostgres } from "../support/postgres-relay";
import { healthOf, signedInAfterRestart, signOut } from "../support/restart";
import { startApp } from "../support/test-app";
import { errorIn } from "../support/visitor";

// The faults that take real waiting are in test/store/faults.slow.test.ts.

test("on a read-only server, signed-in people carry on, also after a restart, and sign-in says why it cannot", async () => {
  const postgres = await startRelayedPostgres();
  const site = await startWithTwo({ env: { DATABASE_URL: postgres.url } });
  const ada = await site.signedIn("acme", "ada");
  await postgres.setReadOnly(true);
  await site.app.store.close();
  site.clock.advance(360);

  for (let count = 0; count < 3; count++) {
    expect(await ada.me()).not.toBeNull();
    await site.settled();
  }
  expect(site.logs.filter(({ event }) => event.includes("session's use"))).toHaveLength(1);
  expect(errorIn(await site.visitor().signIn("acme"))).toBe("store_unavailable");
  expect(site.logs.at(-1).cause).toContain("read-only");
  expect(await signOut(ada)).toBe(503);
  expect(await healthOf(site)).toEqual([503, "unavailable", "read_only"]);
  expect(await checkStore(postgres.url, false)).toMatchObject({
    level: "problem",
    message: expect.stringContaining("read-only"),
  });

  // A read-only connection stays so, and works again only if it has been replaced.
  await site.app.store.close();
  await healthOf(site);
  await postgres.setReadOnly(false);
  expect(await site.visitor().signIn("acme")).toBe("/dashboard");
  expect(await healthOf(site)).toEqual([200, "ok", undefined]);
});

test("a user who may not create tables can run a store that is up to date", async () => {
  const role = `test_${randomUUID().replaceAll("-", "")}`;
  const { directUrl } = await startRelayedPostgres();
  const db = await (await startApp({ env: { DATABASE_URL: directUrl } })).db();
  await sql
    .raw(`create role ${role} login password 'example';
    grant select, insert, update, delete on all tables in schema public to ${role}`)
    .execute(db);
  onTestFinished(
    async () => void (await sql.raw(`drop owned by ${role}; drop role ${role}`).execute(db)),
  );

  const url = Object.assign(new URL(directUrl), { username: role, password: "example" });
  const site = await startWithTwo({ env: { DATABASE_URL: url.href } });
  expect(await signOut(await site.signedIn())).toBe(303);
  expect(await healthOf(site)).toEqual([200, "ok", undefined]);
});

test.each(["begin", 'insert into "sessions"', "commit"])(
  "a connection cut at %s confirms nothing, and spoils nothing later",
  async (text) => {
    const postgres = await startRelayedPostgres();
    const site = await startWithTwo({ env: { DATABASE_URL: postgres.url } });
    const ada = await site.signedIn("acme", "ada");

    postgres.at(text, "cut");
    expect(errorIn(await site.visitor().signIn("acme", { login_hint: "ben" }))).toBe(
      "store_unavailable",
    );
    expect(site.logs.at(-1).cause).toMatch(/Connection terminated|ECONNRESET/);
    expect(await rowsOf(site, "users")).toHaveLength(1);
    expect(await signOut(ada)).toBe(303);
    expect(await signedInAfterRestart(site, [ada])).toEqual([false]);
  },
);

test("a fault in a query is not taken for an outage, and keeps its code", async () => {
  const site = await startWithTwo({ dialect: "postgres" });
  const db = await site.db();
  await expect(sql`select 1 / 0`.execute(db)).rejects.toMatchObject({ code: "22012" });
  await sql`alter table activity add check (kind = 'none')`.execute(db);
  expect(errorIn(await site.visitor().signIn("acme"))).toBe("internal_error");
});

test("nothing listening is an outage, and the health check says down", async () => {
  const site = await startApp({
    env: { DATABASE_URL: `postgres://127.0.0.1:${await freePort()}/foyer` },
  });
  expect(await healthOf(site)).toEqual([503, "unavailable", "down"]);
});
