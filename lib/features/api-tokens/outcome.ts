import { has } from "../../changes/change";
import type { Outcome } from "../../changes/event";

/** Apart from the other outcomes, since an app's own page may have a sentence for each of those. */
export type AppOutcome = "app_disconnected";

/** How a revocation ended, as `done` in a page's query. */
export function revokedOutcome(change: Outcome): AppOutcome | "api_token_revoked" {
  const isApp = has(change, "app_revoked") || has(change, "member_app_revoked");
  return isApp ? "app_disconnected" : "api_token_revoked";
}
