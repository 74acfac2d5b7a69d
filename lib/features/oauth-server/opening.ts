// Finds the request that a user's browser names.

import { refuseImpersonator } from "../../changes/actor";
import { AuthError } from "../../protocol/errors";
import type { App } from "../../runtime/app";
import type { Session } from "../../runtime/current-session";
import { findRequest, type Handle, type OAuthRequest } from "./requests";
import { claimUserCode, userCodeIn } from "./user-codes";

/** The consent form's value for a grant that is for no organization. */
export const NO_ORGANIZATION = "none";

type Named = Partial<Record<"request" | "user_code", string | null>>;

export function handleIn({ request, user_code }: Named): Handle {
  return user_code
    ? { user_code: userCodeIn(user_code) }
    : { request: (request ?? "").slice(0, 100) };
}

/** One that is open, or that this user has answered. */
export async function requireRequest(
  app: App,
  session: Session,
  handle: Handle,
): Promise<OAuthRequest> {
  refuseImpersonator(session);
  if ("user_code" in handle) return claimUserCode(app, session, handle.user_code);
  const found = await findRequest(await app.store.open(), handle);
  const isTheirs =
    found?.status === "open" ? app.now() < found.expires_at : found?.user_id === session.user.id;
  if (found && isTheirs) return found;
  throw new AuthError("app_request_expired");
}
