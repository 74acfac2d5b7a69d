// What the start checks before any request. It must not import the rest of the app: see start.ts.
import authConfig from "../../auth.config";
import { consoleLog } from "../config/log";
import { processWide } from "../config/process-wide";
import { currentSettings } from "../config/settings";
import type { App } from "./app";
import { createStore } from "./app-store";
import type { AuthConfig } from "./auth-config";

export type Foundation = Pick<App, "settings" | "config" | "store" | "log">;

export const config: AuthConfig = authConfig;

/** Throws if a variable is wrong. It neither checks auth.config.ts nor opens the store. */
export function currentFoundation(): Foundation {
  const settings = currentSettings();
  const store = processWide("store", () => createStore(settings, config));
  return { settings, config, store, log: config.log ?? consoleLog };
}
