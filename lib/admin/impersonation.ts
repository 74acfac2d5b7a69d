// The routes by which an admin begins to view the app as a user, and goes back.
import { judgeSession } from "../access/session-lookup";
import { userLock } from "../accounts/users";
import { type Actor, hasRole, labelOf, requireShownTo } from "../changes/actor";
import { editAccount, editIfThere } from "../changes/change-account";
import {
  beginImpersonation,
  endImpersonations,
  impersonationBy,
  stopImpersonation,
} from "../changes/impersonation-edits";
import { transact } from "../changes/transaction";
import { segmentOf } from "../http/form-action";
import { markerCookie } from "../http/impersonation-notice";
import { paramsOf, requireOurSite } from "../http/requests";
import { redirect } from "../http/responses";
import { cleanText } from "../protocol/claims";
import { AuthError, rethrowAbout } from "../protocol/errors";
import type { App } from "../runtime/app";
import { currentSession, requireRecent, type Session } from "../runtime/current-session";
import { bestEffort } from "../runtime/failures";
import { findSessionRow } from "../session/records";
import { safeReturnTo } from "../session/return-to";

const MAX_REASON_LENGTH = 200;

function adminActor(app: App, session: Session): Actor {
  const { user } = session;
  return { app, session, admin: { id: user.id, name: labelOf(user), roles: ["admin"] } };
}

/** Takes the form's `user` and `reason`. */
export async function impersonate(app: App, request: Request): Promise<Response> {
  const { settings, sessionCookie } = app;
  if (!settings.impersonation) throw new AuthError("feature_off", "AUTH_IMPERSONATION is off");
  requireOurSite(request, settings);
  const form = await paramsOf(request);
  // Their own, since a second click or an older tab of the console comes with the new cookie.
  const own = await currentSession(app, request.headers, { isOwn: true });
  const ticket = await sessionCookie.ticket(request.headers, app.now());
  if (!own || !ticket) throw new AuthError("unauthenticated");
  if (!hasRole(own.user, ["admin"])) throw new AuthError("role_lost");
  requireShownTo(own, form.get("shownTo"));
  requireRecent(app, own);
  const [userId, typed] = [cleanText(form.get("user") ?? ""), form.get("reason") ?? ""];
  const reason = typed.length <= MAX_REASON_LENGTH && cleanText(typed);
  if (!reason) throw new AuthError("reason_invalid");

  const impersonation = await begin(app, own, userId, reason).catch(rethrowAbout({ userId }));
  return redirect(settings.url + safeReturnTo(null, settings), [
    await sessionCookie.set({ ...ticket, impersonation }, app.now()),
    markerCookie(app).set("1", ticket.expiresAt - app.now(), { httpOnly: false }),
  ]);
}

/** Resolves to its id. One session views one user at a time. */
function begin(app: App, own: Session, userId: string, reason: string): Promise<string> {
  return transact(adminActor(app, own), [userLock(userId)], async (transaction) => {
    const judged = await judgeSession(app, transaction.db, own.id);
    if (!judged) throw new AuthError("unauthenticated");
    const edit = beginImpersonation(own, judged.verdict, reason);
    const grant = impersonationBy(await editAccount(transaction, userId, edit), own.id);
    if (!grant) throw new AuthError("nothing_pending");
    await editAccount(transaction, own.user.id, (change) =>
      endImpersonations(change, (one) => one.adminSessionId === own.id && one.id !== grant.id),
    );
    return grant.id;
  });
}

/** It also serves one that is over, and works while the feature is off. */
export async function stopImpersonating(app: App, request: Request): Promise<Response> {
  const { settings, sessionCookie } = app;
  requireOurSite(request, settings);
  const ticket = await sessionCookie.ticket(request.headers, app.now());
  const own = await currentSession(app, request.headers, { isOwn: true, mayBeEnrolling: true });
  if (!ticket || !own) return redirect(`${settings.url}/login`, [markerCookie(app).clear()]);

  const row = await findSessionRow(await app.store.open(), ticket.impersonation ?? "");
  const isAdmin = hasRole(own.user, ["admin"]);
  // The cookie is reset even if this fails, as when the admin's role has just gone.
  if (row && isAdmin)
    await bestEffort(app, "stopping an impersonation", () =>
      transact(adminActor(app, own), [userLock(row.user_id)], (transaction) =>
        editIfThere(transaction, row.user_id, stopImpersonation(own.id)),
      ),
    );
  const inConsole = row ? `/admin/users/${segmentOf(row.user_id)}` : "/admin";
  return redirect(settings.url + (isAdmin ? inConsole : safeReturnTo(null, settings)), [
    await sessionCookie.set({ ...ticket, impersonation: undefined }, app.now()),
    markerCookie(app).clear(),
  ]);
}
