import { randomBytes, randomUUID } from "node:crypto";
import { join } from "node:path";
import { freePort } from "../loopback";
import { type AppName, appPath } from "./builds";
import { type Child, nextBin, runNode, startNode, type Variables } from "./processes";

const SECRET = randomBytes(32).toString("hex");
const ANSWER_WITH_USAGE = `data:text/javascript,
  process.on("message", (question) => {
    const { user, system } = process.cpuUsage();
    process.send({ cpu: (user + system) / 1000, memory: process.memoryUsage.rss() }[question]);
  })`;

interface Setup {
  label: string;
  app: AppName;
  env?: Variables;
}

export const CONTENDERS = {
  foyer: { label: "Foyer", app: "foyer" },
  authjs: { label: "Auth.js", app: "authjs" },
  betterAuth: { label: "Better Auth", app: "better-auth" },
  cookieCache: {
    label: "Better Auth, cookie cache",
    app: "better-auth",
    env: { COOKIE_CACHE: "on" },
  },
  tokens: { label: "Foyer", app: "foyer", env: { AUTH_API_TOKENS: "true" } },
  apiKey: { label: "Better Auth", app: "api-key" },
  unsyncedApiKey: {
    label: "Better Auth, commits not synced",
    app: "api-key",
    env: { SYNCHRONOUS: "normal" },
  },
  none: { label: "No sign-in", app: "none" },
  passThrough: { label: "No sign-in, empty middleware", app: "pass-through" },
  secured: { label: "No sign-in, with a cookie, security headers and a nonce", app: "secured" },
  landing: { label: "The same page, empty middleware", app: "landing" },
} satisfies Record<string, Setup>;

export type Contender = keyof typeof CONTENDERS;

export interface Provider {
  issuer: string;
  callsSoFar(): Promise<number>;
}

/** What a measure works with. */
export interface Bench {
  /** Holds the builds. */
  folder: string;
  /** An empty folder for stores. */
  data: string;
  provider: Provider;
  rounds: number;
  /** For the memory measure. */
  requests: number;
}

export interface Server {
  app: AppName;
  origin: string;
  issuer: string;
  /** All that it was given. */
  env: Variables;
  /** When its process was started, by `performance.now()`. */
  startedAt: number;
  cpuMs(): Promise<number>;
  residentBytes(): Promise<number>;
  stop: Child["stop"];
}

export async function startProvider(): Promise<Provider> {
  const issuer = `http://127.0.0.1:${await freePort()}`;
  const { ask } = await startNode(join(import.meta.dirname, "provider.ts"), [issuer]);
  return { issuer, callsSoFar: () => ask("calls") };
}

/** The same for all, since Foyer's variables are named as those of Auth.js. */
export function variables({ provider }: Bench, origin: string): Variables {
  return {
    AUTH_URL: origin,
    AUTH_SECRET: SECRET,
    AUTH_RATE_LIMIT: "off",
    AUTH_BENCH_ISSUER: provider.issuer,
    AUTH_BENCH_ID: "bench",
    AUTH_BENCH_SECRET: "bench-secret",
  };
}

export function isBetterAuth(app: AppName): boolean {
  return app === "better-auth" || app === "api-key";
}

/** A fresh `next start`, with an empty store unless it is given one. */
export async function start(
  bench: Bench,
  contender: Contender,
  databaseUrl = `file:${join(bench.data, `${randomUUID()}.db`)}`,
  options: { env?: Variables; isQuiet?: boolean } = {},
): Promise<Server> {
  const { app, env: own }: Setup = CONTENDERS[contender];
  const cwd = appPath(bench.folder, app);
  const port = String(await freePort());
  const origin = `http://127.0.0.1:${port}`;
  const env = {
    ...variables(bench, origin),
    DATABASE_URL: databaseUrl,
    ...own,
    ...options.env,
  };
  if (isBetterAuth(app)) await runNode(cwd, ["migrate.js"], env);
  const startedAt = performance.now();
  const { ask, stop } = await startNode(
    nextBin(cwd),
    ["start", "--hostname", "127.0.0.1", "--port", port, "--keepAliveTimeout", "600000"],
    { cwd, env, isQuiet: options.isQuiet, execArgv: ["--import", ANSWER_WITH_USAGE] },
  );
  return {
    app,
    origin,
    issuer: bench.provider.issuer,
    env,
    startedAt,
    cpuMs: () => ask("cpu"),
    residentBytes: () => ask("memory"),
    stop,
  };
}
