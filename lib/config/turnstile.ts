// The two variables that turn Cloudflare's bot check on.
import type { Environment } from "./environment";

export const TURNSTILE_ORIGIN = "https://challenges.cloudflare.com";

export interface TurnstileKeys {
  siteKey: string;
  secret: string;
}

/** Cloudflare publishes three, which always pass, always fail, or always call an answer used. */
export function isTestSecret(secret: string): boolean {
  return /^[123]x0{31}AA$/.test(secret);
}

/** Undefined unless both are set. */
export function turnstileKeys(env: Environment): TurnstileKeys | undefined {
  const { AUTH_TURNSTILE_SITE_KEY: siteKey, AUTH_TURNSTILE_SECRET: secret } = env;
  return siteKey && secret ? { siteKey, secret } : undefined;
}

export function turnstileProblem(env: Environment): string | undefined {
  const { AUTH_TURNSTILE_SITE_KEY: siteKey, AUTH_TURNSTILE_SECRET: secret } = env;
  // A provider with the id "turnstile" has its client secret under the same name.
  const isProviders = Boolean(env.AUTH_TURNSTILE_ID || env.AUTH_TURNSTILE_ISSUER);
  if (!siteKey) {
    return secret && !isProviders
      ? "AUTH_TURNSTILE_SITE_KEY is missing. The bot check needs it beside AUTH_TURNSTILE_SECRET. If that is the secret of a provider of yours, set AUTH_TURNSTILE_ID instead"
      : undefined;
  }
  if (isProviders)
    return 'AUTH_TURNSTILE_SITE_KEY cannot be used beside a provider with the id "turnstile", since both read AUTH_TURNSTILE_SECRET. Give that provider another id, or remove AUTH_TURNSTILE_ID and AUTH_TURNSTILE_ISSUER';
  if (!secret)
    return "AUTH_TURNSTILE_SECRET is missing. The bot check needs it beside AUTH_TURNSTILE_SITE_KEY";
  // The site key is shown to every visitor.
  if (siteKey.length >= secret.length)
    return "AUTH_TURNSTILE_SITE_KEY must be shorter than AUTH_TURNSTILE_SECRET. Check that the two are not swapped";
  return undefined;
}
