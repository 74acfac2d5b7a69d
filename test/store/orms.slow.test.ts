// The recipes of docs/orms.md, with the real packages, which are installed into a temporary project.
import { execFile } from "node:child_process";
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { sql } from "kysely";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { admin } from "../../lib/auth";
import { tablesIn } from "../../lib/store/obstacles";
import { tempFolder } from "../../scripts/temp-folder";
import { rowsOf, startWithTwo } from "../support/accounts";
import { snippetsOf } from "../support/manual";
import { withoutSettings } from "../support/next-server";
import { ORM_PACKAGES } from "../support/orm-packages";
import { startRelayedPostgres } from "../support/postgres-relay";
import { signedInAfterRestart, signOut } from "../support/restart";
import { dialects, testDatabase } from "../support/test-app";

const snippets = snippetsOf("docs/orms.md");
const prismaFiles = snippets.filter(({ file }) => file.includes("prisma"));
const drizzleFiles = snippets.filter((snippet) => !prismaFiles.includes(snippet));
/** Of two snippets for one file, the first is SQLite's. The one that is written last wins. */
const recipes = { sqlite: drizzleFiles.toReversed(), postgres: drizzleFiles };

let home: ReturnType<typeof tempFolder>;

beforeAll(async () => {
  home = tempFolder();
  writeFileSync(join(home.path, "package.json"), JSON.stringify({ dependencies: ORM_PACKAGES }));
  await promisify(execFile)("npm", ["install", "--ignore-scripts", "--no-audit", "--no-fund"], {
    cwd: home.path,
    shell: process.platform === "win32",
  });
  // As in an owner's project, the ORMs get the copy of pg that Foyer uses.
  for (const name of ["pg", "@types/pg"]) {
    const link = join(home.path, "node_modules", name);
    rmSync(link, { recursive: true, force: true });
    symlinkSync(resolve("node_modules", name), link, "junction");
  }
}, 600_000);
afterAll(() => home.remove());

