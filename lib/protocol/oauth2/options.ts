import * as z from "zod";
import { claimNames } from "../claim-names";
import type { RawClaims } from "../claims";
import {
  certificate,
  flag,
  inCode,
  lazy,
  list,
  params,
  privateKey,
  secureUrl,
  text,
} from "../fields";
import type { JsonObject } from "../json";
import { commonOptions } from "../provider";
import type { AuthorizeRequest, Tokens } from "../strategy";
import type { ApiContext } from "./api";
import type { OwnErrors } from "./replies";

export type Normalize = (profile: JsonObject, callback: { params: URLSearchParams }) => RawClaims;

/** What OAuth 2.0 and OpenID Connect share. docs/provider-options.md describes each option. */
export const clientOptions = commonOptions.extend({
  scope: text.optional(),
  /** The scope that `offlineAccess` adds. Empty where the provider has none. */
  offlineScope: z.string().default("offline_access"),
  /** The authorization parameters that `offlineAccess` adds. */
  offlineParams: params.default({}),
  clientIdParam: text.default("client_id"),
  tokenFormat: z.enum(["form", "json"]).default("form"),
  clientAuth: z
    .enum([
      "client_secret_basic",
      "client_secret_post",
      "client_secret_jwt",
      "private_key_jwt",
      "none",
    ])
    .optional(),
  privateKey: lazy(privateKey).optional(),
  kid: text.optional(),
  certificate: lazy(certificate).optional(),
  assertionAlg: text.optional(),
  assertionAudience: z.enum(["issuer", "token_endpoint"]).default("issuer"),
  pkce: flag.default(true),
  responseMode: z.enum(["query", "form_post"]).optional(),
  prompts: list.default([]),
  singlePrompt: flag.default(false),
  requireIss: flag.default(false),
  authorizationParams: lazy<Record<string, string>, Record<string, string>, [AuthorizeRequest]>(
    params,
  ).optional(),
  /** Callback parameters that the provider wants back in each token request. */
  forwardParams: list.default([]),
  /** For a token reply that is wrapped in something else. */
  unwrapTokens: inCode<(reply: JsonObject) => unknown>(),
  ownErrors: inCode<OwnErrors>(),
  normalize: inCode<Normalize>(),
  claimNames,
  /** For a provider whose revocation is not RFC 7009. Expired tokens are refreshed for it. */
  revoke: inCode<(context: ApiContext & { tokens: Tokens; subject: string }) => Promise<unknown>>(),
});

export type ClientOptions = z.output<typeof clientOptions>;

export interface ProfileContext extends ApiContext {
  tokens: Tokens;
  tokenReply: JsonObject;
  /** The option of that name, or "" if it is not set. */
  profileUrl: string;
}

export const oauth2Options = clientOptions.extend({
  issuer: secureUrl.optional(),
  offlineScope: z.string().default(""),
  baseUrl: lazy(secureUrl).optional(),
  authorizeUrl: text,
  tokenUrl: text,
  refreshUrl: text.optional(),
  profileUrl: text.optional(),
  revokeUrl: text.optional(),
  requireAccessToken: flag.default(true),
  /** For a profile that takes more than one GET with a bearer token. */
  fetchProfile: inCode<(context: ProfileContext) => Promise<unknown>>(),
});

export type OAuth2Options = z.output<typeof oauth2Options>;
