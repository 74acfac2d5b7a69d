import { existsSync } from "node:fs";
import { constants, userInfo } from "node:os";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import nextEnv from "@next/env";
import { Admin } from "../../lib/admin/admin";
import type { Effect } from "../../lib/changes/effects";
import { cleanEnvironment } from "../../lib/config/environment";
import { packageManager, scriptCommand } from "../../lib/config/package-manager.mjs";
import { printable } from "../../lib/config/printable";
import { parseSettings } from "../../lib/config/settings";
import { allFeatures } from "../../lib/features";
import { AuthError } from "../../lib/protocol/errors";
import { type App, createApp } from "../../lib/runtime/app";
import { describe } from "../../lib/runtime/failures";
import { storeAdvice } from "../../lib/store/advice";
import { isOutage } from "../../lib/store/outage";
import { sqlitePath } from "../../lib/store/sqlite";
import { demoFeatures, usesDemos } from "../demo/features";
import { hasProductionFiles } from "../doctor/environment";
import { scriptArguments } from "../npm-options.mjs";
import { commands, type Options } from "./commands";
import { messageOf } from "./databases";
import { withEffects } from "./effects";
import { asJson, print } from "./output";
import { Progress } from "./progress";

const USAGE = `Usage: ${scriptCommand("users", "<command> [options]")}

${Object.entries(commands)
  .map(([name, { takes, about }]) => `  ${[name, ...takes].join(" ").padEnd(28)}${about}`)
  .join("\n")}

<who> is a user's id, or an email address that one user has verified.

  --search TEXT           With list: the start of words in a name, of an email address or of its domain
  --filter KIND           With list: only admins, or only disabled
  --after POSITION        With list: the next page
  --role ROLE             With invite or org-add, once for each role. Default with org-add: member
  --name NAME             With org-create: its name. Default: the slug
  --days N                With invite: how long it lasts. Default: 7
  --dry-run               With import, grant, org-add and whatever takes something away: say what it would do
  --tokens                With sign-out-everyone: revoke every API token too
  --verified              With import: you vouch for every address in a plain CSV
  --verified-by PROVIDER  With import: you vouch for the addresses that Better Auth had from it
  --emailed-codes         With import: the old app's second step was a code by email
  --provider OLD=NEW      With import, once for each provider that has another id or issuer here
  --accounts TABLE        With import: the accounts table, where the source has several
  --issuer URL            With org-sso, for OpenID Connect, as are the next three
  --client-id ID
  --client-secret SECRET  With - it is read from standard input
  --recheck-seconds N     How often the provider is asked about a session. Default: never
  --metadata FILE|URL     With org-sso, for SAML
  --open-registration     With org-sso: its new users may register while registration is closed
  --off                   With org-sso: turn the connection off
  --remove                With org-sso or org-domain: remove it
  --production            Read the env files that \`${scriptCommand("start")}\` reads, not those of \`${scriptCommand("dev")}\`
  --json                  Print JSON`;

const [flag, text] = [{ type: "boolean" }, { type: "string" }] as const;
const OPTIONS = {
  search: text,
  after: text,
  filter: text,
  days: text,
  name: text,
  role: { ...text, multiple: true },
  "dry-run": flag,
  tokens: flag,
  verified: flag,
  "verified-by": { ...text, multiple: true },
  "emailed-codes": flag,
  provider: { ...text, multiple: true },
  accounts: text,
  issuer: text,
  "client-id": text,
  "client-secret": text,
  "recheck-seconds": text,
  metadata: text,
  "open-registration": flag,
  off: flag,
  remove: flag,
  production: flag,
  json: flag,
  help: flag,
} as const;

const STOP_MS = 5000;

class UsageError extends Error {}

try {
  await run();
} catch (error) {
  const isUsage =
    error instanceof UsageError || String(Object(error).code).startsWith("ERR_PARSE_ARGS");
  const { exactCode: code = "failed", detail = "" } = error instanceof AuthError ? error : {};
  const cause = detail || (error instanceof Error && error.message) || describe(error);
  const fix = isOutage(error) ? storeAdvice(cause) : undefined;
  const message = fix ? `${cause}\n${fix}` : cause;
  if (process.argv.includes("--json") || process.env.npm_config_json === "true")
    console.log(asJson({ error: code, message }));
  else
    console.error(message.split("\n").map(printable).join("\n") + (isUsage ? `\n\n${USAGE}` : ""));
  process.exitCode = isUsage ? 2 : 1;
}

