import { writeFileSync } from "node:fs";
import { sql } from "kysely";
import { expect, onTestFinished, test, vi } from "vitest";
import { github } from "../../lib/providers";
import { warmUp } from "../../lib/runtime/chores";
import { start } from "../../lib/runtime/start";
import { freePort } from "../../scripts/loopback";
import { tempFolder } from "../../scripts/temp-folder";
import { until } from "../support/outages";
import { startWithProvider, type TestApp } from "../support/test-app";

/** Starts the app in a folder with this .env file. Returns what it printed, and any exit code. */
async function boot({ app, as, visitor }: TestApp, envFile = "") {
  const [folder, home] = [tempFolder(), process.cwd()];
  onTestFinished(() => {
    vi.restoreAllMocks();
    process.chdir(home);
    folder.remove();
  });
  process.chdir(folder.path);
  writeFileSync(".env", envFile);
  const printed = [];
  for (const level of ["warn", "error"])
    vi.spyOn(console, level).mockImplementation((line) => printed.push(line));
  const exit = vi.spyOn(process, "exit").mockImplementation(() => {});

  await as(visitor(), start);
  // Left running, it would create the store again after the test has removed it.
  await warmUp(app);
  return { printed: printed.join("\n"), exitCode: exit.mock.calls[0]?.[0] };
}

test("a misread env file and a misspelt variable are warned of, and stop nothing", async () => {
  const site = await startWithProvider();
  vi.stubEnv("AUTH_SECERT", "hush");
  const { printed, exitCode } = await boot(site, "AUTH_ACME_SECRET=red$hush");

  expect(printed).toContain("AUTH_ACME_SECRET in .env has a $");
  expect(JSON.stringify(site.logs)).toContain("Did you mean AUTH_SECRET?");
  expect(printed + JSON.stringify(site.logs)).not.toContain("hush");
  expect(exitCode).toBeUndefined();
});

test("a store that is down stops neither the server nor the warm-up", async () => {
  const DATABASE_URL = `postgres://127.0.0.1:${await freePort()}/foyer`;
  const site = await startWithProvider({ env: { DATABASE_URL } });

  expect((await boot(site)).exitCode).toBeUndefined();
  expect(JSON.stringify(site.logs)).toContain("store unreachable");
  await until(() => expect(site.provider.calls("jwks")).toHaveLength(1));
});

test("a store from a newer version stops the server", async () => {
  const site = await startWithProvider();
  await sql`insert into migrations values ('required:999-future')`.execute(await site.db());
  await site.app.store.close();
  expect(await boot(site)).toEqual({
    printed: expect.stringMatching(/newer version/),
    exitCode: 1,
  });
});

test.each([
  ["a broken message", { messages: { en: { "common.justNow": "{" } } }, [], /ICU message format/],
  ["a language with no messages", {}, ["fr"], /AUTH_LOCALES lists fr/],
  ["a preset that is not called", { providers: { github } }, [], /providers\.github .* a call/],
  ["a wrong path", { paths: { afterSignIn: "elsewhere" } }, [], /paths\.afterSignIn/],
])("%s stops the server", async (_, config, locales, message) => {
  const site = await startWithProvider();
  Object.assign(site.app.config, config);
  Object.assign(site.app.settings, { locales });
  expect(await boot(site)).toEqual({ printed: expect.stringMatching(message), exitCode: 1 });
});
