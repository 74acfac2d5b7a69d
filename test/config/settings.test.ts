import fc from "fast-check";
import { expect, test } from "vitest";
import { parseSettings, SettingsError, settingNames } from "../../lib/config/settings";

const SECRET = "0123456789abcdefghijklmnopqrstuv";
const REQUIRED = { AUTH_URL: "https://app.example.test", AUTH_SECRET: SECRET };

function problemsWith(env, basePath?: string) {
  try {
    parseSettings({ ...REQUIRED, ...env }, basePath);
    return [];
  } catch (error) {
    if (error instanceof SettingsError) return error.problems;
    throw error;
  }
}

test("a URL and a secret are enough", () => {
  expect(parseSettings(REQUIRED)).toMatchObject({
    url: "https://app.example.test",
    secure: true,
    databaseUrl: "file:.data/foyer.db",
    metadata: { minTtlSeconds: 60, maxTtlSeconds: 86_400, keysMaxStaleSeconds: 86_400 },
    retry: { minSeconds: 1, maxSeconds: 300 },
  });
});

test.each([
  [{ AUTH_URL: " HTTPS://App.Example.test:443/ " }, { url: "https://app.example.test" }],
  [
    { AUTH_URL: "https://a.test/portal/api/auth/" },
    { origin: "https://a.test", basePath: "/portal" },
  ],
  [{ AUTH_URL: "http://127.0.0.1:4100" }, { secure: false }],
  [{ AUTH_SECRET: `new${SECRET} , ${SECRET},` }, { secrets: [`new${SECRET}`, SECRET] }],
  [{ AUTH_RATE_LIMIT: "OFF" }, { attemptsPerMinute: Infinity }],
  [{ AUTH_RATE_LIMIT: "1" }, { attemptsPerMinute: 1 }],
  [{ AUTH_RATE_LIMIT: " " }, { attemptsPerMinute: 300 }],
  [{ AUTH_REGISTRATION: "No" }, { registration: false }],
  [{ AUTH_COOKIE_DOMAIN: ".Example.test" }, { cookieDomain: "example.test" }],
  [{ DATABASE_URL: "postgres://foyer@/foyer?host=/run" }, { databaseUrl: expect.any(String) }],
])("%j is read as %j", (env, expected) => {
  expect(parseSettings({ ...REQUIRED, ...env })).toMatchObject(expected);
});

test.each([
  ["AUTH_URL", "app.example.test", "must be a plain URL"],
  ["AUTH_URL", "https://:hush@app.example.test", "must be a plain URL"],
  ["AUTH_URL", "http://devbox.test:4100", "must be HTTPS"],
  ["AUTH_SECRET", SECRET.slice(1), "32 characters"],
  ["AUTH_SECRET", `${SECRET},tiny`, "32 characters"],
  ["AUTH_SECRET", "replace-me-with-32-or-more-random-characters", "placeholder"],
  ["AUTH_SECRET", "x".repeat(40), "placeholder"],
  ["DATABASE_URL", "mysql://me:hush@db/foyer", "must be file:"],
  ["DATABASE_URL", "postgres://me:hu/sh@db/foyer", "Percent-encode"],
  ["AUTH_COOKIE_DOMAIN", "ample.test", "a parent of it"],
  ["AUTH_SESSION_TTL", "30d", "whole number"],
  ["AUTH_RATE_LIMIT", "-5", "whole number"],
  ["AUTH_REGISTRATION", "maybe", "true or false"],
  ["AUTH_SSO", "yes", "needs AUTH_ORGANIZATIONS"],
  ["AUTH_SCIM", "yes", "needs AUTH_ORGANIZATIONS"],
  ["AUTH_SSO_PRIVATE_HOSTS", "https://idp.corp.test", "no scheme"],
  ["AUTH_SSO_PRIVATE_HOSTS", "*.corp.test", "no scheme"],
  ["AUTH_SSO_DNS_SERVERS", "dns.corp.test", "IP addresses"],
  ["AUTH_SSO_DNS_SERVERS", "192.0.2.300", "IP addresses"],
  ["AUTH_SSO_DNS_SERVERS", "192.0.2.1:0", "IP addresses"],
])("%s=%s is refused by name, without its value", (name, value, cause) => {
  const problems = problemsWith({ [name]: value });
  expect(problems).toEqual([expect.stringMatching(`^${name} .*${cause}`)]);
  expect(problems[0]).not.toContain(value);
});

