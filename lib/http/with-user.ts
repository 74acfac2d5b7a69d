import type { User } from "../accounts/users";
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
    const session = await checkSession(request.headers);
    if (typeof session === "string")
      return refusal(session === "signed_out" ? "unauthenticated" : "store_unavailable");
    if (session.mustEnrol) return refusal("second_factor_required");
    const { settings } = currentApp();
    const isRead = request.method === "GET" || request.method === "HEAD";
    if (!isRead && !isFromOurSite(request.headers, settings)) {
      await noteRefusal(currentApp(), "request", "cross_site_request");
      return refusal("cross_site_request");
    }

    pinHost(request, settings);
    return uncached(await handler(request, session.user, context));
  };
}
