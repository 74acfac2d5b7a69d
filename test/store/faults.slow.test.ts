// With the real time limits, so each of these waits for some seconds.
import { writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { TLSSocket } from "node:tls";
import { sql } from "kysely";
import { expect, onTestFinished, test } from "vitest";
import { checkStore } from "../../scripts/doctor/store";
import { listen } from "../../scripts/loopback";
import { tempFolder } from "../../scripts/temp-folder";
import { rowsOf, startWithTwo } from "../support/accounts";
import { throwawayCertificate } from "../support/certificate";
import { runScript } from "../support/doctor";
import { startProcess, withoutSettings } from "../support/next-server";
import { until } from "../support/outages";
import { startRelayedPostgres } from "../support/postgres-relay";
import { signedInAfterRestart, signOut } from "../support/restart";
import { otherWriter } from "../support/sqlite-lock";
import { startApp, testDatabase } from "../support/test-app";
import { errorIn } from "../support/visitor";

async function startRelayed() {
  const postgres = await startRelayedPostgres();
  const site = await startWithTwo({ env: { DATABASE_URL: postgres.url } });
  return { postgres, site, ada: await site.signedIn("acme", "ada") };
}

test("a callback outlasts a lock of six seconds on SQLite, and a later sign-out holds", async () => {
  const site = await startWithTwo();
  const ada = await site.signedIn("acme", "ada");
  const other = otherWriter(site.env.DATABASE_URL);
  await other.lock();
  const [ben] = await Promise.all([site.signedIn("acme", "ben"), sleep(6000).then(other.unlock)]);

  expect(await signOut(ada)).toBe(303);
  expect(await signedInAfterRestart(site, [ada, ben])).toEqual([false, true]);
});

test("a BEGIN that arrives after its timeout swallows no sign-out", async () => {
  const { postgres, site, ada } = await startRelayed();
  postgres.at("begin", "stall");
  expect(errorIn(await site.visitor().signIn("acme"))).toBe("store_unavailable");
  expect(site.logs.at(-1).cause).toContain("Query read timeout");
  postgres.resume();

  expect(await signOut(ada)).toBe(303);
  expect(await signedInAfterRestart(site, [ada])).toEqual([false]);
});

test("after a failover, one request fails and the next has a new connection", async () => {
  const { postgres, site, ada } = await startRelayed();
  const db = await site.db();
  await Promise.all(Array.from({ length: 8 }, () => sql`select pg_sleep(0.2)`.execute(db)));
  postgres.failOver();

  expect((await ada.request("/api/me")).status).toBe(503);
  for (let count = 0; count < 8; count++) expect(await ada.me()).not.toBeNull();
  expect(await signOut(ada)).toBe(303);
});

test("an owner's migration may take longer than any query, and a second instance waits for it", async () => {
  const env = { DATABASE_URL: await testDatabase("postgres") };
  const slow = (db) => sql`create table slow as select pg_sleep(11) is null as flag`.execute(db);
  const config = { migrations: { slow } };
  const sites = [await startApp({ env, config }), await startApp({ env, config })];
  const rows = await Promise.all(sites.map((site) => rowsOf(site, "slow")));
  expect(rows.map(({ length }) => length)).toEqual([1, 1]);
});

test("a migration that a backup holds up gives way to the running instances, and runs afterwards", async () => {
  const { postgres, site, ada } = await startRelayed();
  const endBackup = await postgres.lock("users", "access share");
  const plans = (db) => sql`alter table users add plan text`.execute(db);
  const newer = await startApp({ env: site.env, config: { migrations: { plans } } });

  const refused = expect(newer.db()).rejects.toThrow(/app\/plans failed.*lock timeout/);
  await until(async () => expect(await postgres.waits()).toContain("Lock"));
  expect(await ada.me()).not.toBeNull();
  await refused;
  await endBackup();
  expect(await rowsOf(newer, "users")).toMatchObject([{ plan: null }]);
});

test("an instance that is frozen while it holds locks keeps nobody from signing in", async () => {
  const { site } = await startRelayed();
  const frozen = startProcess(["--import", "tsx", "test/support/store-process.ts", "freeze"], {
    ...withoutSettings(),
    DATABASE_URL: site.env.DATABASE_URL,
  });
  onTestFinished(() => frozen.kill());
  await until(() => expect(frozen.output()).toBe("frozen"));

  expect((await (await site.signedIn("acme", "ada")).me()).user.name).toBe("ada Example");
});

test("PostgreSQL ends a wait for a lock that someone else keeps, so waiters do not pile up", async () => {
  const { postgres, site, ada } = await startRelayed();
  const unlock = await postgres.lock("sessions");
  expect(await signOut(ada)).toBe(503);
  expect(site.logs.at(-1).cause).toContain("lock timeout");
  expect(await postgres.waits()).not.toContain("Lock");
  expect(await ada.me()).not.toBeNull();
  await unlock();
  expect(await signOut(ada)).toBe(303);
});

test.each([
  ["sqlite", "@photostructure"],
  ["postgres", "pg"],
])("a store on %s loads its own driver alone", async (dialect, driver) => {
  const env = { DATABASE_URL: await testDatabase(dialect) };
  expect(
    (await runScript("test/support/store-process.ts", ["drivers"], { env })).output.trim(),
  ).toBe(driver);
});

test("for a private certificate, the doctor names two ways out, and both work", async () => {
  const direct = new URL(await testDatabase("postgres"));
  const certificate = throwawayCertificate();
  // PostgreSQL starts TLS once the server has answered the client's first message with S.
  const server = createServer((socket) =>
    socket.once("data", () => {
      socket.write("S");
      const secure = new TLSSocket(socket, { isServer: true, ...certificate });
      const upstream = connect(Number(direct.port || 5432), direct.hostname);
      for (const [from, to] of [
        [secure, upstream],
        [upstream, secure],
      ])
        from.on("error", () => to.destroy()).pipe(to);
    }),
  );
  const url = Object.assign(new URL(direct), { host: `127.0.0.1:${await listen(server)}` });
  const folder = tempFolder();
  onTestFinished(folder.remove);
  onTestFinished(() => void server.close());
  const caFile = join(folder.path, "ca.pem");
  writeFileSync(caFile, certificate.cert);
  const check = (query: string) => checkStore(`${url}&${query}`, false);

  expect(await check("sslmode=require")).toMatchObject({
    level: "problem",
    fix: expect.stringMatching(/sslmode=verify-full&sslrootcert=.*sslmode=no-verify/),
  });
  expect(await check(`sslmode=verify-full&sslrootcert=${caFile}`)).toMatchObject({ level: "ok" });
  expect(await check("sslmode=no-verify")).toMatchObject({ level: "ok" });
});
