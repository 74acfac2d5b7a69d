// Next gives this file a bundle of its own, and holds every request until `start` returns. So it
// imports only what can stop the server, and leaves the providers and the features to chores.ts.
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { checkColumns } from "../accounts/user-fields";
import { envFileNames, envFileProblems } from "../config/env-files";
import { cleanEnvironment } from "../config/environment";
import { consoleLog } from "../config/log";
import { SettingsError } from "../config/settings";
import { isUnreachable, storeAdvice } from "../store/advice";
import { diskWarning } from "../store/disk-warning";
import { NewerStoreError } from "../store/migrate";
import { secondSqliteWarning } from "../store/second-sqlite";
import { checkAuthConfig } from "./auth-config";
import { describe } from "./failures";
import { currentFoundation, type Foundation } from "./foundation";
import { mayClashWithProvider } from "./other-methods";
import { stopPromptly } from "./shutdown";

/** How long the chores wait for a first request to be answered. */
const MAX_CHORES_DELAY_MS = 1000;
const ANSWERS = "http.server.response.finish";

/** Runs once, as the server starts. It stops only for what cannot mend itself. */
export async function start(): Promise<void> {
  const mode = process.env.NODE_ENV === "development" ? "development" : "production";
  for (const problem of envFileNames(mode).flatMap((file) => envFileProblems(file, process.env))) {
    consoleLog("warn", problem);
  }
  try {
    const foundation = currentFoundation();
    await checkConfig(foundation);
    if (mode === "production") stopPromptly(foundation.log);
    const isStoreOpen = await openStore(foundation);

    const beginChores = async (): Promise<void> =>
      (await import("./chores")).beginChores({ isStoreOpen });
    // In development the app has to exist before a hot reload, which compares its migrations.
    if (process.env.NODE_ENV === "production") firstAnswer().then(beginChores).catch(stopServer);
    else await beginChores();
  } catch (error) {
    stopServer(error);
  }
}

/** Loads the catalogues and the providers only for an app that could have a fault there. */
async function checkConfig({ settings: { locales }, config }: Foundation): Promise<void> {
  const problems =
    locales.length > 0 || config.messages
      ? (await import("../messages/problems")).messageProblems(locales, config.messages)
      : [];
  checkAuthConfig(config, problems);
  if (mayClashWithProvider(cleanEnvironment(process.env), config))
    (await import("./current-app")).currentApp();
}

function firstAnswer(): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      unsubscribe(ANSWERS, done);
      resolve();
    };
    subscribe(ANSWERS, done);
    setTimeout(done, MAX_CHORES_DELAY_MS).unref();
  });
}

function stopServer(error: unknown): void {
  console.error(`\n${error instanceof Error ? error.message : error}\n`);
  process.exit(1);
}

/** False if it is out of order for now. */
async function openStore({ settings, config, store, log }: Foundation): Promise<boolean> {
  store.log = log;
  try {
    const url = settings.databaseUrl;
    for (const risk of [diskWarning(url, process.env), secondSqliteWarning(url)])
      if (risk) log("warn", "store at risk", risk);
    await checkColumns(await store.open(), config.userFields);
    return true;
  } catch (error) {
    if (error instanceof NewerStoreError || error instanceof SettingsError) throw error;
    const cause = describe(error);
    const state = isUnreachable(cause) ? "unreachable" : "unusable";
    log("error", `store ${state}, and will be tried at each request`, {
      cause,
      fix: storeAdvice(cause),
    });
    return false;
  }
}
