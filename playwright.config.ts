import { join, sep } from "node:path";
import { defineConfig } from "@playwright/test";

const SLOW = "*.slow.spec.ts";
/** By their whole paths: a glob would also match a project that itself lies in some test/app. */
const OWN_PROJECTS = ["app", "first-week"].map(
  (name) => new RegExp(`^${join(import.meta.dirname, "test", name, sep).replace(/\W/g, "\\$&")}`),
);

export default defineConfig<object, { siteKind: string }>({
  testMatch: "*.spec.ts",
  projects: [
    { name: "foyer", testDir: "test", testIgnore: [...OWN_PROJECTS, SLOW] },
    { name: "app", testDir: "test/app", use: { siteKind: "app" } },
    { name: "slow", testDir: "test", testMatch: SLOW, testIgnore: OWN_PROJECTS },
    // Run alone, since it runs all of `npm test` in a copy.
    { name: "first-week", testDir: "test/first-week" },
  ],
  globalSetup: "./test/support/playwright-global-setup.ts",
  forbidOnly: Boolean(process.env.CI),
  workers: 2,
  fullyParallel: true,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  reporter: "list",
  use: {
    launchOptions: {
      // Set by the global setup, before any worker reads this file.
      executablePath: process.env.CHROMIUM_PATH || undefined,
      // Tests reach nothing but this machine. Names under .test lead to it too.
      args: [
        "--host-resolver-rules=MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
      ],
    },
  },
});
