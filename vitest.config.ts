import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: {
    tsconfigPaths: true,
    // Next supplies these two itself.
    alias: {
      "server-only": "next/dist/compiled/server-only/empty.js",
      "client-only": "next/dist/compiled/client-only/index.js",
    },
  },
  test: {
    projects: [
      {
        extends: true,
        test: {
          name: "foyer",
          include: ["test/**/*.test.ts"],
          exclude: ["test/app/**", "**/*.slow.test.ts"],
          // Loading the modules afresh for each file would take longer than the tests.
          isolate: false,
          globalSetup: "test/support/vitest-global-setup.ts",
        },
      },
      {
        extends: true,
        test: {
          name: "app",
          include: ["test/app/**/*.test.{ts,tsx}", "{app,components,db,lib}/**/*.test.{ts,tsx}"],
          setupFiles: ["test/support/vitest-app-setup.ts"],
          // Or the path of an unguarded page is cut short in the name of its test.
          chaiConfig: { truncateThreshold: 200 },
          provide: { postgresUrl: process.env.TEST_DATABASE_URL || "on demand" },
          // Packages made for Next import "next/server" and the like, which Node cannot resolve.
          server: { deps: { inline: [/node_modules\/(next-|@next\/third-parties|geist)/] } },
        },
      },
      {
        extends: true,
        test: {
          name: "slow",
          include: ["test/**/*.slow.test.ts"],
          exclude: ["test/app/**"],
          testTimeout: 300_000,
          globalSetup: "test/support/vitest-global-setup.ts",
        },
      },
    ],
    setupFiles: ["test/support/vitest-setup.ts"],
    expect: { requireAssertions: true },
    unstubEnvs: true,
    maxWorkers: "100%",
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
