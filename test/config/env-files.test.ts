import { writeFileSync } from "node:fs";
import { join } from "node:path";
import nextEnv from "@next/env";
import { describe, expect, onTestFinished, test } from "vitest";
import { envFileProblems } from "../../lib/config/env-files";
import { tempFolder } from "../../scripts/temp-folder";
import { newKey } from "../support/scripted-provider";
import { startApp, startProvider } from "../support/test-app";

/** What Next's own loader makes of a file with these contents, and what we say about it. */
function load(contents: string | Buffer) {
  const folder = tempFolder();
  onTestFinished(folder.remove);
  const path = join(folder.path, ".env");
  writeFileSync(path, contents);

  const inherited = Object.keys(process.env).filter((name) => name.startsWith("AUTH_"));
  nextEnv.processEnv([]);
  nextEnv.updateInitialEnv(Object.fromEntries(inherited.map((name) => [name, undefined])));
  const { parsedEnv: env = {} } = nextEnv.loadEnvConfig(folder.path, false, console, true);
  const problems = envFileProblems(path, process.env).map((text) => text.replace(path, ".env"));
  nextEnv.resetEnv();
  return { env, problems };
}

const asFile = (values, line = (name, value) => `${name}=${value}`) =>
  Object.entries(values)
    .map(([name, value]) => `${line(name, value)}\n`)
    .join("");

test.each([
  ["nothing unusual", asFile],
  ["a byte-order mark", (values) => `\uFEFF${asFile(values)}`],
  ["CRLF", (values) => asFile(values).replaceAll("\n", "\r\n")],
  ["double quotes", (values) => asFile(values, (name, value) => `${name}="${value}"`)],
  ["single quotes", (values) => asFile(values, (name, value) => `${name}='${value}' # it's "so"`)],
  ["spaces", (values) => asFile(values, (name, value) => `  ${name} = ${value}\t `)],
  ["spaces inside quotes", (values) => asFile(values, (name, value) => `${name}=" ${value} "`)],
  ["export", (values) => asFile(values, (name, value) => `export ${name}=${value}`)],
  [
    "comments",
    (values) => asFile(values, (name, value) => `# ${name}=$old\n${name}=${value} # $5`),
  ],
  ["empty values", (values) => `AUTH_GITHUB_ID=\nAUTH_SESSION_TTL=""\n${asFile(values)}`],
  ["TRUE", (values) => asFile(values).replace("=true", "=TRUE")],
  ["1", (values) => asFile(values).replace("=true", "=1")],
  ["yes", (values) => asFile(values).replace("=true", "=yes")],
  ["a slash after AUTH_URL", (values) => asFile({ ...values, AUTH_URL: `${values.AUTH_URL}/` })],
  [
    "a discovery URL as the issuer",
    (values) => asFile(values).replace(/_ISSUER=.*/, "$&/.well-known/openid-configuration"),
  ],
])("a file with %s signs people in like a clean one", async (_, write) => {
  const provider = await startProvider();
  const { env, problems } = load(
    write({ AUTH_URL: "http://localhost:4200", ...provider.env("acme", { trustEmail: "true" }) }),
  );
  const { app, visitor } = await startApp({ env });

  expect(problems).toEqual([]);
  expect(app.settings.url).toBe("http://localhost:4200");
  expect([...app.providers.values()]).toMatchObject([
    { id: "acme", options: { trustEmail: true } },
  ]);
  expect(await visitor().signIn("acme")).toBe("/dashboard");
});

test.each([
  ["AUTH_A_SECRET=red\\$fox42", "red$fox42"],
  ['AUTH_A_SECRET="red#fox42"', "red#fox42"],
  ["AUTH_A_SECRET=redfox$", "redfox$"],
  ["VAULT=redfox\nAUTH_A_SECRET=$VAULT", "redfox"],
  // biome-ignore lint/suspicious/noTemplateCurlyInString: this is the env file's own syntax.
  ["VAULT=fox\nAUTH_A_SECRET=red${VAULT}${NOT_SET:-42}", "redfox42"],
  ["OTHER=$unset#too\nAUTH_A_SECRET=redfox", "redfox"],
])("%j is read as %s, with no complaint", (contents, AUTH_A_SECRET) => {
  expect(load(contents)).toMatchObject({ env: { AUTH_A_SECRET }, problems: [] });
});

