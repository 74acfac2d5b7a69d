import { expect, onTestFinished, test } from "vitest";
import * as z from "zod";
import { keptSyntaxProblems } from "../../lib/config/env-files";
import { cleanEnvironment } from "../../lib/config/environment";
import { parseSettings } from "../../lib/config/settings";
import { allMethods } from "../../lib/methods/methods";
import { Sealer } from "../../lib/sealing/sealer";
import { startMailbox } from "../../scripts/demo/mailbox";
import { newestMail } from "../support/mail";
import { startWithMethods } from "../support/methods";
import { startProvider, testDatabase } from "../support/test-app";

const [OLD, NEW] = ["0123456789abcdef".repeat(2), "fedcba9876543210".repeat(2)];
const AUTH_URL = "http://localhost:4100";
const sealerWith = (secrets: string[]) => new Sealer("session", secrets, z.string());

test.each(['"', "'"])(
  "with every variable in the %s that docker --env-file keeps, people sign in",
  async (quote) => {
    const mailbox = await startMailbox();
    onTestFinished(mailbox.stop);
    const values = {
      AUTH_URL,
      AUTH_SECRET: NEW,
      DATABASE_URL: await testDatabase(),
      AUTH_SESSION_TTL: "600",
      AUTH_PASSKEYS: "true",
      AUTH_GITHUB_ID: "",
      ...(await startProvider()).env("acme"),
      ...mailbox.env,
      AUTH_EMAIL_FROM: "Shop <door@example.com>",
    };
    const quoted = Object.entries(values).map(([name, value]) => [name, quote + value + quote]);
    const site = await startWithMethods({ env: Object.fromEntries(quoted) });
    expect(allMethods(site.app).map(({ id }) => id)).toEqual(["acme", "email", "passkey"]);
    expect(await site.visitor().signIn("acme")).toBe("/dashboard");
    const browser = site.visitor();
    await site.ask(browser);
    expect(await site.type(browser, newestMail(mailbox).code)).toBe("/dashboard");
  },
);

test.each([
  ['" a b "', "a b"],
  ['"a" # a comment', "a"],
  ['"a # b"', "a # b"],
  [`'"Shop, Inc." <a@x.test>'`, '"Shop, Inc." <a@x.test>'],
  ['"Shop, Inc." <a@x.test>', '"Shop, Inc." <a@x.test>'],
  ['"{"kty":"EC"}"', '{"kty":"EC"}'],
  ['"a","b"', '"a","b"'],
  [`"a'`, `"a'`],
])("%s is read as %s", (given, read) => {
  expect(cleanEnvironment({ AUTH_A_NAME: given })).toEqual({ AUTH_A_NAME: read });
});

test.each([
  [`"${OLD}"`, `"${OLD}"`],
  [`'${OLD}'`, `'${OLD}'`],
  [`"${NEW},${OLD}"`, `"${NEW}`],
  [`"${NEW}, ${OLD}"`, `${OLD}"`],
  [`"${NEW},${OLD}"`, `"${OLD}"`],
  [`${NEW},"${OLD}"`, `"${OLD}"`],
  [`"${NEW}","${OLD}"`, `"${OLD}"`],
  [`"${OLD}" # a comment`, `"${OLD}" # a comment`],
  [`"${OLD.slice(2)}"`, `"${OLD.slice(2)}"`],
])("the secret %s opens what an older version sealed with %s", async (given, sealedWith) => {
  const sealed = await sealerWith([sealedWith]).seal("kept");
  // Commands clean the variables before the settings do so again.
  const env = cleanEnvironment({ AUTH_URL, AUTH_SECRET: given });
  expect(await sealerWith(parseSettings(env).secrets).open(sealed)).toBe("kept");
  const { previewSecrets } = parseSettings({
    AUTH_URL,
    AUTH_SECRET: "abcde".repeat(7),
    AUTH_REDIRECT_PROXY_SECRET: given,
  });
  expect(previewSecrets).toContain(sealedWith);
});

test("what a quoted secret seals now opens once the quotes are gone", async () => {
  const { secrets } = parseSettings({ AUTH_URL, AUTH_SECRET: `"${OLD}"` });
  expect(await sealerWith([OLD]).open(await sealerWith(secrets).seal("kept"))).toBe("kept");
});

test("a canonical issuer keeps the quotes that identities were stored under", () => {
  const env = { AUTH_A_CANONICAL_ISSUER: '"https://id.example.test"' };
  expect(cleanEnvironment(env)).toEqual(env);
});

test.each([
  ["AUTH_A_SECRET", "red\\$fox", "has a \\ before a $"],
  ["AUTH_A_SECRET", "redfox # mine", "has a comment"],
  ["AUTH_A_SECRET", "“redfox”", "is in curly quotes"],
  ["AUTH_A_PRIVATE_KEY", '"-----BEGIN redfox', "has a quote that does not close"],
  ["AUTH_A_DOMAINS", '"red.test","fox.test"', "has quotes around each item"],
  ["AUTH_A_CANONICAL_ISSUER", '"redfox"', "is in quotes"],
  ["NODE_EXTRA_CA_CERTS", '"redfox.pem"', "is in quotes"],
])("%s=%s outside Next's files is named: it %s", (name, value, fault) => {
  const problems = keptSyntaxProblems({ [name]: value, AUTH_B_NAME: '"Team #1"', OTHER: value });
  expect(problems).toEqual([expect.stringContaining(`${name} ${fault}`)]);
  expect(problems[0]).not.toContain("fox");
});
