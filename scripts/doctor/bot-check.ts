import type { Environment } from "../../lib/config/environment";
import { isTestSecret, turnstileKeys, turnstileProblem } from "../../lib/config/turnstile";
import { isEmailOn } from "../../lib/features/email/method";
import { isLoopback } from "../../lib/protocol/loopback";
import type { AuthConfig } from "../../lib/runtime/auth-config";
import { type Finding, note, problem, type Section, warning } from "./findings";

/** A section if Turnstile is on. A fault in its variables is told among the settings. */
export function checkBotCheck(env: Environment, config: AuthConfig): Section[] {
  const keys = turnstileKeys(env);
  if (!keys || turnstileProblem(env)) return [];
  return [{ title: "Bot check", findings: [findingFor(env, config, keys.secret)] }];
}

function findingFor(env: Environment, config: AuthConfig, secret: string): Finding {
  const url = URL.parse(env.AUTH_URL ?? "") ?? new URL("http://localhost");
  if (config.providers?.turnstile) {
    return problem(
      'The provider "turnstile" in auth.config.ts also reads AUTH_TURNSTILE_SECRET',
      "Give that provider another id",
    );
  }
  if (!isEmailOn(env, config.email)) {
    return warning(
      "Turnstile is set up, but email is off, so it has no form to protect",
      "Set AUTH_EMAIL_SERVER, or remove both of Turnstile's variables",
    );
  }
  if (!isTestSecret(secret)) {
    return note(
      `The widget must list ${url.hostname} in Cloudflare's dashboard. Cloudflare was not contacted, so sign in by email once`,
    );
  }
  const message =
    "AUTH_TURNSTILE_SECRET is one of Cloudflare's test keys, which tell no bot from a person";
  return isLoopback(url) ? note(message) : warning(message, "Use the keys of a widget of your own");
}
