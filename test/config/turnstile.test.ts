import { expect, test } from "vitest";
import { parseSettings } from "../../lib/config/settings";
import { unknownVariables } from "../../lib/runtime/provider-variables";
import { checkBotCheck } from "../../scripts/doctor/bot-check";
import { TEST_KEYS } from "../support/turnstile";

const REQUIRED = {
  AUTH_URL: "https://app.example.test",
  AUTH_SECRET: "0123456789abcdef".repeat(2),
};
const { AUTH_TURNSTILE_SITE_KEY: siteKey, AUTH_TURNSTILE_SECRET: secret } = TEST_KEYS;
const PROVIDER = { AUTH_TURNSTILE_ISSUER: "https://id.example.test", AUTH_TURNSTILE_ID: "app" };
const parse = (env) => parseSettings({ ...REQUIRED, ...env });

test("both variables turn the check on, and neither is called unknown", () => {
  expect([parse({}).turnstile, parse(TEST_KEYS).turnstile]).toEqual([
    undefined,
    { siteKey, secret },
  ]);
  expect(unknownVariables(TEST_KEYS)).toEqual([]);
});

test.each([
  [{ AUTH_TURNSTILE_SITE_KEY: siteKey }, "AUTH_TURNSTILE_SECRET is missing"],
  [{ AUTH_TURNSTILE_SECRET: secret }, "AUTH_TURNSTILE_SITE_KEY is missing"],
  [{ AUTH_TURNSTILE_SITE_KEY: secret, AUTH_TURNSTILE_SECRET: siteKey }, "swapped"],
  [{ ...TEST_KEYS, ...PROVIDER }, 'a provider with the id "turnstile"'],
])("%o stops the start", (env, message) => {
  expect(() => parse(env)).toThrow(message);
});

test("a provider with the id turnstile keeps its secret", () => {
  expect(parse({ ...PROVIDER, AUTH_TURNSTILE_SECRET: "its own" }).turnstile).toBeUndefined();
});

test("the doctor warns of test keys on a real host, and of a check with no form", () => {
  const levelFor = (env) => checkBotCheck({ ...TEST_KEYS, ...env }, {})[0].findings[0].level;
  const mail = { AUTH_EMAIL_SERVER: "smtp://127.0.0.1" };
  expect([levelFor(mail), levelFor({ ...mail, ...REQUIRED }), levelFor({})]).toEqual([
    "note",
    "warning",
    "warning",
  ]);
  expect(checkBotCheck({}, {})).toEqual([]);
});
