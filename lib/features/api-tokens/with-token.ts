// The wrapper by which a route handler takes API tokens. Its refusals follow RFC 6750, section 3.

import { connection } from "next/server";
import type { TrailFacts } from "../../changes/trail";
import type { Settings } from "../../config/settings";
import { pinHost, uncached } from "../../http/guarded-handler";
import { nextTurn } from "../../http/next-turn";
import { noteRefusal } from "../../http/refused-attempts";
import { json, refusal } from "../../http/responses";
import { english } from "../../messages/translator";
import { type ExactCode, messageFor } from "../../protocol/error-codes";
import type { App } from "../../runtime/app";
import { currentApp } from "../../runtime/current-app";
import { report } from "../../runtime/failures";
import { traceCheck } from "../../runtime/telemetry";
import { NO_STORE } from "../../session/cookies";
import { asTokenCaller, isRefusalOfCaller } from "../organizations/permissions";
import { duringCall, type TokenCall } from "./current-call";
import type { FoundToken } from "./lookup";
import { covers, pathOf, resourceMetadataUrl } from "./resources";
import { isScope } from "./scopes";
import { callerOf, expiryOf, type RefusedToken, type TokenCaller, verifyToken } from "./verify";

interface Options {
  /** The route answers 404 until AUTH_OAUTH_SERVER is on, as one for MCP should. */
  needsOAuthServer?: boolean;
}

/** Protects a route handler with a personal or an OAuth client's token that has this scope. A session cookie does not open it. */
export function withToken<Context>(
  scope: string,
  handler: (
    request: Request,
    caller: TokenCaller,
    context: Context,
  ) => Response | Promise<Response>,
  options: Options = {},
): (request: Request, context: Context) => Promise<Response> {
  return async (request, context) => {
    await connection();
    await nextTurn();
    const app = currentApp();
    pinHost(request, app.settings);
    const call = await identifyCaller(app, request, scope, options);
    const answer =
      call instanceof Response
        ? call
        : await runFor(app, call, () => handler(request, call.caller, context));
    // One with no body may be a constant, which would gather every caller's headers.
    const response = uncached(answer.body ? answer : new Response(null, answer));
    if (allowOrigin(app, request, response.headers))
      response.headers.append("access-control-expose-headers", "WWW-Authenticate");
    return response;
  };
}

async function runFor(
  app: App,
  call: TokenCall,
  handle: () => Response | Promise<Response>,
): Promise<Response> {
  const { caller } = call;
  try {
    return await duringCall(app, call, () => asTokenCaller(app, caller, handle));
  } catch (error) {
    if (!isRefusalOfCaller(error)) throw error;
    const { exactCode, message, detail } = error;
    await noteRefusal(app, "api_token", exactCode, factsOf(caller, detail));
    return json({ error: exactCode, message }, exactCode === "permission_missing" ? 403 : 404);
  }
}

const outcomeOf = (found: FoundToken | RefusedToken): string =>
  "refusal" in found ? found.refusal : "ok";

function factsOf({ user, organization }: TokenCaller, detail: string): TrailFacts {
  return { userId: user.id, organizationId: organization?.id, detail };
}

async function identifyCaller(
  app: App,
  request: Request,
  scope: string,
  { needsOAuthServer }: Options,
): Promise<TokenCall | Response> {
  const noted = async (code: ExactCode, facts?: TrailFacts): Promise<ExactCode> => {
    await noteRefusal(app, "api_token", code, facts);
    return code;
  };
  const { settings } = app;
  if (!(needsOAuthServer ? settings.oauthServer : settings.apiTokens))
    return refusal(await noted("feature_off"));
  const [, token] = /^bearer\b *(.*)$/i.exec(request.headers.get("authorization") ?? "") ?? [];
  const challenge = (error?: string): string => challengeFor(request, settings, scope, error);
  if (token === undefined) return refuse(401, await noted("api_token_missing"), challenge());
  const isMeantFor = (resource: string): boolean =>
    resource === settings.url || covers(resource, settings.url + pathOf(request));
  let found: FoundToken | RefusedToken;
  try {
    found = await traceCheck("token", () => verifyToken(app, token, isMeantFor), outcomeOf);
  } catch (error) {
    await report(app, "token check failed", error);
    return refusal(await noted("store_unavailable"));
  }
  if ("refusal" in found) {
    const { refusal: cause, ...whose } = found;
    const code = await noted("invalid_token", { ...whose, detail: cause });
    return refuse(401, code, challenge("invalid_token"), adviceFor(cause));
  }
  const caller = callerOf(app, found);
  if (caller.token.scopes.includes(scope)) return { caller, expiresAt: expiryOf(found) };

  if (!isScope(app.config, scope))
    throw new Error(
      `withToken() was given the scope "${scope}", which apiTokens.scopes in auth.config.ts does not name`,
    );
  const code = await noted("insufficient_scope", factsOf(caller, scope));
  return refuse(403, code, challenge("insufficient_scope"));
}

/** With the OAuth server on, it tells a client where to get a token, and what to ask for. */
function challengeFor(request: Request, settings: Settings, scope: string, error?: string): string {
  const parts = [
    error && `error="${error}"`,
    (settings.oauthServer || error === "insufficient_scope") && `scope="${scope}"`,
    settings.oauthServer && `resource_metadata="${resourceMetadataUrl(request, settings)}"`,
  ];
  return `Bearer ${parts.filter(Boolean).join(", ")}`.trim();
}

/** Whoever holds a token that is over, or a disabled user's, learns no more than of an unknown one. */
function adviceFor(refusal: RefusedToken["refusal"]): string {
  if (refusal === "other_resource") return english("tokens.otherResource");
  if (refusal === "provider_refused") return messageFor("provider_sign_in_needed");
  if (refusal === "forbidden") return messageFor("api_tokens_not_allowed");
  const isPrivate =
    refusal === "unbacked" || refusal === "expired" || refusal === "account_disabled";
  return isPrivate ? messageFor("invalid_token") : english(`tokens.refusal.${refusal}`);
}

function refuse(
  status: number,
  error: ExactCode,
  challenge: string,
  message = messageFor(error),
): Response {
  return json({ error, message }, status, { "www-authenticate": challenge });
}

/** Never with credentials, since these routes take no cookie. */
function allowOrigin({ config }: App, request: Request, headers: Headers): boolean {
  const [origin, allowed = []] = [request.headers.get("origin"), config.apiTokens?.origins];
  if (!origin || !(allowed.includes("*") || allowed.includes(origin))) return false;
  headers.set("access-control-allow-origin", origin);
  headers.append("vary", "Origin");
  return true;
}

/** As `export const OPTIONS = tokenPreflight`, it answers a CORS preflight from `apiTokens.origins`. */
export async function tokenPreflight(request: Request): Promise<Response> {
  await connection();
  const headers = new Headers(NO_STORE);
  if (allowOrigin(currentApp(), request, headers)) {
    headers.set("access-control-allow-methods", "GET, HEAD, POST, PUT, PATCH, DELETE");
    headers.set("access-control-allow-headers", "Authorization, *");
    headers.set("access-control-max-age", "600");
  }
  return new Response(null, { status: 204, headers });
}
