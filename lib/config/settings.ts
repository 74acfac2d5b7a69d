import * as z from "zod";
import { isLoopback } from "../protocol/loopback";
import { defaultCachePolicy, defaultRetry } from "../protocol/watch/cache-policy";
import { databaseUrlProblem } from "./database-url";
import { cleanEnvironment, type Environment } from "./environment";
import { ephemeralDiskProblem } from "./ephemeral-disk";
import { locales } from "./locales";
import { parseUrl } from "./parse-url";
import { withPlatformUrl } from "./platform-url";
import { isHostPattern } from "./preview-hosts";

const MINUTE = 60;
const DAY = 86_400;
const GENERATE = `Make one with: node -p "crypto.randomBytes(32).toString('hex')"`;

function wholeNumber(min: number, max: number): z.ZodType<number> {
  const message = `must be a whole number from ${min} to ${max}`;
  return z.coerce.number(message).int(message).min(min, message).max(max, message);
}

const publicUrl = z
  .string("is missing. Set it to the app's public URL, such as https://app.example.com")
  .transform((value, context) => {
    const url = parseUrl(value);
    const extras = url && url.username + url.password + url.search + url.hash;
    if (!url || !/^https?:$/.test(url.protocol) || extras) {
      context.addIssue("must be a plain URL, such as https://app.example.com");
      return z.NEVER;
    }
    if (url.protocol === "http:" && !isLoopback(url)) {
      context.addIssue("must be HTTPS. Plain HTTP works on localhost and 127.0.0.1 only");
    }
    return { origin: url.origin, basePath: url.pathname.replace(/(\/api\/auth)?\/*$/, "") };
  });

const secrets = z
  .string(`is missing. ${GENERATE}`)
  .transform((value) =>
    value
      .split(",")
      .map((secret) => secret.trim())
      .filter(Boolean),
  )
  .refine((all) => all.length > 0 && all.every((secret) => secret.length >= 32), {
    message: `must have 32 characters or more, as must each secret in a list. ${GENERATE}`,
    abort: true,
  })
  .refine(
    (all) => all.every((secret) => !/replace-me/i.test(secret) && new Set(secret).size > 4),
    `is a placeholder, not a random secret. ${GENERATE}`,
  );

const hostPatterns = z
  .string()
  .transform((value) => value.toLowerCase().match(/[^\s,]+/g) ?? [])
  .refine(
    (all) => all.every(isHostPattern),
    "must list hosts with no scheme or path, and no * that could fit a stranger's project. Write *.preview.example.com, or shop-*-acme.vercel.app on a shared domain",
  );

const EVERYONE_OR_ROLES = "must be true, false, or roles with commas between them";

const everyoneOrRoles = z.union(
  [
    z.stringbool(),
    z
      .string()
      .transform((value) => value.split(",").map((role) => role.trim()))
      // A space may be part of a role's name, but is far more often a missing comma.
      .refine((roles) => roles.every((role) => /^\S+$/.test(role)), EVERYONE_OR_ROLES),
  ],
  EVERYONE_OR_ROLES,
);

const variables = z.object({
  AUTH_URL: publicUrl,
  AUTH_SECRET: secrets,
  DATABASE_URL: z
    .string()
    .superRefine((url, context) => {
      const problem = databaseUrlProblem(url);
      if (problem) context.addIssue(problem);
    })
    .default("file:.data/foyer.db"),
  AUTH_COOKIE_DOMAIN: z
    .string()
    .transform((domain) => domain.toLowerCase().replace(/^\./, ""))
    .optional(),
  AUTH_REDIRECT_PROXY_URL: publicUrl.optional(),
  AUTH_REDIRECT_PROXY_SECRET: secrets.default([]),
  AUTH_REDIRECT_PROXY_HOSTS: hostPatterns.default([]),
  AUTH_SESSION_TTL: wholeNumber(1, 400 * DAY).default(30 * DAY),
  AUTH_SESSION_IDLE_TTL: wholeNumber(1, 400 * DAY).default(7 * DAY),
  AUTH_RECENT_SIGN_IN_TTL: wholeNumber(1, 400 * DAY).default(15 * MINUTE),
  AUTH_ATTEMPT_TTL: wholeNumber(1, DAY).default(15 * MINUTE),
  AUTH_ACTIVITY_DAYS: wholeNumber(1, 3650).default(90),
  AUTH_REGISTRATION: z.stringbool("must be true or false").default(true),
  AUTH_PASSKEYS: z.stringbool("must be true or false").default(false),
  AUTH_PASSWORDS: z.stringbool("must be true or false").default(false),
  AUTH_TWO_FACTOR: z.stringbool("must be true or false").default(false),
  AUTH_TWO_FACTOR_REQUIRED: everyoneOrRoles.default(false),
  AUTH_ORGANIZATIONS: z.stringbool("must be true or false").default(false),
  AUTH_API_TOKENS: z.stringbool("must be true or false").default(false),
  AUTH_LOCALES: locales,
  AUTH_RATE_LIMIT: z
    .union(
      [z.stringbool({ truthy: [] }), wholeNumber(1, 1e9)],
      "must be a number of attempts a minute, or off",
    )
    .transform((limit) => Number(limit) || Infinity)
    .default(300),
  AUTH_TRUSTED_PROXIES: wholeNumber(0, 20).default(0),
  AUTH_METADATA_MIN_TTL: wholeNumber(0, 30 * DAY).default(defaultCachePolicy.minTtlSeconds),
  AUTH_METADATA_MAX_TTL: wholeNumber(0, 30 * DAY).default(defaultCachePolicy.maxTtlSeconds),
  AUTH_KEYS_STALE_TTL: wholeNumber(0, 400 * DAY).default(defaultCachePolicy.keysMaxStaleSeconds),
  AUTH_RETRY_MIN_SECONDS: wholeNumber(1, DAY).default(defaultRetry.minSeconds),
  AUTH_RETRY_MAX_SECONDS: wholeNumber(1, DAY).default(defaultRetry.maxSeconds),
});

export const settingNames: readonly string[] = Object.keys(variables.shape);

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
  const { data, error } = variables.safeParse(env);
  const problems = [
    ...(error?.issues ?? []).map((issue) => `${String(issue.path[0])} ${issue.message}`),
    ...conflicts(env, builtBasePath),
  ];
  if (!data || problems.length > 0) throw new SettingsError([...new Set(problems)]);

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
function* conflicts(env: Environment, builtBasePath?: string): Generator<string> {
  const url = publicUrl.safeParse(env.AUTH_URL).data;
  if (url && builtBasePath !== undefined && url.basePath !== builtBasePath) {
    yield `AUTH_URL has the path "${url.basePath}", but the app was built with the basePath "${builtBasePath}"`;
  }
  const domain = variables.shape.AUTH_COOKIE_DOMAIN.parse(env.AUTH_COOKIE_DOMAIN);
  if (url && domain && !`.${new URL(url.origin).hostname}`.endsWith(`.${domain}`)) {
    yield "AUTH_COOKIE_DOMAIN must be the host in AUTH_URL, or a parent of it";
  }
  const stable = publicUrl.safeParse(env.AUTH_REDIRECT_PROXY_URL).data;
  const isPreview = url && stable && url.origin + url.basePath !== stable.origin + stable.basePath;
  if ((isPreview || env.AUTH_REDIRECT_PROXY_HOSTS) && !env.AUTH_REDIRECT_PROXY_SECRET) {
    yield `AUTH_REDIRECT_PROXY_SECRET is missing. Previews and the stable deployment need the same one. ${GENERATE}`;
  }
  const shared = secrets.safeParse(env.AUTH_REDIRECT_PROXY_SECRET).data;
  if (shared?.some((secret) => secrets.safeParse(env.AUTH_SECRET).data?.includes(secret))) {
    yield "AUTH_REDIRECT_PROXY_SECRET must differ from AUTH_SECRET, since every preview holds it";
  }
  for (const [least, most] of [
    ["AUTH_METADATA_MIN_TTL", "AUTH_METADATA_MAX_TTL"],
    ["AUTH_RETRY_MIN_SECONDS", "AUTH_RETRY_MAX_SECONDS"],
  ] as const) {
    if (Number(env[least]) > Number(env[most])) yield `${least} must not be more than ${most}`;
  }
  const { AUTH_TWO_FACTOR, AUTH_TWO_FACTOR_REQUIRED } = variables.shape;
  const isRequired = AUTH_TWO_FACTOR_REQUIRED.safeParse(env.AUTH_TWO_FACTOR_REQUIRED).data;
  if (isRequired && AUTH_TWO_FACTOR.safeParse(env.AUTH_TWO_FACTOR).data === false) {
    yield "AUTH_TWO_FACTOR_REQUIRED needs AUTH_TWO_FACTOR=true";
  }
  const diskProblem = ephemeralDiskProblem(env);
  if (diskProblem) yield diskProblem;
}

let parsed: Settings | undefined;

export function currentSettings(): Settings {
  // next.config.mjs fixes FOYER_BASE_PATH at build time.
  parsed ??= parseSettings(process.env, process.env.FOYER_BASE_PATH);
  return parsed;
}
