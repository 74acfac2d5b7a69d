import type { Session } from "../access/session-lookup";
import type { User } from "../accounts/users";
import { processWide } from "../config/process-wide";
import type { ErrorCode } from "../protocol/error-codes";
import { currentApp } from "../runtime/current-app";
import { requestBeingServed } from "../session/next-internals";
import { pinHost, uncached } from "./guarded-handler";
import { checkSession } from "./next-session";
import { nextTurn } from "./next-turn";
import { noteRefusal } from "./refused-attempts";
import { isFromOurSite } from "./requests";
import { refusal } from "./responses";

const admitted = processWide("admitted sessions", () => new WeakMap<object, Session>());

/**
 * Protects a route handler: 401 when signed out, 503 when the database is down, 403 for a write that
 * comes from another site. The response is marked as not cacheable.
 */
export function withUser<Context>(
  handler: (request: Request, user: User, context: Context) => Response | Promise<Response>,
): (request: Request, context: Context) => Promise<Response> {
  return async (request, context) => {
    await nextTurn();
    const isWrite = request.method !== "GET" && request.method !== "HEAD";
    const session = await checkSession(request.headers, isWrite);
    if (typeof session === "string")
      return refusal(session === "signed_out" ? "unauthenticated" : "store_unavailable");
    if (session.mustEnrol) return refuse("second_factor_required");
    const { settings } = currentApp();
    if (isWrite && !isFromOurSite(request.headers, settings)) return refuse("cross_site_request");

    pinHost(request, settings);
    // Only `signJwt` asks for it.
    if (settings.oauthServer) admitted.set(requestBeingServed() ?? {}, session);
    return uncached(await handler(request, session.user, context));
  };
}

/** The session that `withUser` has let in for this request. Asking for it again would take a query. */
export function admittedSession(): Session | undefined {
  return admitted.get(requestBeingServed() ?? {});
}

async function refuse(code: ErrorCode): Promise<Response> {
  await noteRefusal(currentApp(), "request", code);
  return refusal(code);
}
