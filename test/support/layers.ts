/** Foyer's part of lib/, by layer. Imports run down this list and never up. Biome forbids circles. */
export const LAYERS = {
  entry: ["auth.ts", "auth", "flows", "organizations", "admin", "my-account"],
  features: ["features"],
  core: [
    "second-factor",
    "sign-in",
    "changes",
    "access",
    "notices",
    "http",
    "runtime",
    "methods",
    "rate-limits",
    "accounts",
    "session",
  ],
  base: ["mail", "sealing", "store", "config", "providers", "protocol", "messages"],
};

export const LIB_PARTS = Object.values(LAYERS).flat();
