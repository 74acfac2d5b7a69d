import type { User } from "../accounts/users";
import type { ErrorCode } from "../protocol/error-codes";
import { currentApp } from "../runtime/current-app";
import { pinHost, uncached } from "./guarded-handler";
import { checkSession } from "./next-session";
import { nextTurn } from "./next-turn";
import { noteRefusal } from "./refused-attempts";
import { isFromOurSite } from "./requests";
import { refusal } from "./responses";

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
    return uncached(await handler(request, session.user, context));
  };
}

async function refuse(code: ErrorCode): Promise<Response> {
  await noteRefusal(currentApp(), "request", code);
  return refusal(code);
}