async function run(): Promise<void> {
  const { values, positionals } = parseArgs({
    args: readArguments(),
    options: OPTIONS,
    allowPositionals: true,
  });
  const { production, json, help, ...options } = values;
  if (help) return console.log(USAGE);

  const [name = "", ...words] = positionals;
  const command = Object.hasOwn(commands, name) ? commands[name] : undefined;
  if (!command) throw new UsageError(name ? `There is no command "${name}".` : "Name a command.");
  const args = command.endsInList ? withListJoined(words) : words;
  // npm takes "--days 3" for four options of its own, and leaves the "3".
  const hint =
    args.length > command.takes.length &&
    packageManager() === "npm" &&
    process.env.npm_lifecycle_event
      ? ' With npm, put "--" before the options.'
      : "";
  if (args.length !== command.takes.length)
    throw new UsageError(`${name} takes ${command.takes.join(" ") || "no argument"}.${hint}`);
  const stray = Object.keys(options).find(
    (option) => !command.options?.includes(option as keyof Options),
  );
  if (stray) throw new UsageError(`${name} does not take --${stray}.`);

  const isProduction = production || process.env.NODE_ENV === "production";
  if (!isProduction && !json && hasProductionFiles())
    console.error(
      `Using the development settings. For those of \`${scriptCommand("start")}\`, add --production.`,
    );
  const app = await openApp(isProduction, command.createsStore);
  const progress = new Progress();
  const beforeStop: (() => Promise<unknown>)[] = [];
  if (command.interrupted) exitOnSignal(progress, command.interrupted, beforeStop);
  try {
    const actor = actorName();
    const effects: Effect[] = [];
    const admin = new Admin(app, actor, { onEffects: (some) => effects.push(...some) });
    const output = await command
      .run(admin, args, options, { app, progress, actor, effects, beforeStop })
      .finally(() => progress.clear());
    const hasChanged = command.isChange && !options["dry-run"];
    await print(hasChanged ? withEffects(output, effects) : output, json);
  } finally {
    for (const watch of app.watches.values()) watch.stop();
    await app.store.close();
  }
}

function readArguments(): string[] {
  try {
    return scriptArguments("users", Object.keys(OPTIONS));
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

/** A shell makes two arguments of `admin, support`. */
function withListJoined([who = "", ...list]: string[]): string[] {
  const isOneList = list.length > 1 && list.slice(0, -1).every((word) => word.endsWith(","));
  return isOneList ? [who, list.join(" ")] : [who, ...list];
}

/** A signal alone would end the process without its exit handlers, which remove scratch files. */
function exitOnSignal(progress: Progress, advice: string, steps: (() => Promise<unknown>)[]): void {
  for (const signal of ["SIGINT", "SIGTERM"] as const)
    process.once(signal, async () => {
      await Promise.race([Promise.allSettled(steps.map((step) => step())), sleep(STOP_MS)]);
      progress.clear();
      console.error(`Stopped. ${advice}`);
      process.exit(128 + constants.signals[signal]);
    });
}

async function openApp(isProduction: boolean, createsStore = false): Promise<App> {
  // Standard output is for the result alone.
  console.info = (): void => {};
  const loaded = nextEnv.loadEnvConfig(process.cwd(), !isProduction, {
    info() {},
    error: console.error,
  });
  // `npm run dev` supplies the URL itself.
  const env = {
    ...(!isProduction && { AUTH_URL: "http://localhost:3000" }),
    ...cleanEnvironment(loaded.combinedEnv),
  };
  const settings = parseSettings({ ...env, ...(!isProduction && demoFeatures(env)) });
  if (settings.logEvents) console.info = console.error;
  // A hook may import lib/auth, which reads the process's own variables.
  process.env.AUTH_URL = settings.url;

  const file =
    settings.databaseUrl.startsWith("file:") && resolve(sqlitePath(settings.databaseUrl));
  if (file && !createsStore && !existsSync(file))
    throw new Error(
      `There is no database at ${file}. Start the app once, or check DATABASE_URL and --production.`,
    );
  // Only now, since the owner's code may read variables as it loads.
  const { default: config } = await import("../../auth.config");
  // `npm run dev` turns those features on only beside the demos.
  const hasDemos = !isProduction && usesDemos(env, config);
  return createApp({
    ...allFeatures,
    settings: hasDemos ? settings : parseSettings(env),
    env,
    config,
  });
}

function actorName(): string {
  try {
    return `${userInfo().username} at the command line`;
  } catch {
    // A container may run as a user id that has no name.
    return "The command line";
  }
}
