import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/vitest-global-setup.ts",
    setupFiles: "test/support/vitest-setup.ts",
    expect: { requireAssertions: true },
    unstubEnvs: true,
    maxWorkers: "100%",
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
