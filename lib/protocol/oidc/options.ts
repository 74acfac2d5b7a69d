import * as z from "zod";
import { flag, inCode, json, lazy, list, seconds, secureUrl, text } from "../fields";
import type { JsonObject } from "../json";
import { keySet } from "../jwt/key-set";
import { clientOptions } from "../oauth2/options";
import type { Params } from "../urls";
import { endpoints } from "./discovery";

const nonceFunction = z.custom<() => string | Promise<string>>(
  (value) => typeof value === "function",
);

/** docs/provider-options.md describes each option. */
export const oidcOptions = clientOptions.extend({
  issuer: secureUrl,
  discoveryUrl: text.optional(),
  /** The one URL that may be plain HTTP on another machine, since the developer has to ask for it. */
  internalUrl: z
    .url({ protocol: /^https?$/, error: "must be a URL such as http://idp:8080" })
    .optional(),
  /** In place of discovery. */
  configuration: json(endpoints).optional(),
  /** In place of fetching `jwks_uri`. */
  jwks: json(keySet).optional(),

  scope: text.default("profile email"),
  defaultScope: z.string().default("openid"),
  prompts: list.default(["none", "login", "consent", "select_account", "create"]),
  par: flag.default(false),
  /** Never a fixed text, which would be the same in every sign-in. */
  nonce: z.union([flag, nonceFunction], "must be true, false or a function").default(true),
  /** Off for a provider that takes a nonce but does not always send it back. */
  requireNonce: flag.default(true),
  maxAgeSeconds: seconds.optional(),
  acrValues: list.default([]),

  idTokenAlg: text.optional(),
  idTokenMaxAgeSeconds: seconds.default(3600),
  clockToleranceSeconds: seconds.default(60),
  trustedAudiences: lazy(list).prefault([]),
  userinfo: z.enum(["when_needed", "always", "never"]).default("when_needed"),
  userinfoAlg: text.optional(),
  rolesInAccessToken: flag.default(false),

  logout: flag.default(true),
  postLogoutRedirectUri: secureUrl.optional(),

  /** For a provider with several issuers. `claims` is absent when `iss` is not from a token. */
  matchIssuer: inCode<(iss: string, claims?: JsonObject) => boolean>(),
  /** The canonical issuer, where it differs from token to token. */
  issuerOf: inCode<(claims: JsonObject) => string>(),
  /** For a key set in which not every key may sign for everyone. */
  acceptKey: inCode<(key: JsonObject, claims: JsonObject) => boolean>(),
  /** Sees the verified ID token. False refuses the account. */
  allow: inCode<(claims: JsonObject) => boolean | Promise<boolean>>(),
  /** For a logout endpoint that takes parameters of its own. */
  endSessionParams: inCode<(standard: Params) => Params>(),
});

export type OidcOptions = z.output<typeof oidcOptions>;
