import { sql } from "kysely";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { getAccessToken, signJwt } from "../../../../lib/auth";
import { Store } from "../../../../lib/store";
import { connectTo } from "../../../../lib/store/connect";
import { tablesIn } from "../../../../lib/store/obstacles";
import { copyTo } from "../../../../scripts/users/move/copy-to";
import { AUDIENCE, verify } from "../../../support/backend-jwts";
import { GATE, startWithCredentials } from "../../../support/credentials";
import { CLI_REDIRECT, oauthSteps } from "../../../support/oauth";
import { scimClient } from "../../../support/scim";
import { person } from "../../../support/scripted-provider";
import { startWithSso } from "../../../support/sso";
import { startApp, testDatabase } from "../../../support/test-app";
import {
  contentsOf,
  fileWith,
  importInto,
  noProgress,
  runUsers,
} from "../../../support/users-command";

const run = (db, text) => sql.raw(text).execute(db);

function connect(url) {
  const db = connectTo(url);
  onTestFinished(() => db.destroy());
  return db;
}

/** A store with one user, whose owner has run this SQL in a migration, and then that outside one. */
async function storeWith(migration, later = "select 1") {
  const own = async (db, dialect) => void (await run(db, migration[dialect] ?? migration));
  const site = await startApp({ config: { migrations: { own } } });
  const ada = await site.signInAs();
  await run(await site.db(), later);
  const url = await testDatabase("postgres");
  return {
    ...site,
    ada,
    target: connect(url),
    copy: (progress = noProgress) => copyTo(site.app, url, progress),
  };
}

