import { findMovedIssuers } from "../accounts/moved-issuers";
import { checkColumns } from "../accounts/user-fields";
import { envFileNames, envFileProblems } from "../config/env-files";
import { cleanEnvironment } from "../config/environment";
import { consoleLog } from "../config/log";
import { SettingsError } from "../config/settings";
import { variableName } from "../config/variable-name";
import { isWorking } from "../methods/method";
import { allMethods } from "../methods/methods";
import { isUnreachable, storeAdvice } from "../store/advice";
import { diskWarning } from "../store/disk-warning";
import { NewerStoreError } from "../store/migrate";
import { secondSqliteWarning } from "../store/second-sqlite";
import type { App } from "./app";
import { CLEANUP_INTERVAL_MS, cleanUpIfDue } from "./cleanup";
import { currentApp } from "./current-app";
import { bestEffort, describe } from "./failures";
import { unknownVariables } from "./provider-variables";
import { stopPromptly } from "./shutdown";

/** Runs once, as the server starts. It stops only for what cannot mend itself. */
export async function start(): Promise<void> {
  const mode = process.env.NODE_ENV === "development" ? "development" : "production";
  for (const problem of envFileNames(mode).flatMap((file) => envFileProblems(file, process.env))) {
    consoleLog("warn", problem);
  }
  try {
    const app = currentApp();
    for (const problem of unknownVariables(cleanEnvironment(process.env), app.config.providers))
      app.log("warn", problem);
    if (mode === "production") stopPromptly(app.log);
    void warmUp(app);
    await openStore(app);
    setInterval(() => cleanUpIfDue(app), CLEANUP_INTERVAL_MS / 4).unref();
  } catch (error) {
    console.error(`\n${error instanceof Error ? error.message : error}\n`);
    process.exit(1);
  }
}

async function openStore(app: App): Promise<void> {
  app.store.log = app.log;
  try {
    const url = app.settings.databaseUrl;
    for (const risk of [diskWarning(url, process.env), secondSqliteWarning(url)])
      if (risk) app.log("warn", "store at risk", risk);
    await checkColumns(await app.store.open(), app.config.userFields);
    cleanUpIfDue(app);
    void bestEffort(app, "comparing issuers", () => warnOfMovedIssuers(app));
  } catch (error) {
    if (error instanceof NewerStoreError || error instanceof SettingsError) throw error;
    const cause = describe(error);
    const state = isUnreachable(cause) ? "unreachable" : "unusable";
    app.log("error", `store ${state}, and will be tried at each request`, {
      cause,
      fix: storeAdvice(cause),
    });
  }
}

/** Nothing waits for this. A provider's watch logs a failure and retries by itself. */
export async function warmUp(app: App): Promise<void> {
  const methods = allMethods(app);
  if (methods.every(({ proves }) => proves === "credential"))
    app.log("warn", "no provider is set up, so nobody can sign in");
  for (const { id, problems } of methods) {
    if (problems)
      app.log("error", "provider disabled", { provider: id, cause: problems.join("; ") });
  }
  await Promise.allSettled(methods.map((method) => method.warmUp?.()));
}

export async function warnOfMovedIssuers(app: App): Promise<void> {
  const providers = [...app.providers.values()].filter(isWorking);
  for (const moved of await findMovedIssuers(await app.store.open(), providers)) {
    const variable = variableName(moved.provider, "canonicalIssuer");
    app.log("warn", "identities are stored under another issuer", {
      ...moved,
      cause: `those people cannot reach their accounts. If it is the same provider at a new URL, set ${variable} to the stored issuer. If it is another one, set it to the current issuer`,
    });
  }
}
