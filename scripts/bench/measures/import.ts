// The container's users.mjs imports generated users into an empty database, as a process of its own.
// Each has a verified address and a password, and one in Better Auth also a GitHub account. The time
// is from the start of the process to its end, and the memory is its peak resident size.

import { randomBytes } from "node:crypto";
import { appendFileSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { DatabaseSync } from "@photostructure/sqlite";
import { Store } from "../../../lib/store";
import { startPostgres } from "../../postgres";
import { tempFolder } from "../../temp-folder";
import type { Bench } from "../contenders";
import { onCleanup, runNode } from "../processes";
import { type Row, whole } from "../report";

const CHECKOUT = resolve(import.meta.dirname, "../../..");
const FEW = 100_000;
const MANY = 1_000_000;
/** On Linux, maxRSS starts at the size of the process that forked this one. */
const WRITE_PEAK = `data:text/javascript,import { readFileSync, writeFileSync } from "node:fs";
  const peak = () => {
    if (process.platform !== "linux") return process.resourceUsage().maxRSS;
    return parseInt(readFileSync("/proc/self/status", "utf8").split("VmHWM:")[1]);
  };
  process.on("exit", () => writeFileSync("peak", String(peak())))`;

/** Each writes that many users to a file. Ids and addresses are random, as real ones come in no order. */
const SOURCES = { "Clerk's CSV": writeClerk, "Better Auth's SQLite": writeBetterAuth };

function writeClerk(path: string, size: number): void {
  writeFileSync(
    path,
    "id,first_name,last_name,primary_email_address,verified_email_addresses,totp_secret,password_digest,password_hasher\n",
  );
  for (let done = 0; done < size; done += 1000) {
    const rows = Array.from({ length: 1000 }, () => {
      const random = randomBytes(50).toString("hex");
      const email = `${random.slice(27, 47)}@example.com`;
      return `user_${random.slice(0, 27)},Ada,Example,${email},${email},,$2a$10$${random.slice(47)},bcrypt\n`;
    });
    appendFileSync(path, rows.join(""));
  }
}

function writeBetterAuth(path: string, size: number): void {
  const hex = (bytes: number): string => `lower(hex(randomblob(${bytes})))`;
  const file = new DatabaseSync(path);
  file.exec(`pragma journal_mode = off; pragma synchronous = off; pragma cache_size = -200000;
    create table user (id text primary key, name text, email text, emailVerified integer, createdAt text);
    create table account (userId text, providerId text, accountId text, password text);
    with recursive counted (n) as (select 1 union all select n + 1 from counted where n < ${size})
      insert into user select ${hex(16)}, 'Ada Example', ${hex(10)} || '@example.com', 1,
        strftime('%Y-%m-%dT%H:%M:%fZ', 1700000000 + n, 'unixepoch') from counted;
    insert into account select id, 'credential', id, ${hex(16)} || ':' || ${hex(64)} from user;
    insert into account select id, 'github', cast(rowid as text), null from user;
    create index account_userId_idx on account (userId)`);
  file.close();
}

export async function importing({ data }: Pick<Bench, "data">): Promise<Row[]> {
  const command = join(data, "users.mjs");
  await runNode(CHECKOUT, ["scripts/users/bundle.mjs", command]);
  symlinkSync(join(CHECKOUT, "node_modules"), join(data, "node_modules"), "junction");

  async function measure(
    write: (path: string, size: number) => void,
    size: number,
    postgresUrl?: string,
  ): Promise<{ seconds: number; mebibytes: number }> {
    const { path: folder } = tempFolder(data);
    const [source, url] = [
      join(folder, "source"),
      postgresUrl ?? `file:${join(folder, "foyer.db")}`,
    ];
    write(source, size);
    const store = new Store(url);
    await store.open();
    await store.close();

    const startedAt = performance.now();
    await runNode(folder, ["--import", WRITE_PEAK, command, "import", source], {
      AUTH_URL: "https://app.example.test",
      AUTH_SECRET: randomBytes(32).toString("hex"),
      AUTH_GITHUB_ID: "id",
      AUTH_GITHUB_SECRET: "secret",
      DATABASE_URL: url,
    });
    const seconds = (performance.now() - startedAt) / 1000;
    const mebibytes = Number(readFileSync(join(folder, "peak"), "utf8")) / 1024;

    const { count } = await (await store.open())
      .selectFrom("foyer_passwords")
      .select(({ fn }) => fn.countAll<number>().as("count"))
      .executeTakeFirstOrThrow();
    await store.close();
    if (count !== size) throw new Error(`Of ${size} users, ${count} were imported`);
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    return { seconds, mebibytes };
  }

  const server = await startPostgres();
  onCleanup(server.remove);
  const rows: Row[] = [];
  for (const [index, [name, write]] of Object.entries(SOURCES).entries()) {
    const few = await measure(write, FEW);
    const onPostgres = await measure(write, FEW, `${server.url}?schema=import_${index}`);
    const many = await measure(write, MANY);
    const peaks = `${whole(many.mebibytes)} MiB against ${whole(few.mebibytes)}`;
    rows.push(
      { measure: `**Importing ${name}**`, result: "" },
      { measure: `${whole(FEW)} users into SQLite`, result: `${whole(few.seconds)} s` },
      { measure: `${whole(FEW)} users into PostgreSQL`, result: `${whole(onPostgres.seconds)} s` },
      { measure: `${whole(MANY)} users into SQLite`, result: `${whole(many.seconds)} s` },
      {
        measure: `Peak memory, ${whole(MANY)} users against ${whole(FEW)}`,
        result: `${(many.mebibytes / few.mebibytes).toFixed(2)}× (${peaks})`,
      },
    );
  }
  return rows;
}