/** A project with these files, whose lib is this one. */
function createProject(files) {
  const { path, remove } = tempFolder(home.path);
  onTestFinished(remove);
  symlinkSync(resolve("lib"), join(path, "lib"), "junction");
  writeFileSync(join(path, "package.json"), '{ "type": "module" }');
  const write = (file: string, code: string) => {
    mkdirSync(dirname(join(path, file)), { recursive: true });
    writeFileSync(join(path, file), code);
  };
  for (const { file, code } of files) write(file, code);

  const run = async (program: string, args: string[], env = {}) => {
    const options = { cwd: path, env: { ...withoutSettings(), ...env } };
    const { stdout, stderr, code } = await promisify(execFile)(
      process.execPath,
      [program, ...args],
      options,
    ).catch((error) => error);
    expect(code, stdout + stderr).toBeUndefined();
    return stdout + stderr;
  };
  const typeCheck = () => {
    const compilerOptions = {
      incremental: false,
      typeRoots: [resolve("node_modules/@types")],
      paths: { "@/lib/*": [resolve("lib/*")], "@/*": ["./*"] },
    };
    const include = files.map(({ file }) => file).filter((file) => file.endsWith(".ts"));
    const config = { extends: resolve("tsconfig.json"), compilerOptions, include };
    write("tsconfig.json", JSON.stringify(config));
    return run(resolve("node_modules/typescript/bin/tsc"), []);
  };
  const tool = (file: string, args: string[], env) =>
    run(join(home.path, "node_modules", file), args, env);
  /** Vitest knows only this project's "@/". */
  const load = (file: string) => {
    for (const one of files)
      write(
        one.file,
        one.code.replace(/"@\/(lib)?/g, (_, lib) => `"${lib ? resolve(lib) : `${path}/`}`),
      );
    return import(join(path, file));
  };
  return { write, typeCheck, tool, load };
}

describe.each(dialects)("Drizzle on %s", (dialect) => {
  async function startProduct(...commands: string[][]) {
    const project = createProject(recipes[dialect]);
    const DATABASE_URL =
      dialect === "sqlite" ? await testDatabase() : (await startRelayedPostgres()).directUrl;
    const site = await startWithTwo({ env: { DATABASE_URL } });
    const ada = await site.signedIn("acme", "ada");
    const tables = await tablesIn(await site.db(), dialect);
    const kit = (...args) => project.tool("drizzle-kit/bin.cjs", args, { DATABASE_URL });
    for (const command of commands) await kit(...command);
    return { project, site, ada, tables, kit };
  }

  test("the recipe passes the type check", async () => {
    expect(await createProject(recipes[dialect]).typeCheck()).toBe("");
  });

  test("drizzle-kit push leaves Foyer's tables alone, and would drop them without the filter", async () => {
    const { project, site, ada, tables, kit } = await startProduct(["push", "--force"]);
    expect(await kit("push", "--force")).toContain("No changes detected");
    expect((await tablesIn(await site.db(), dialect)).sort()).toEqual([...tables, "posts"].sort());
    expect(await ada.me()).not.toBeNull();

    const { file, code } = recipes[dialect].findLast(({ file }) => file === "drizzle.config.ts");
    project.write(file, code.replace("tablesFilter: exceptFoyerTables,", ""));
    await kit("push", "--force").catch(() => {});
    expect(await tablesIn(await site.db(), dialect)).not.toEqual(expect.arrayContaining(tables));
  });

  test("queries, joins, transactions and the key to users work, and undo no sign-out", async () => {
    const { project, site, ada } = await startProduct(["generate"], ["migrate"]);
    const { GET, POST } = await project.load("app/api/posts/route.ts");
    const { getDb } = await project.load("db/drizzle.ts");
    const { posts } = await project.load("db/schema.ts");
    const { users } = await project.load("db/users.ts");
    project.write("operators.ts", 'export { eq } from "drizzle-orm";');
    const { eq } = await project.load("operators.ts");
    const userId = (await ada.me()).user.id;
    const call = (handler, init = {}) => {
      const headers = { cookie: ada.cookieHeader(), origin: site.url };
      return handler(new Request(`${site.url}/api/posts`, { headers, ...init }));
    };
    const titles = async () => (await (await call(GET)).json()).map(({ title }) => title);

    await site.as(ada, async () => {
      const body = new URLSearchParams("title=one&title=two");
      expect((await call(POST, { method: "POST", body })).status).toBe(201);
      expect(await titles()).toEqual(["one", "two"]);

      const db = await getDb();
      const joined = await db.select().from(posts).innerJoin(users, eq(users.id, posts.userId));
      expect(joined[0]).toMatchObject({ posts: { id: 1 }, users: { id: userId } });
      expect(await db.query.posts.findFirst()).toMatchObject({ title: "one" });
      expect(await db.query.posts.findFirst({ where: eq(posts.id, 9) })).toBeUndefined();
      const add = (target, title, owner = userId) =>
        target.insert(posts).values({ userId: owner, title });
      await expect(add(db, "orphan", "nobody")).rejects.toThrow();

      const outcomes = await Promise.allSettled([
        db.transaction(async (tx) => {
          await add(tx, "undone");
          await sleep(50);
          tx.rollback();
        }),
        sleep(10).then(() => add(db, "beside")),
        db.transaction(async (tx) => {
          await add(tx, "outer");
          const inner = tx.transaction((nested) =>
            add(nested, "inner").then(() => nested.rollback()),
          );
          await inner.catch(() => {});
        }),
      ]);
      expect(outcomes.map(({ status }) => status)).toEqual(["rejected", "fulfilled", "fulfilled"]);
      expect((await titles()).sort()).toEqual(["beside", "one", "outer", "two"]);

      let signingOut: Promise<number>;
      await db.transaction(async (tx) => {
        await add(tx, "during a sign-out");
        signingOut = signOut(ada);
        await sleep(200);
      });
      expect(await signingOut).toBe(303);
    });
    expect(await signedInAfterRestart(site, [ada])).toEqual([false]);
    expect(await rowsOf(site, "posts")).toHaveLength(5);
    await sql`delete from users`.execute(await site.db());
    expect(await rowsOf(site, "posts")).toEqual([]);
  });
});

test("Drizzle's tables can have a schema beside Foyer's own, with a key to users", async () => {
  const inSchemas = recipes.postgres.map(({ file, code }) => ({
    file,
    code: code
      .replace(/\{ pgTable/, "{ pgSchema")
      .replace('pgTable("users"', 'pgSchema("foyer_auth").table("users"')
      .replace("export const posts = pgTable", 'export const shop = pgSchema("shop");\n$&')
      .replace('pgTable("posts"', 'shop.table("posts"')
      .replace("tablesFilter:", 'schemaFilter: ["shop"], $&'),
  }));
  const project = createProject(inSchemas);
  const DATABASE_URL = `${(await startRelayedPostgres()).directUrl}?schema=foyer_auth`;
  const site = await startWithTwo({ env: { DATABASE_URL } });
  const ada = await site.signedIn();
  await project.tool("drizzle-kit/bin.cjs", ["push", "--force"], { DATABASE_URL });

  const db = await site.as(ada, (await project.load("db/drizzle.ts")).getDb);
  const { posts } = await project.load("db/schema.ts");
  await db.insert(posts).values({ userId: (await ada.me()).user.id, title: "one" });
  expect(await db.$count(posts)).toBe(1);
  await sql`delete from users`.execute(await site.db());
  expect(await db.$count(posts)).toBe(0);
});

test("Prisma's client works beside Foyer, which keeps out of its schema", async () => {
  const project = createProject(prismaFiles);
  const { directUrl } = await startRelayedPostgres();
  await project.tool("prisma/build/index.js", ["generate"], {
    CHECKPOINT_DISABLE: "1",
    // Generating does not run this engine. Naming any file keeps Prisma from downloading it.
    PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
  });
  expect(await project.typeCheck()).toBe("");

  vi.stubEnv("PRISMA_DATABASE_URL", directUrl);
  const { prisma } = await project.load("db/prisma.ts");
  onTestFinished(() => prisma.$disconnect());
  await prisma.$executeRaw`create table posts (id serial primary key, user_id text, title text)`;
  const onDelete = ({ userId }) => prisma.post.deleteMany({ where: { userId } });
  const site = await startWithTwo({
    env: { DATABASE_URL: `${directUrl}?schema=foyer_auth` },
    config: { hooks: { onDelete } },
  });
  const ada = await site.signedIn();
  const userId = (await ada.me()).user.id;
  await prisma.post.create({ data: { userId, title: "one" } });
  expect(await prisma.post.findMany()).toEqual([{ id: 1, userId, title: "one" }]);
  expect(
    await prisma.$queryRaw`select tablename::text from pg_tables where schemaname = 'public'`,
  ).toEqual([{ tablename: "posts" }]);

  await site.as(ada, () => admin("A job").deleteUser(userId));
  await site.settled();
  expect(await prisma.post.count()).toBe(0);
});
