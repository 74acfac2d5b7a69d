import { randomBytes, randomUUID } from "node:crypto";
import { join } from "node:path";
import { freePort } from "../loopback";
import { type AppName, appPath } from "./builds";
import { type Child, nextBin, runNode, startNode, type Variables } from "./processes";

const SECRET = randomBytes(32).toString("hex");
const ANSWER_WITH_MEMORY = `data:text/javascript,
  process.on("message", () => process.send(process.memoryUsage.rss()))`;

export const CONTENDERS = {
  foyer: { label: "Foyer", app: "foyer" },
  authjs: { label: "Auth.js", app: "authjs" },
  betterAuth: { label: "Better Auth", app: "better-auth" },
  cookieCache: { label: "Better Auth, cookie cache", app: "better-auth" },
  none: { label: "No sign-in", app: "none" },
  passThrough: { label: "No sign-in, empty middleware", app: "pass-through" },
} satisfies Record<string, { label: string; app: AppName }>;

export type Contender = keyof typeof CONTENDERS;

export interface Provider {
  issuer: string;
  callsSoFar: Child["ask"];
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
  residentBytes: Child["ask"];
}

export async function startProvider(): Promise<Provider> {
  const issuer = `http://127.0.0.1:${await freePort()}`;
  const { ask } = await startNode(join(import.meta.dirname, "provider.ts"), [issuer]);
  return { issuer, callsSoFar: ask };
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

/** A fresh `next start`, with an empty store unless Foyer is given one. */
export async function start(
  bench: Bench,
  contender: Contender,
  databaseUrl?: string,
): Promise<Server> {
  const { app } = CONTENDERS[contender];
  const cwd = appPath(bench.folder, app);
  const port = String(await freePort());
  const origin = `http://127.0.0.1:${port}`;
  const file = join(bench.data, `${randomUUID()}.db`);
  const env = {
    ...variables(bench, origin),
    DATABASE_URL: databaseUrl ?? `file:${file}`,
    DATABASE_FILE: file,
    COOKIE_CACHE: contender === "cookieCache" ? "on" : "",
  };
  if (app === "better-auth") await runNode(cwd, ["migrate.js"], env);
  const { ask } = await startNode(
    nextBin(cwd),
    ["start", "--hostname", "127.0.0.1", "--port", port, "--keepAliveTimeout", "600000"],
    { cwd, env, execArgv: ["--import", ANSWER_WITH_MEMORY] },
  );
  return { app, origin, issuer: bench.provider.issuer, residentBytes: ask };
}
