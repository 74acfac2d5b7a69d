import * as business from "./business";
import type { PresetCase } from "./case";
import * as codeHosts from "./code-hosts";
import * as communities from "./communities";
import * as identityServers from "./identity-servers";
import * as platforms from "./platforms";
import * as social from "./social";
import { twitterOauth1, x } from "./x";

/** By preset id. */
export const cases: Record<string, PresetCase> = {
  ...business,
  ...codeHosts,
  ...communities,
  ...identityServers,
  ...platforms,
  ...social,
  x,
  "twitter-oauth1": twitterOauth1,
  twitter: x,
  "microsoft-entra-id": platforms.microsoft,
};