describe("copy-to", () => {
  test("it moves every kind of row, and cookies, passkeys, second factors and tokens go on working", async () => {
    const site = await startWithSso({ env: { AUTH_OAUTH_SERVER: "true" } });
    const { admin, provider } = site;
    const org = await site.oidcCustomer();
    const scim = await admin.organizations.sso.createScimToken(org.id);
    const directory = scimClient(site.handle, scim.url, scim.token);
    await directory.createGroup("IT", [await directory.createUser("joy@corp.test")]);
    await directory.post("/Users", {});
    const connectionId = await org.connectionId();
    const eve = await site.register();
    const eveId = (await eve.me()).user.id;
    await site.setPassword(eve);
    const passkey = await site.addPasskey(eve);
    const { key, recoveryCodes } = await site.enrol(eve);
    const token = await site.newToken(eve);
    const oauth = oauthSteps(site);
    const { client_id } = await oauth.register({
      client_name: "Example Editor",
      redirect_uris: [CLI_REDIRECT],
      grant_types: ["authorization_code", "refresh_token"],
      token_endpoint_auth_method: "none",
    });
    const grant = await oauth.connect(eve, { client_id });
    const jwt = await site.as(eve, () => signJwt(AUDIENCE));
    const waiting = site.visitor();
    expect(await site.byPassword(waiting)).toContain(GATE);

    const fay = site.visitor();
    await fay.signIn("acme", { login_hint: "fay" });
    const accessToken = await site.as(fay, () => getAccessToken("acme"));
    provider.account = person("newcomer", { email: "fay@example.com" });
    await site.visitor().signIn("acme");
    const [ben, cam] = [await site.person("ben", "member"), await site.person("cam")];
    await admin.organizations.tieProvider(site.id, "acme");
    await admin.organizations.removeMember(site.id, ben.id);
    await admin.releaseAddressOf(cam.id, cam.email);
    await admin.invite("gus@example.com");
    await site.invite("hal@example.com");
    await importInto(site, fileWith("email\nivy@example.com"), { verified: true });
    await site.settled();
    const db = await site.db();
    await run(
      db,
      `insert into unlinked_identities values ('${ben.id}', 'test', 'gone');
      insert into foyer_former_providers values ('${ben.id}', 'test');
      insert into foyer_generations values ('session', 0)`,
    );
    const before = await contentsOf(db);
    expect(Object.keys(before).filter((table) => before[table].length === 0)).toEqual([]);
    await site.stop();

    const url = await testDatabase("postgres");
    const { code, output } = await runUsers(site, ["copy-to", url]);
    expect([code, output]).toEqual([0, expect.stringMatching(/foyer_api_tokens +2\n.*compared/s)]);
    expect(await contentsOf(connect(url), "postgres")).toEqual(before);
    expect(await contentsOf(connect(site.env.DATABASE_URL))).toEqual(before);

    const moved = await startWithCredentials({
      clock: site.clock,
      env: { ...site.env, DATABASE_URL: url },
    });
    const carried = (old) => {
      const browser = moved.visitor();
      for (const [name, value] of old.cookies()) browser.cookies().set(name, value);
      return browser;
    };
    const idOf = async (browser) => (await browser.me())?.user.id;
    expect(await idOf(carried(eve))).toBe(eveId);
    expect(await moved.as(carried(fay), () => getAccessToken("acme"))).toEqual(accessToken);
    const headers = { authorization: `Bearer ${token}` };
    expect((await moved.visitor().request("/api/v1/me", { headers })).status).toBe(200);
    const movedOAuth = oauthSteps(moved);
    expect(await movedOAuth.statusOf(grant)).toBe(200);
    expect(await movedOAuth.statusOf(await movedOAuth.refresh(grant, { client_id }))).toBe(200);
    expect((await verify(moved, jwt)).sub).toBe(eveId);
    const [byKey, byCode, byPasskey] = [carried(waiting), moved.visitor(), moved.visitor()];
    await moved.answer(byKey, moved.codeOf(key));
    await moved.byPassword(byCode);
    await moved.answer(byCode, recoveryCodes[0]);
    await moved.usePasskey(byPasskey, passkey);
    for (const browser of [byKey, byCode, byPasskey]) expect(await idOf(browser)).toBe(eveId);

    org.as("joy");
    expect(await moved.visitor().signIn(connectionId)).toBe("/dashboard");
    expect(
      (await scimClient(moved.handle, scim.url, scim.token).get("/Users")).body.totalResults,
    ).toBe(1);

    expect(await runUsers(site, ["copy-to", url])).toMatchObject({
      code: 1,
      output: expect.stringMatching(/not empty: it has rows in .*users/),
    });
  });

  test("the owner's tables keep their values, keys, triggers and counters", async () => {
    const tables = (id, blob) => `
      alter table users add plan text not null default 'free';
      create table Notes (id ${id}, parent integer references Notes, user_id text references users,
        big bigint, ratio double precision, price numeric(10, 2), data ${blob}, done boolean,
        due timestamptz, extra jsonb, twice bigint generated always as (id * 2) stored);
      create table tags (name text primary key);
      insert into tags values ('kept'), ('deleted');`;
    const site = await storeWith(
      {
        sqlite: tables("integer primary key autoincrement", "blob"),
        postgres: `${tables("serial primary key", "bytea")}
          create function tag() returns trigger language plpgsql
            as 'begin insert into tags values (new.id); return new; end';
          create trigger tagging after insert on notes for each row execute function tag()`,
      },
      `update users set plan = 'pro';
      delete from tags where name = 'deleted';
      insert into notes (id, parent, user_id, big, ratio, price, data, done, due, extra) values
        (1, 2, (select id from users), 9007199254740993, 0.1 + 0.2, 12.5, x'00ff', true, 1709285400000, '{"b": 1,"a": "😀"}'),
        (2, null, null, -1, 1e-300, 100, x'', false, '2024-03-01 09:30:00', null);
      insert into notes (id) values (7);
      delete from notes where id = 7`,
    );
    expect(await site.copy()).toMatchObject({
      tables: { Notes: 2, tags: 1 },
      remarks: [],
      wasInUse: true,
    });

    const { target } = site;
    const due = new Date("2024-03-01T09:30Z");
    expect((await run(target, "select * from notes order by id")).rows).toMatchObject([
      {
        parent: 2,
        big: 9007199254740993n,
        ratio: 0.1 + 0.2,
        price: "12.50",
        data: Buffer.from([0, 255]),
        done: true,
        due,
        extra: { a: "😀", b: 1 },
        twice: 2,
      },
      { parent: null, big: -1, ratio: 1e-300, data: Buffer.alloc(0), done: false, due },
    ]);
    expect((await run(target, "select plan from users")).rows).toEqual([{ plan: "pro" }]);
    await run(target, "insert into notes default values");
    expect((await run(target, "select name from tags order by 1")).rows).toEqual([
      { name: "8" },
      { name: "kept" },
    ]);
    await expect(run(target, "insert into notes (parent) values (99)")).rejects.toThrow(
      "foreign key",
    );
  });

  test("a table that no migration creates is made from its definition, and what that loses is named", async () => {
    const site = await storeWith(
      "select 1",
      `create table posts (id integer primary key, "userId" text not null references users (id) on delete cascade,
        title text not null default 'None' unique, stars integer check (stars < 6));
      create index posts_by_user on posts ("userId");
      create view titles as select title from posts;
      insert into posts select 5, id, 'First', 3 from users`,
    );
    expect((await site.copy()).remarks).toEqual([
      expect.stringMatching(/posts.*without its checks/),
      expect.stringContaining("The view titles is not copied"),
    ]);
    const add = () =>
      run(site.target, 'insert into posts ("userId") select id from users returning id, title');
    expect((await add()).rows).toEqual([{ id: 6, title: "None" }]);
    await expect(add()).rejects.toThrow("unique");
    await run(site.target, "delete from users");
    expect((await run(site.target, "select * from posts")).rows).toEqual([]);
  });

  test("a table that no migration creates keeps a key in another letter case, and a lost type or collation is named", async () => {
    const site = await storeWith(
      "select 1",
      `create table Tags (Id integer primary key, name text, seen DATETIME);
      create unique index tags_by_name on tags (name collate nocase);
      create table posts (tag integer references tags (ID))`,
    );
    expect((await site.copy()).remarks[0]).toMatch(/Tags.*the time type of seen, its collations/);
    await expect(run(site.target, "insert into posts values (1)")).rejects.toThrow("foreign key");
  });

  test("times before 1973, and very small and large decimals, arrive as they are", async () => {
    const days = ["1960-01-01", "1970-01-01", "1971-06-01", "1985-02-07"].map(
      (day) => new Date(day),
    );
    const prices = ["-1.5e-7", "0", "100.5", "1e21"];
    const rows = days.map((day, at) => `(${+day}, ${+day / 1000}, ${prices[at]})`);
    const site = await storeWith(
      "create table notes (millis timestamptz, seconds timestamptz, price numeric)",
      `insert into notes values ${rows}`,
    );
    await site.copy();
    const copied = await run(
      site.target,
      "select millis, seconds, price::float8 from notes order by 1",
    );
    expect(copied.rows).toEqual(
      days.map((day, at) => ({ millis: day, seconds: day, price: Number(prices[at]) })),
    );
  });

  test.each([
    [
      "timestamptz",
      "insert into notes values (1709285400), (253402300799)",
      /value has 1709285400, which looks like seconds, and 253402300799/,
    ],
    ["timestamptz", "insert into notes values (2460370.5)", /table notes cannot be copied/],
    ["numeric(4, 1)", "insert into notes values (1e-7)", /reads back with other values/],
    ["text", "insert into notes values ('Zoë'), (cast(x'5a6feb' as text))", /value is not UTF-8/],
    ["integer", "insert into notes values ('many')", /table notes cannot be copied: invalid input/],
    [
      "real",
      "insert into notes values (0.1234567890123)",
      /column value reads back with other values/,
    ],
    ["text", "insert into notes values ('a' || char(0) || 'b')", /NUL character/],
    ["text", "alter table notes add more text", /notes.more is in SQLite.*Add it in a migration/],
  ])("a failure leaves PostgreSQL empty: %s, %s", async (type, later, message) => {
    const site = await storeWith(`create table notes (value ${type})`, later);
    await expect(site.copy()).rejects.toThrow(message);
    expect(await tablesIn(site.target, "postgres")).toEqual([]);
  });

  test("it notices a change to the source, and can then be run again", async () => {
    const site = await storeWith("select 1");
    const meanwhile = { show: vi.fn().mockImplementationOnce(() => site.signInAs()) };
    await expect(site.copy(meanwhile)).rejects.toThrow(
      /changed while it was being copied. Stop the app/,
    );
    expect(await tablesIn(site.target, "postgres")).toEqual([]);
    expect((await site.copy()).tables.users).toBe(2);
  });

  test("it takes a database that the app has only been started on, or a schema that is new", async () => {
    const site = await startApp();
    await site.signInAs();
    const url = await testDatabase("postgres");
    const first = new Store(url);
    await run(await first.open(), "insert into provider_documents values ('a', '', 0, 0)");
    await first.close();
    expect((await copyTo(site.app, url, noProgress)).tables.users).toBe(1);

    const schema = `moved_${crypto.randomUUID().slice(0, 8)}`;
    await copyTo(site.app, `${await testDatabase("postgres")}&schema=${schema}`, noProgress);
    const db = connect(url);
    expect((await run(db, `select id from ${schema}.users`)).rows).toHaveLength(1);
    await run(db, `drop schema ${schema} cascade`);
  });

  test("a URL that is wrong is refused, and its password is not printed", async () => {
    const site = await startApp();
    await site.db();
    const url = new URL(await testDatabase("postgres"));
    url.pathname = "/missing";
    await expect(copyTo(site.app, url.href, noProgress)).rejects.toThrow(
      /Create that database.* in the URL/,
    );
    await expect(copyTo(site.app, url.href.replace(/^\w+/, "mysql"), noProgress)).rejects.toThrow(
      /^The URL to copy to must be postgres:\/\/….$/,
    );
    const moved = await startApp({ dialect: "postgres" });
    await expect(copyTo(moved.app, url.href, noProgress)).rejects.toThrow(
      "names PostgreSQL already",
    );
  });
});