test("every problem is listed at once", () => {
  const env = {
    AUTH_URL: "",
    AUTH_SECRET: undefined,
    AUTH_TRUSTED_PROXIES: "many",
    AUTH_METADATA_MIN_TTL: "600",
    AUTH_METADATA_MAX_TTL: "60",
    AUTH_RETRY_MIN_SECONDS: "9",
    AUTH_RETRY_MAX_SECONDS: "3",
    VERCEL: "1",
  };
  expect(problemsWith(env).map((problem) => problem.split(" ")[0])).toEqual([
    "AUTH_URL",
    "AUTH_SECRET",
    "AUTH_TRUSTED_PROXIES",
    "AUTH_METADATA_MIN_TTL",
    "AUTH_RETRY_MIN_SECONDS",
    "DATABASE_URL",
  ]);
});

test("the URL's path must be the one that the app was built with", () => {
  expect(problemsWith({}, "/portal")).toEqual([expect.stringContaining('basePath "/portal"')]);
  expect(problemsWith({ AUTH_URL: "https://a.test/portal/" }, "/portal")).toEqual([]);
});

test.each([
  ["VERCEL", undefined],
  ["VERCEL", "file:/mnt/foyer.db"],
  ["NETLIFY", "file:foyer.db"],
  ["DYNO", "file:/app/foyer.db"],
  ["AWS_LAMBDA_FUNCTION_NAME", undefined],
  ["AWS_LAMBDA_FUNCTION_NAME", "file:/tmp/foyer.db"],
  ["K_SERVICE", "file:///tmp/foyer.db"],
  ["K_SERVICE", "file://.data/foyer.db"],
])("where %s is set, DATABASE_URL=%s would not last and is refused", (host, DATABASE_URL) => {
  expect(problemsWith({ [host]: "1", DATABASE_URL })).toEqual([
    expect.stringMatching(`^DATABASE_URL .*${host}.*postgres://`),
  ]);
});

test.each([
  { VERCEL: "1", DATABASE_URL: "postgres://db/foyer" },
  { VERCEL: "1", VERCEL_ENV: "development" },
  { K_SERVICE: "app", DATABASE_URL: "file:/mnt/foyer.db" },
  { K_SERVICE: "app", DATABASE_URL: "file:///mnt/foyer.db" },
])("%j can last, and is accepted", (env) => {
  expect(problemsWith(env)).toEqual([]);
});

test("any values give sound settings, or problems that name a variable and quote nothing", () => {
  const start = fc.constantFrom("", "https://", "http://", "postgres://", "file:", SECRET);
  const value = fc.oneof(
    fc.tuple(start, fc.string({ unit: "grapheme" })).map(([a, b]) => `${a}hush${b}`),
    fc.oneof(fc.integer({ min: -9, max: 99 }), fc.double()).map(String),
  );
  const env = fc.dictionary(fc.constantFrom(...settingNames), value, { maxKeys: 3 });
  const property = fc.property(env, (given) => {
    const problems = problemsWith(given);
    for (const problem of problems) {
      expect(settingNames).toContain(problem.split(" ")[0]);
      expect(problem).not.toContain("hush");
    }
    if (problems.length > 0) return;
    const { metadata, retry, ...rest } = parseSettings({ ...REQUIRED, ...given });
    const numbers = Object.values({ ...metadata, ...retry, ...rest }).filter(
      (setting) => typeof setting === "number",
    );
    expect(numbers.every((number) => number >= 0)).toBe(true);
    expect(rest.url).toMatch(/^https?:\/\/.*[^/]$/);
  });
  fc.assert(property, { seed: 7, numRuns: 500 });
});
