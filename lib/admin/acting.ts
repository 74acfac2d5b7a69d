import type { User } from "../accounts/users";
import { type Actor, labelOf, refuseImpersonator } from "../changes/actor";
import { roleCheckOf } from "../http/next-session";
import type { App } from "../runtime/app";

/** A signed-in user, or the name of a job or a tool. */
export type Who =
  (Pick<User, "id" | "name" | "email" | "impersonator"> & { emailVerified?: boolean }) | string;

/** A user whom `requireRole` has returned brings their session and that role, which each change judges again. */
export function asAdminActor(app: App, who: Who): Actor {
  if (typeof who === "string") return { app, admin: { id: null, name: who } };
  refuseImpersonator(who);
  const { session, roles } = roleCheckOf(who) ?? {};
  return { app, session, admin: { id: who.id, name: labelOf(who), roles } };
}
