// `npm run dev`, and with --preview the same for the production build.

import { type ChildProcess, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { appendFileSync } from "node:fs";
import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import nextEnv from "@next/env";
import config from "../auth.config";
import { envFileNames, envFileProblems } from "../lib/config/env-files";
import { cleanEnvironment, type Environment } from "../lib/config/environment";
import { parseSettings } from "../lib/config/settings";
import type { AuthConfig } from "../lib/runtime/auth-config";
import { declaredProviders } from "../lib/runtime/provider-variables";
import { demoFeatures, usesDemos } from "./demo/features";
import { hasTakenPort, reservePort } from "./dev-server";
import { freePort } from "./loopback";

// Not .env.local, which `npm start` reads too, and prefers to .env.production.
const SECRET_FILE = ".env.development.local";

const { preview } = parseArgs({ options: { preview: { type: "boolean" } }, strict: false }).values;

// Next loads the env files itself, and reloads them only if it does not inherit their values.
const inherited = { ...process.env };
const env = cleanEnvironment(nextEnv.loadEnvConfig(process.cwd(), true).combinedEnv);

try {
  await run();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
}

async function run(): Promise<void> {
  if (process.env.npm_config_port || process.argv.slice(2).some((one) => one !== "--preview"))
    console.log("This command takes no options, and leaves them out. For another port, set PORT.");
  const port = await choosePort();
  const release = await reservePort(port);
  const AUTH_URL = env.AUTH_URL ?? `http://localhost:${port}${env.BASE_PATH ?? ""}`;
  const AUTH_SECRET = env.AUTH_SECRET ?? createSecret();
  const wantsDemos = usesDemos(env, config, Boolean(preview));
  const features = wantsDemos ? demoFeatures(env) : {};
  const parsed = parseSettings({ ...env, ...features, AUTH_URL, AUTH_SECRET });
  const { url } = parsed;

  // A preview has the settings of development, and the flag keeps Next from .env.production: a demo
  // administrator must not get into the real store.
  const settings = preview
    ? { ...process.env, AUTH_URL, AUTH_SECRET, __NEXT_PROCESSED_ENV: "true" }
    : { ...inherited, AUTH_URL };
  if (preview) {
    const [code] = await once(spawnNext(["build"], settings), "close");
    if (code !== 0) process.exit(code ?? 1);
  }

  const demos = wantsDemos ? await (await import("./demo")).startDemos(url) : [];
  const methods = wantsDemos ? await startDemoMethods(url) : undefined;
  const company = wantsDemos && parsed.sso ? await startDemoCompany(url) : undefined;
  const demoEnv: Environment = Object.assign(
    features,
    company?.env,
    methods?.env,
    ...demos.map((demo) => demo.env),
  );
  if (wantsDemos && parsed.organizations)
    await (await import("./demo/organization")).addExampleOrganization(
      parsed,
      config,
      company?.issuer,
    );
  const command = [preview ? "start" : "dev", "--port", String(port)];
  await release();
  const next = spawnNext(command, { ...settings, ...demoEnv }, "pipe");
  next.stdout?.pipe(process.stdout);
  next.on("exit", (code) => process.exit(code ?? 0));
  if (!(await hasTakenPort(next, port))) return;

  const health = `http://127.0.0.1:${port}${env.BASE_PATH ?? ""}/api/health`;
  const ask = (): Promise<Response | undefined> => fetch(health).catch(() => undefined);
  let answer = await ask();
  for (; !answer; answer = await ask()) await sleep(200);
  if (answer.status === 500)
    console.log("\n  The app has started with an error, which is shown above.");
  if (methods?.mailboxUrl)
    console.log(`\n  Email that the app sends arrives at ${methods.mailboxUrl}`);
  if (company) console.log(`\n  ${company.advice}`);
  if (preview)
    console.log("\n  A preview uses your development settings, and not .env.production.");
  console.log(`\n  Ready. Open ${url}\n`);
}

async function startDemoCompany(
  url: string,
): Promise<{ env: Environment; issuer: string; advice: string }> {
  const { startCompany, COMPANY_CLIENT: client } = await import("./demo/company");
  const { issuer } = await startCompany(url);
  return {
    issuer,
    env: { AUTH_SSO_PRIVATE_HOSTS: `${new URL(issuer).host} ${env.AUTH_SSO_PRIVATE_HOSTS ?? ""}` },
    advice: `To try single sign-on, connect Example Team to the issuer ${issuer}\n  with the client ID ${client.client_id} and the secret ${client.client_secret}`,
  };
}

/** Turns on email, passwords and passkeys, except where the developer has settings or a provider in their place. */
async function startDemoMethods(url: string): Promise<{ env: Environment; mailboxUrl?: string }> {
  const taken = declaredProviders(env, config.providers);
  const hasHostName = /[a-z]$/.test(new URL(url).hostname);
  const wantsPasskeys = hasHostName && !env.AUTH_PASSKEYS && !taken.has("passkey");
  const passkeys = wantsPasskeys ? { AUTH_PASSKEYS: "true" } : {};
  const { email }: AuthConfig = config;
  if (env.AUTH_EMAIL_SERVER || email?.server || email?.send || taken.has("email"))
    return { env: passkeys };

  const mailbox = await (await import("./demo/mailbox")).startMailbox();
  const passwords = env.AUTH_PASSWORDS || taken.has("password") ? {} : { AUTH_PASSWORDS: "true" };
  const sender = env.AUTH_EMAIL_FROM ?? email?.from ?? mailbox.env.AUTH_EMAIL_FROM;
  const mail = { ...mailbox.env, AUTH_EMAIL_FROM: sender };
  return { env: { ...passkeys, ...passwords, ...mail }, mailboxUrl: mailbox.url };
}

function spawnNext(
  args: string[],
  settings: Environment,
  output: "inherit" | "pipe" = "inherit",
): ChildProcess {
  const bin = createRequire(import.meta.url).resolve("next/dist/bin/next");
  const next = spawn(process.execPath, [bin, ...args], {
    env: {
      NEXT_TELEMETRY_DISABLED: "1",
      // Next cannot see the terminal through a pipe.
      ...(process.stdout.isTTY && process.stdout.hasColors() && { FORCE_COLOR: "1" }),
      ...settings,
      NODE_ENV: preview ? "production" : "development",
      // A scheme that nothing serves, or Next would ask the registry for its newest version.
      npm_config_registry: "http-off:",
    },
    stdio: ["inherit", output, "inherit"],
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const)
    process.on(signal, () => next.kill("SIGTERM"));
  return next;
}

async function choosePort(): Promise<number> {
  const asked = env.PORT ?? URL.parse(env.AUTH_URL ?? "")?.port;
  if (asked && !(/^\d+$/.test(asked) && Number(asked) < 65_536))
    throw new Error("PORT must be a port number");
  const port = await freePort(Number(asked || 3000));
  if (Number(asked) && port !== Number(asked))
    throw new Error(`Port ${asked} is in use. Set PORT to another.`);
  return port;
}

function createSecret(): string {
  // The secret may be there already, in a file that Next cannot read. Appending would spoil it.
  const problems = envFileNames("development").flatMap((file) => envFileProblems(file, env));
  if (problems.length > 0) throw new Error(problems.join("\n"));

  const secret = randomBytes(32).toString("hex");
  appendFileSync(SECRET_FILE, `\nAUTH_SECRET=${secret}\n`, { mode: 0o600 });
  console.log(`Wrote a new AUTH_SECRET to ${SECRET_FILE}.`);
  return secret;
}
