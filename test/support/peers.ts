import pg from "pg";
import { onTestFinished } from "vitest";
import { defaultLimits } from "../../lib/store/limits";
import { sqliteDialect } from "../../lib/store/sqlite";
import { TOKEN_COLUMNS } from "./peer-install";
import { testDatabase } from "./test-app";
import { Visitor } from "./visitor";

const URL_OF_PEER = "http://localhost:4200";
export const PEER_SECRET = "the secret of the old app that is long enough";

const accountColumns = `type text, provider text, "providerAccountId" text, ${TOKEN_COLUMNS.map((name) => `${name} text`)}`;
/** By hand, since Prisma downloads its migration engine from outside npm, and the pg adapter has none. */
const TABLES = {
  prisma: `
    create table "User" (id text primary key, name text, email text unique, "emailVerified" timestamp(3),
      image text, "createdAt" timestamp(3) not null);
    create table "Account" ("userId" text references "User", expires_at integer, ${accountColumns});
    create table "Session" ("sessionToken" text unique, "userId" text, expires timestamp(3));
    create table "VerificationToken" (identifier text, token text, expires timestamp(3))`,
  pg: `
    create table users (id serial primary key, name varchar(255), email varchar(255),
      "emailVerified" timestamptz, image text);
    create table accounts (id serial primary key, "userId" integer, expires_at bigint, ${accountColumns});
    create table sessions (id serial primary key, "userId" integer, expires timestamptz, "sessionToken" text);
    create table verification_token (identifier text, expires timestamptz, token text)`,
};

function poolAt(connectionString) {
  const pool = new pg.Pool({ connectionString });
  onTestFinished(() => pool.end());
  return pool;
}

async function drizzleOnSqlite({ kit, onSqlite }, url, schema) {
  const db = onSqlite(url, { schema });
  onTestFinished(() => db.$client.close());
  const states = [
    await kit.generateSQLiteDrizzleJson({}),
    await kit.generateSQLiteDrizzleJson(schema),
  ];
  for (const statement of await kit.generateSQLiteMigration(...states)) await db.run(statement);
  return db;
}

const visitorOf = (handle) =>
  new Visitor(URL_OF_PEER, (request) =>
    request.url.startsWith(URL_OF_PEER) ? handle(request) : fetch(request),
  );

async function authJsAdapter(peers, adapter, url) {
  if (url.startsWith("file:"))
    return peers.DrizzleAdapter(await drizzleOnSqlite(peers, url, peers.sqliteTables()));
  const pool = poolAt(url);
  const schema = new URL(url).searchParams.get("application_name");
  if (adapter === "drizzle") {
    const states = [{}, peers.postgresTables()].map((one) => peers.kit.generateDrizzleJson(one));
    for (const statement of await peers.kit.generateMigration(...states))
      await pool.query(statement.replaceAll('"public".', ""));
    return peers.DrizzleAdapter(peers.onPostgres(pool));
  }
  await pool.query(TABLES[adapter]);
  if (adapter === "pg") return peers.PostgresAdapter(pool);
  const prisma = new peers.PrismaClient({ adapter: new peers.PrismaPg(pool, { schema }) });
  return peers.PrismaAdapter(prisma);
}

/** Each way to sign in resolves to the user, as Auth.js knows them. */
export async function startAuthJs(peers, { adapter, dialect, provider }) {
  const url = await testDatabase(dialect);
  const { issuer, clientId, clientSecret } = provider;
  let link = "";
  const config = {
    adapter: await authJsAdapter(peers, adapter, url),
    basePath: "/api/auth",
    secret: PEER_SECRET,
    trustHost: true,
    callbacks: { session: ({ user }) => ({ user }) },
    providers: [
      {
        id: "acme",
        name: "Acme",
        type: "oidc",
        issuer,
        clientId,
        clientSecret,
        checks: ["pkce", "state"],
      },
      {
        id: "mail",
        name: "Mail",
        type: "email",
        async sendVerificationRequest({ url }) {
          link = url;
        },
      },
    ],
  };
  async function signIn(id, form = {}) {
    const browser = visitorOf((request) => peers.Auth(request, config));
    const json = async (path) => (await browser.request(`/api/auth/${path}`)).json();
    const begun = await browser.post(`/api/auth/signin/${id}`, {
      ...(await json("csrf")),
      ...form,
    });
    await browser.follow(id === "mail" ? link : begun.headers.get("location"));
    const { user } = await json("session");
    return { ...user, id: String(user.id) };
  }
  return { url, byProvider: () => signIn("acme"), byLink: (email) => signIn("mail", { email }) };
}