test.each([
  ["AUTH_A_SECRET=red$fox42", "has a $"],
  ["AUTH_A_SECRET='red$fox42'", "has a $"],
  ["\uFEFFexport AUTH_A_SECRET = red$$fox42\r\n", "has a $"],
  ["fox42=1\nAUTH_A_SECRET=red$fox42", "has a $"],
  ["AUTH_A_SECRET=red#fox42", "has a #"],
  ["AUTH_A_SECRET=“redfox42”", "is in curly quotes"],
  ['AUTH_A_SECRET="redfox42\nAUTH_A_ID="web"\n', "has a quote that does not close"],
  ['AUTH_A_SECRET="redfox42";', "has a quote that does not close"],
  ["AUTH_A_SECRET=redfox42\u200B", "has an invisible character"],
  [Buffer.from("AUTH_A_SECRET=rédfox42", "latin1"), "has a character that is not UTF-8"],
  ["AUTH_A_SECRET=ｒｅｄfox42", "has a character that is not ASCII"],
  ["AUTH_A_SECRET=red\u00A0fox42", "has a character that is not ASCII"],
  ["set AUTH_A_SECRET=redfox42", "is on a line that Next skips"],
  ["AUTH_A_SECRET redfox42", "is on a line that Next skips"],
])("Next misreads %s, and we say that it %s", (contents, cause) => {
  const { env, problems } = load(contents);
  expect(env.AUTH_A_SECRET ?? "").not.toMatch(/^r[eé]d[$#]*fox42$/);
  expect(problems).toEqual([expect.stringContaining(`AUTH_A_SECRET in .env ${cause}`)]);
  expect(problems[0]).not.toContain("fox");
});

test("UTF-16 is named as the reason why nothing is read", () => {
  expect(load(Buffer.from("\uFEFFAUTH_URL=http://localhost:3000", "utf16le"))).toEqual({
    env: {},
    problems: [expect.stringContaining(".env is saved as UTF-16")],
  });
});

describe("a private key in PEM", () => {
  const { privateKey } = newKey("ES256");
  const pem = privateKey.export({ type: "pkcs8", format: "pem" });

  async function providerWith(written: string) {
    const options = { clientAuth: "private_key_jwt", privateKey: written };
    const { env, problems } = load(asFile((await startProvider()).env("acme", options)));
    return { provider: (await startApp({ env })).app.providers.get("acme"), problems };
  }

  test.each([
    ["on one line with \\n", pem.replaceAll("\n", "\\n")],
    ["the same in double quotes", `"${pem.replaceAll("\n", "\\n")}"`],
    ["in single quotes with \\r\\n", `'${pem.replaceAll("\n", "\\r\\n")}'`],
    ["on one line with spaces", pem.replaceAll("\n", " ")],
    ["on several lines in quotes", `"${pem}"`],
    ["the same with CRLF", `"${pem.replaceAll("\n", "\r\n")}"`],
  ])("is read %s", async (_, written) => {
    const { provider, problems } = await providerWith(written);
    expect(problems).toEqual([]);
    expect(await provider.options.privateKey()).toEqual(privateKey.export({ format: "jwk" }));
  });

  test("on several lines with no quotes is refused by name, with the cause", async () => {
    const { provider, problems } = await providerWith(pem);
    expect([...problems, ...provider.problems]).toEqual([
      "AUTH_ACME_PRIVATE_KEY in .env runs over several lines, and Next reads only the first. Put the value in quotes",
      "AUTH_ACME_PRIVATE_KEY is not an unencrypted private key in PEM or JWK form",
    ]);
  });
});
