// docs/performance.md describes the method.

import { once } from "node:events";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import * as z from "zod";
import { scriptArguments } from "../npm-options.mjs";
import { tempFolder } from "../temp-folder";
import { APPS, type AppName, buildAll, claimFolder } from "./builds";
import { startProvider } from "./contenders";
import { admin } from "./measures/admin";
import { coldStart } from "./measures/cold-start";
import { connections } from "./measures/connections";
import { directory } from "./measures/directory";
import { grants } from "./measures/grants";
import { importing } from "./measures/import";
import { memory } from "./measures/memory";
import { organizations } from "./measures/organizations";
import { passwordFlood } from "./measures/password-flood";
import { scaleOnPostgres, scaleOnSqlite } from "./measures/scale";
import { scriptSize } from "./measures/script-size";
import { signOutEveryone } from "./measures/sign-out-everyone";
import { handler, landing, me, page, signIns } from "./measures/throughput";
import { tokens, tokensUnderWrk } from "./measures/tokens";
import { handlerUnderWrk, meUnderWrk, pageUnderWrk } from "./measures/under-wrk";
import { cleanUp, onCleanup } from "./processes";
import { markdown, type Row } from "./report";

const MEASURES = {
  handler,
  me,
  wrk: meUnderWrk,
  "wrk-handler": handlerUnderWrk,
  "wrk-page": pageUnderWrk,
  "wrk-tokens": tokensUnderWrk,
  page,
  landing,
  "sign-in": signIns,
  start: coldStart,
  sqlite: scaleOnSqlite,
  postgres: scaleOnPostgres,
  "sign-out": signOutEveryone,
  admin,
  organizations,
  connections,
  directory,
  tokens,
  grants,
  flood: passwordFlood,
  import: importing,
  memory,
  script: scriptSize,
};
const names = Object.keys(MEASURES) as (keyof typeof MEASURES)[];
/** What a measure needs built, where that is not every app. */
const NEEDS: Partial<Record<keyof typeof MEASURES, AppName[]>> = {
  sqlite: ["foyer"],
  postgres: ["foyer"],
  "sign-out": ["foyer"],
  admin: [],
  organizations: ["foyer"],
  connections: ["foyer"],
  directory: ["foyer"],
  tokens: ["foyer", "api-key"],
  "wrk-tokens": ["foyer", "api-key"],
  grants: ["foyer"],
  flood: ["foyer"],
  import: [],
};

const flags = z.object({
  only: z
    .string()
    .transform((list) => list.split(","))
    .pipe(z.array(z.enum(names)))
    .default(names),
  rounds: z.coerce.number().int().min(1).max(200).default(40),
  requests: z.coerce.number().int().min(1000).max(1_000_000).default(100_000),
  folder: z.string().min(1).optional(),
});

function readFlags(): z.output<typeof flags> {
  const options = Object.keys(flags.shape).map((name) => [name, { type: "string" }] as const);
  const { data, error } = flags.safeParse(
    parseArgs({
      args: scriptArguments("bench", Object.keys(flags.shape)),
      options: Object.fromEntries(options),
    }).values,
  );
  if (data) return data;
  throw new Error(
    error.issues.map(({ path, message }) => `--${String(path[0])}: ${message}`).join("\n"),
  );
}

const progress = (step: string): void =>
  console.error(`[${Math.round(process.uptime())} s] ${step}`);

function folderUntilExit(): string {
  const { path, remove } = tempFolder();
  process.on("exit", remove);
  return path;
}

async function main(): Promise<void> {
  const { only, rounds, requests, folder: kept } = readFlags();
  const folder = kept ? resolve(kept) : folderUntilExit();
  claimFolder(folder);
  progress(`Installing and building in ${folder}`);
  await buildAll(folder, [...new Set(only.flatMap((name) => NEEDS[name] ?? APPS))]);

  const rows: Row[] = [];
  for (const name of only) {
    progress(`Measuring: ${name}`);
    const { path: data, remove } = tempFolder(folder);
    onCleanup(remove);
    const provider = await startProvider();
    rows.push(...(await MEASURES[name]({ folder, data, provider, rounds, requests })));
    await cleanUp();
  }
  progress("Done");
  console.log(markdown(rows, folder, rounds));
}

const stopped = Promise.race(["SIGINT", "SIGTERM"].map((signal) => once(process, signal)));
try {
  await Promise.race([main(), stopped.then(() => Promise.reject(new Error("Stopped")))]);
} catch (error) {
  // A failed build says why on its standard output.
  const { message, stdout = "" } = error as Error & { stdout?: string };
  console.error(message, stdout);
  process.exitCode = 1;
}
await cleanUp();
process.exit();