/** As Better Auth's generator writes it: names in snake case, and times as numbers. */
function drizzleSchema({ getAuthTables, sqliteCore: { sqliteTable, text, integer } }, options) {
  const snake = (name) => name.replace(/[A-Z]/g, "_$&").toLowerCase();
  const modes = { boolean: "boolean", date: "timestamp_ms", number: "number" };
  const tables = Object.entries(getAuthTables(options)).map(([name, { fields }]) => {
    const columns = Object.entries(fields).map(([field, { type }]) => [
      field,
      modes[type] ? integer(snake(field), { mode: modes[type] }) : text(snake(field)),
    ]);
    return [
      name,
      sqliteTable(snake(name), { id: text().primaryKey(), ...Object.fromEntries(columns) }),
    ];
  });
  return Object.fromEntries(tables);
}

export async function startBetterAuth(peers, { adapter, dialect, provider }) {
  const url = await testDatabase(dialect);
  const { admin, genericOAuth, organization, twoFactor } = peers.plugins;
  const { issuer, clientId, clientSecret } = provider;
  const discoveryUrl = `${issuer}/.well-known/openid-configuration`;
  const acme = {
    providerId: "acme",
    discoveryUrl,
    clientId,
    clientSecret,
    scopes: ["openid", "email"],
    pkce: true,
  };
  let link = "";
  const options = {
    baseURL: URL_OF_PEER,
    secret: PEER_SECRET,
    telemetry: { enabled: false },
    rateLimit: { enabled: false },
    emailAndPassword: { enabled: true },
    emailVerification: {
      sendOnSignUp: true,
      async sendVerificationEmail({ url }) {
        link = url;
      },
    },
    plugins: [admin(), organization(), twoFactor(), genericOAuth({ config: [acme] })],
  };
  if (adapter === "drizzle") {
    const db = await drizzleOnSqlite(peers, url, drizzleSchema(peers, options));
    options.database = peers.drizzleAdapter(db, { provider: "sqlite" });
  } else {
    options.database =
      dialect === "postgres"
        ? poolAt(url)
        : { type: "sqlite", dialect: sqliteDialect(url, defaultLimits, () => {}) };
    await (await peers.getMigrations(options)).runMigrations();
  }
  const auth = peers.betterAuth(options);

  function newClient() {
    const browser = visitorOf(auth.handler);
    async function call(path, body?) {
      const headers = { origin: URL_OF_PEER, "content-type": "application/json" };
      const init = body && { method: "POST", body: JSON.stringify(body), headers };
      const response = await browser.request(`/api/auth/${path}`, init);
      if (!response.ok) throw new Error(`${path}: ${response.status} ${await response.text()}`);
      return response.json();
    }
    return { browser, call };
  }
  const withId = async (client) => ({ ...client, id: (await client.call("get-session")).user.id });

  return {
    url,
    auth,
    async signUp(name, password, { verifies = true } = {}) {
      const client = newClient();
      await client.call("sign-up/email", { name, email: `${name}@example.com`, password });
      if (verifies) await client.browser.request(link);
      return withId(client);
    },
    async byProvider() {
      const client = newClient();
      const { url } = await client.call("sign-in/social", { provider: "acme", callbackURL: "/" });
      await client.browser.follow(url);
      return withId(client);
    },
  };
}
