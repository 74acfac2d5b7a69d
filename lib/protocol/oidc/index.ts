import { defineEngine } from "../provider";
import { OidcClient } from "./client";
import { oidcOptions } from "./options";

export const oidc = defineEngine(
  "OpenID Connect",
  oidcOptions,
  (options, context) => new OidcClient(options, context),
);
