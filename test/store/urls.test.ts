// Nothing here connects: the hosts are only text.
import { expect, test } from "vitest";
import { databaseUrlProblem } from "../../lib/config/database-url";
import { storeAdvice } from "../../lib/store/advice";
import { parsePostgresUrl } from "../../lib/store/postgres/url";

const NEON =
  "postgresql://shop:hush@ep-a-1-pooler.db.example/neondb?sslmode=require&channel_binding=require";

test.each([
  NEON,
  "postgresql://postgres.abcd:hush@pooler.example:6543/postgres?pgbouncer=true",
  "postgresql://me:hush@localhost:5432/shop?schema=public&connection_limit=1",
  "postgres://me@server:hu@sh,1@db.example/shop",
  "postgres://db.example/shop?user=me@server.example",
  "postgres://me@/shop?host=/cloudsql/project:region:name",
  "postgres://[::1]:5432/shop",
  "file:./dev.db",
])("%s is taken", (url) => {
  expect(databaseUrlProblem(url)).toBeUndefined();
});

test.each([
  [`psql '${NEON}'`, "psql command"],
  [`DATABASE_URL=${NEON}`, "variable's name"],
  ["PGPASSWORD=hush psql -h db.example -U me shop", "psql command"],
  [`"${NEON}"`, "quote"],
  [["$", "{{Postgres.DATABASE_URL}}"].join(""), "not filled in"],
  ["jdbc:postgresql://db.example:5432/shop?user=me&password=hush", "JDBC"],
  ["prisma+postgres://accelerate.example/?api_key=hush", "direct"],
  ["libsql://shop-me.db.example?authToken=hush", "Turso"],
  ["postgresql+asyncpg://me:hush@db.example/shop", "names a driver"],
  ["sqlite:///shop.db", "file:<path>"],
  ["https://abcd.db.example", "web address"],
  ["host=db.example user=me password=hush", "keys and values"],
  ["shop.abc123.eu-west-1.rds.example:5432", "only a host"],
  ["postgresql://postgres:[YOUR-PASSWORD]@db.example:5432/postgres", "placeholder"],
  ["postgresql://shop:********@db.example/neondb", "placeholder"],
  ["postgres://me:hush@one.example:5432,two.example:5432/shop", "several hosts"],
  ["postgres://me:12/hush@db.example/shop", "Percent-encode"],
  ["postgres://me:a@hush#1@db.example/shop", "Percent-encode"],
  ["postgres://me:12?hush@db.example/shop", "Percent-encode"],
])("%s is refused by name, and not quoted", (url, words) => {
  expect(databaseUrlProblem(url)).toContain(words);
  expect(databaseUrlProblem(url)).not.toContain("hush");
});

test("sslrootcert=system checks the certificate against Node's authorities", () => {
  for (const query of ["sslrootcert=system", "sslmode=verify-full&sslrootcert=system"])
    expect(parsePostgresUrl(`postgres://me@/shop?${query}`).connectionString).toBe(
      "postgres://me@/shop?sslmode=verify-full",
    );
});

// test/store/setups.slow.test.ts has the errors that a server on loopback can give.
test.each([
  ["getaddrinfo ENOTFOUND postgres.railway.internal", "private network"],
  ["getaddrinfo ENOTFOUND dpg-abc123-a", "private network"],
  ["getaddrinfo ENOTFOUND dpg-abc123-a.typo.example", "Check the host name"],
  ["getaddrinfo ENOTFOUND db.abcd.supabase.co", "IPv6"],
  ["connect ENETUNREACH 2001:db8::1:5432 - Local (:::0)", "IPv6"],
  ["Connection terminated due to connection timeout", "security group"],
  ["Tenant or user not found", "postgres.<project id>"],
  ["SSL/TLS required", "sslmode"],
  ["connection is insecure (try using `sslmode=require`)", "sslmode"],
  ['no pg_hba.conf entry for host "192.0.2.1", user "me", database "shop", SSL off', "sslmode"],
  ["sorry, too many clients already", "pooled URL"],
])("for “%s”, the advice has “%s”", (cause, words) => {
  expect(storeAdvice(cause)).toContain(words);
});
