import type { Environment } from "../../lib/config/environment";
import { localesIn } from "../../lib/config/locales";
import { SettingsError } from "../../lib/config/settings";
import { messageProblems } from "../../lib/messages/problems";
import { type AuthConfig, checkAuthConfig } from "../../lib/runtime/auth-config";
import { type Finding, problemFrom } from "./findings";

/** What in auth.config.ts would stop the app's start. */
export function checkConfig(env: Environment, config: AuthConfig): Finding[] {
  try {
    checkAuthConfig(config, messageProblems(localesIn(env), config.messages));
    return [];
  } catch (error) {
    if (error instanceof SettingsError) return error.problems.map(problemFrom);
    throw error;
  }
}
