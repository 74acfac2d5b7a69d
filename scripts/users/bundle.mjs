// Writes the users command as one file, for a standalone build, which has no sources and no npm.
import { build } from "esbuild";

await build({
  entryPoints: ["scripts/users/index.ts"],
  outfile: process.argv[2] ?? ".next/standalone/users.mjs",
  bundle: true,
  platform: "node",
  format: "esm",
  external: ["@photostructure/sqlite", "pg-native"],
  // The CommonJS packages inside expect these.
  banner: {
    js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url), __dirname = import.meta.dirname;',
  },
  logLevel: "error",
});
