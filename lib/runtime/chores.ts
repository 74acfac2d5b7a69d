// The part of the start that no request has to wait for.
import { findMovedIssuers } from "../accounts/moved-issuers";
import { cleanEnvironment } from "../config/environment";
import { variableName } from "../config/variable-name";
import { isWorking } from "../methods/method";
import { allMethods } from "../methods/methods";
import type { App } from "./app";
import { CLEANUP_INTERVAL_MS, cleanUpIfDue } from "./cleanup";
import { currentApp } from "./current-app";
import { bestEffort } from "./failures";
import { unknownVariables } from "./provider-variables";

export function beginChores({ isStoreOpen }: { isStoreOpen: boolean }): void {
  const app = currentApp();
  for (const problem of unknownVariables(cleanEnvironment(process.env), app.config.providers))
    app.log("warn", problem);
  void warmUp(app);
  if (isStoreOpen) {
    cleanUpIfDue(app);
    void bestEffort(app, "comparing issuers", () => warnOfMovedIssuers(app));
  }
  setInterval(() => cleanUpIfDue(app), CLEANUP_INTERVAL_MS / 4).unref();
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
