import { betterAuth } from "better-auth";
import { genericOAuth } from "better-auth/plugins";
import Database from "better-sqlite3";
import { morePlugins } from "./more-plugins.js";

const { env } = process;

// As durable as Foyer's store, and quicker than SQLite's default journal.
const database = new Database(env.DATABASE_URL?.replace("file:", ""));
database.exec(`pragma journal_mode = wal; pragma synchronous = ${env.SYNCHRONOUS ?? "full"}`);

const provider = {
  providerId: "bench",
  discoveryUrl: `${env.AUTH_BENCH_ISSUER}/.well-known/openid-configuration`,
  clientId: env.AUTH_BENCH_ID,
  clientSecret: env.AUTH_BENCH_SECRET,
  scopes: ["openid", "profile", "email"],
};

export const auth = betterAuth({
  baseURL: env.AUTH_URL,
  secret: env.AUTH_SECRET,
  database,
  session: { cookieCache: { enabled: Boolean(env.COOKIE_CACHE), maxAge: 3600 } },
  rateLimit: { enabled: false },
  telemetry: { enabled: false },
  // The build has no provider to discover.
  plugins: [genericOAuth({ config: env.AUTH_BENCH_ISSUER ? [provider] : [] }), ...morePlugins],
});
