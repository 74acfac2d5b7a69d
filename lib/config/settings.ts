import { isLoopback } from "../protocol/loopback";
import { defaultCachePolicy, defaultRetry } from "../protocol/watch/cache-policy";
import { databaseUrlProblem } from "./database-url";
import { cleanEnvironment, type Environment } from "./environment";
import { ephemeralDiskProblem } from "./ephemeral-disk";
import { locales } from "./locales";
import { parseUrl } from "./parse-url";
import { withPlatformUrl } from "./platform-url";
import { isHostPattern } from "./preview-hosts";
import {
  flag,
  InvalidValue,
  optional,
  type Reading,
  readVariables,
  required,
  spelledFlag,
  wholeNumber,
} from "./readers";
import { type TurnstileKeys, turnstileKeys, turnstileProblem } from "./turnstile";

const MINUTE = 60;
const DAY = 86_400;
const GENERATE = `Make one with: node -p "crypto.randomBytes(32).toString('hex')"`;

function publicUrl(text: string): { origin: string; basePath: string } {
  const url = parseUrl(text);
  const extras = url && url.username + url.password + url.search + url.hash;
  if (!url || !/^https?:$/.test(url.protocol) || extras)
    throw new InvalidValue("must be a plain URL, such as https://app.example.com");
  if (url.protocol === "http:" && !isLoopback(url))
    throw new InvalidValue("must be HTTPS. Plain HTTP works on localhost and 127.0.0.1 only");
  return { origin: url.origin, basePath: url.pathname.replace(/(\/api\/auth)?\/*$/, "") };
}

function secrets(text: string): string[] {
  const all = text
    .split(",")
    .map((secret) => secret.trim())
    .filter(Boolean);
  if (all.length === 0 || all.some((secret) => secret.length < 32))
    throw new InvalidValue(
      `must have 32 characters or more, as must each secret in a list. ${GENERATE}`,
    );
  if (all.some((secret) => /replace-me/i.test(secret) || new Set(secret).size <= 4))
    throw new InvalidValue(`is a placeholder, not a random secret. ${GENERATE}`);
  return all;
}

function databaseUrl(text: string): string {
  const problem = databaseUrlProblem(text);
  if (problem) throw new InvalidValue(problem);
  return text;
}

function cookieDomain(text: string | undefined): string | undefined {
  return text?.toLowerCase().replace(/^\./, "");
}

function hostPatterns(text: string): string[] {
  const all = text.toLowerCase().match(/[^\s,]+/g) ?? [];
  if (all.every(isHostPattern)) return all;
  throw new InvalidValue(
    "must list hosts with no scheme or path, and no * that could fit a stranger's project. Write *.preview.example.com, or shop-*-acme.vercel.app on a shared domain",
  );
}

function hostList(text: string): string[] {
  const all = text.toLowerCase().match(/[^\s,]+/g) ?? [];
  if (all.every((host) => /^([a-z\d._-]+|\[[\da-f:.]+\])(:\d{1,5})?$/.test(host))) return all;
  throw new InvalidValue("must list hosts with no scheme, path or *, as in idp.internal:8443");
}

function dnsServers(text: string): string[] {
  const all = text.toLowerCase().match(/[^\s,]+/g) ?? [];
  // A URL's host is spelt back unchanged only if it is an address in its usual form.
  const isAddress = (one: string): boolean => {
    const [, host] = /^([\d.]+|\[[\da-f:]+\])(:[1-9]\d*)?$/.exec(one) ?? [];
    return host !== undefined && parseUrl(`http://${one}`)?.hostname === host;
  };
  if (all.every(isAddress)) return all;
  throw new InvalidValue("must list IP addresses, as in 192.0.2.53 or [2001:db8::53]:5353");
}

function everyoneOrRoles(text: string): boolean | string[] {
  const roles = text.split(",").map((role) => role.trim());
  // A space may be part of a role's name, but is far more often a missing comma.
  if (roles.every((role) => /^\S+$/.test(role))) return spelledFlag(text) ?? roles;
  throw new InvalidValue("must be true, false, or roles with commas between them");
}

function attemptsPerMinute(text: string): number {
  if (spelledFlag(text) === false) return Infinity;
  return wholeNumber(1, 1e9, "must be a whole number of attempts a minute, or off")(text);
}

const variables = {
  AUTH_URL: required(publicUrl, "Set it to the app's public URL, such as https://app.example.com"),
  AUTH_SECRET: required(secrets, GENERATE),
  DATABASE_URL: optional(databaseUrl, "file:.data/foyer.db"),
  AUTH_COOKIE_DOMAIN: cookieDomain,
  AUTH_REDIRECT_PROXY_URL: optional(publicUrl),
  AUTH_REDIRECT_PROXY_SECRET: optional(secrets, []),
  AUTH_REDIRECT_PROXY_HOSTS: optional(hostPatterns, []),
  AUTH_SESSION_TTL: optional(wholeNumber(1, 400 * DAY), 30 * DAY),
  AUTH_SESSION_IDLE_TTL: optional(wholeNumber(1, 400 * DAY), 7 * DAY),
  AUTH_RECENT_SIGN_IN_TTL: optional(wholeNumber(1, 400 * DAY), 15 * MINUTE),
  AUTH_ATTEMPT_TTL: optional(wholeNumber(1, DAY), 15 * MINUTE),
  AUTH_ACTIVITY_DAYS: optional(wholeNumber(1, 3650), 90),
  AUTH_REGISTRATION: optional(flag, true),
  AUTH_PASSKEYS: optional(flag, false),
  AUTH_PASSWORDS: optional(flag, false),
  AUTH_TWO_FACTOR: optional(flag, false),
  AUTH_TWO_FACTOR_REQUIRED: optional(everyoneOrRoles, false),
  AUTH_ORGANIZATIONS: optional(flag, false),
  AUTH_API_TOKENS: optional(flag, false),
  AUTH_OAUTH_SERVER: optional(flag, false),
  AUTH_SSO: optional(flag, false),
  AUTH_SCIM: optional(flag, false),
  AUTH_SSO_PRIVATE_HOSTS: optional(hostList, []),
  AUTH_SSO_DNS_SERVERS: optional(dnsServers, []),
  AUTH_IMPERSONATION: optional(flag, false),
  AUTH_LOG_EVENTS: optional(flag, false),
  AUTH_KEEP_ADDRESSES: optional(flag, true),
  AUTH_TURNSTILE_SITE_KEY: optional(String),
  AUTH_TURNSTILE_SECRET: optional(String),
  AUTH_LOCALES: locales,
  AUTH_RATE_LIMIT: optional(attemptsPerMinute, 300),
  AUTH_TRUSTED_PROXIES: optional(wholeNumber(0, 20), 0),
  AUTH_METADATA_MIN_TTL: optional(wholeNumber(0, 30 * DAY), defaultCachePolicy.minTtlSeconds),
  AUTH_METADATA_MAX_TTL: optional(wholeNumber(0, 30 * DAY), defaultCachePolicy.maxTtlSeconds),
  AUTH_KEYS_STALE_TTL: optional(wholeNumber(0, 400 * DAY), defaultCachePolicy.keysMaxStaleSeconds),
  AUTH_RETRY_MIN_SECONDS: optional(wholeNumber(1, DAY), defaultRetry.minSeconds),
  AUTH_RETRY_MAX_SECONDS: optional(wholeNumber(1, DAY), defaultRetry.maxSeconds),
};

export const settingNames: readonly string[] = Object.keys(variables);

export interface Settings {
  /** The public URL with no final slash: `origin` and then `basePath`. */
  url: string;
  origin: string;
  basePath: string;
  secure: boolean;
  /** From auth.config.ts, which the middleware does not read. */
  afterSignIn?: string;
  /** The first seals new values, and any of them opens one. */
  secrets: string[];
  databaseUrl: string;
  cookieDomain?: string;
  /** The deployment whose URLs are registered with providers. It is `url`, except on a preview. */
  stableUrl: string;
  previewSecrets: string[];
  /** The previews that a callback may be passed on to. */
  previewHosts: string[];
  sessionMs: number;
  sessionIdleMs: number;
  recentSignInMs: number;
  attemptMs: number;
  activityMs: number;
  registration: boolean;
  passkeys: boolean;
  passwords: boolean;
  twoFactor: boolean;
  /** Of everyone, of nobody, or of those with one of these roles. */
  twoFactorRequired: boolean | string[];
  organizations: boolean;
  apiTokens: boolean;
  oauthServer: boolean;
  sso: boolean;
  scim: boolean;
  /** The hosts that a customer's URL may name although their addresses are not public. */
  privateHosts: string[];
  /** They answer for customers' domains and hosts. Empty means the system's. */
  dnsServers: string[];
  impersonation: boolean;
  logEvents: boolean;
  /** Whether devices and activity store the client's address, where that is known. */
  keepsAddresses: boolean;
  /** Absent while the bot check is off. */
  turnstile?: TurnstileKeys;
  /** The first is the default. Empty means English alone. */
  locales: string[];
  attemptsPerMinute: number;
  trustedProxies: number;
  metadata: { minTtlSeconds: number; maxTtlSeconds: number; keysMaxStaleSeconds: number };
  retry: { minSeconds: number; maxSeconds: number };
}

/** Names variables, never their values. */
export class SettingsError extends Error {
  override readonly name = "SettingsError";

  constructor(readonly problems: string[]) {
    super(["Foyer cannot start with these settings:", ...problems].join("\n  - "));
  }
}

/** Throws one SettingsError that lists every problem. `builtBasePath` is Next's `basePath`. */
export function parseSettings(raw: Environment, builtBasePath?: string): Settings {
  const env = withPlatformUrl(cleanEnvironment(raw), builtBasePath);
  const { valid, all: data, problems } = readVariables(variables, env);
  problems.push(...conflicts(valid, env, builtBasePath));
  if (!data || problems.length > 0) throw new SettingsError(problems);

  const { origin, basePath } = data.AUTH_URL;
  const stable = data.AUTH_REDIRECT_PROXY_URL ?? data.AUTH_URL;
  return {
    url: origin + basePath,
    origin,
    basePath,
    secure: origin.startsWith("https:"),
    secrets: data.AUTH_SECRET,
    databaseUrl: data.DATABASE_URL,
    cookieDomain: data.AUTH_COOKIE_DOMAIN,
    stableUrl: stable.origin + stable.basePath,
    previewSecrets: data.AUTH_REDIRECT_PROXY_SECRET,
    previewHosts: data.AUTH_REDIRECT_PROXY_HOSTS,
    sessionMs: data.AUTH_SESSION_TTL * 1000,
    sessionIdleMs: data.AUTH_SESSION_IDLE_TTL * 1000,
    recentSignInMs: data.AUTH_RECENT_SIGN_IN_TTL * 1000,
    attemptMs: data.AUTH_ATTEMPT_TTL * 1000,
    activityMs: data.AUTH_ACTIVITY_DAYS * DAY * 1000,
    registration: data.AUTH_REGISTRATION,
    passkeys: data.AUTH_PASSKEYS,
    passwords: data.AUTH_PASSWORDS,
    twoFactor: data.AUTH_TWO_FACTOR,
    twoFactorRequired: data.AUTH_TWO_FACTOR_REQUIRED,
    organizations: data.AUTH_ORGANIZATIONS,
    apiTokens: data.AUTH_API_TOKENS,
    oauthServer: data.AUTH_OAUTH_SERVER,
    sso: data.AUTH_SSO,
    scim: data.AUTH_SCIM,
    privateHosts: data.AUTH_SSO_PRIVATE_HOSTS,
    dnsServers: data.AUTH_SSO_DNS_SERVERS,
    impersonation: data.AUTH_IMPERSONATION,
    logEvents: data.AUTH_LOG_EVENTS,
    keepsAddresses: data.AUTH_KEEP_ADDRESSES,
    turnstile: turnstileKeys(env),
    locales: data.AUTH_LOCALES,
    attemptsPerMinute: data.AUTH_RATE_LIMIT,
    trustedProxies: data.AUTH_TRUSTED_PROXIES,
    metadata: {
      minTtlSeconds: data.AUTH_METADATA_MIN_TTL,
      maxTtlSeconds: data.AUTH_METADATA_MAX_TTL,
      keysMaxStaleSeconds: data.AUTH_KEYS_STALE_TTL,
    },
    retry: { minSeconds: data.AUTH_RETRY_MIN_SECONDS, maxSeconds: data.AUTH_RETRY_MAX_SECONDS },
  };
}

/** Settings that are valid alone, but do not fit each other, the build or the host. */
function* conflicts(
  valid: Reading<typeof variables>["valid"],
  env: Environment,
  builtBasePath?: string,
): Generator<string> {
  const { AUTH_URL: url, AUTH_COOKIE_DOMAIN: domain, AUTH_REDIRECT_PROXY_URL: stable } = valid;
  if (url && builtBasePath !== undefined && url.basePath !== builtBasePath) {
    yield `AUTH_URL has the path "${url.basePath}", but the app was built with the basePath "${builtBasePath}"`;
  }
  if (url && domain && !`.${new URL(url.origin).hostname}`.endsWith(`.${domain}`)) {
    yield "AUTH_COOKIE_DOMAIN must be the host in AUTH_URL, or a parent of it";
  }
  const isPreview = url && stable && url.origin + url.basePath !== stable.origin + stable.basePath;
  if ((isPreview || env.AUTH_REDIRECT_PROXY_HOSTS) && !env.AUTH_REDIRECT_PROXY_SECRET) {
    yield `AUTH_REDIRECT_PROXY_SECRET is missing. Previews and the stable deployment need the same one. ${GENERATE}`;
  }
  if (valid.AUTH_REDIRECT_PROXY_SECRET?.some((secret) => valid.AUTH_SECRET?.includes(secret))) {
    yield "AUTH_REDIRECT_PROXY_SECRET must differ from AUTH_SECRET, since every preview holds it";
  }
  for (const [least, most] of [
    ["AUTH_METADATA_MIN_TTL", "AUTH_METADATA_MAX_TTL"],
    ["AUTH_RETRY_MIN_SECONDS", "AUTH_RETRY_MAX_SECONDS"],
  ] as const) {
    if (Number(env[least]) > Number(env[most])) yield `${least} must not be more than ${most}`;
  }
  if (valid.AUTH_TWO_FACTOR_REQUIRED && valid.AUTH_TWO_FACTOR === false) {
    yield "AUTH_TWO_FACTOR_REQUIRED needs AUTH_TWO_FACTOR=true";
  }
  for (const name of ["AUTH_SSO", "AUTH_SCIM"] as const)
    if (valid[name] && valid.AUTH_ORGANIZATIONS === false)
      yield `${name} needs AUTH_ORGANIZATIONS=true`;
  if (valid.AUTH_OAUTH_SERVER && valid.AUTH_API_TOKENS === false)
    yield "AUTH_OAUTH_SERVER needs AUTH_API_TOKENS=true";
  for (const problem of [turnstileProblem(env), ephemeralDiskProblem(env)])
    if (problem) yield problem;
}

let parsed: Settings | undefined;

export function currentSettings(): Settings {
  // next.config.mjs fixes FOYER_BASE_PATH at build time.
  parsed ??= parseSettings(process.env, process.env.FOYER_BASE_PATH);
  return parsed;
}
