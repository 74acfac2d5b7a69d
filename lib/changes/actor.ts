import type { Session } from "../access/session-lookup";
import type { Person, User } from "../accounts/users";
import { AuthError } from "../protocol/errors";
import type { App } from "../runtime/app";
import type { Effect } from "./effects";

/** Whoever makes a change. With neither a session nor `admin`, it is Foyer itself, as in a recheck. */
export interface Actor {
  app: App;
  /** It is judged again inside the change's transaction. */
  session?: Session;
  /** A user who has no session to be judged, as when they sign in or out, or call with a token. */
  provenUserId?: string;
  userAgent?: string;
  /** By default, that of their session's request. */
  clientAddress?: string;
  /** Set if they act for the app, on other people's accounts and organizations. That is logged. */
  admin?: {
    /** Null for the command line or a job. */
    id: string | null;
    name: string;
    /** Their session must still have one of these. */
    roles?: string[];
  };
  /** Set if an organization's provider or directory has asked for it. The logs show it. */
  system?: "SSO" | "SCIM";
  /** What their confirmation has named, as `Consequences` gives it. The change may destroy no more. */
  announced?: string;
  /** Hears what has followed from each change of theirs. */
  onEffects?(effects: Effect[]): void;
}

export type SignedInActor = Actor & { session: Session };

export function hasRole(user: Pick<User, "roles">, roles: string[]): boolean {
  return roles.some((role) => user.roles.includes(role));
}

/** For the admin log. Anyone can choose a name or an unverified address, and so pass as someone else. */
export function labelOf({
  id,
  email,
  emailVerified,
}: Pick<Person, "id" | "email"> & Partial<Person>): string {
  return (emailVerified && email) || id;
}

export function refuseOwnAccount({ admin }: Actor, userId: string): void {
  if (admin?.id === userId) throw new AuthError("own_account");
}

/** Takes a session or a user. */
export function refuseImpersonator({ impersonator }: Pick<User, "impersonator">): void {
  if (impersonator)
    throw new AuthError(
      "impersonating",
      `admin ${impersonator.id} is viewing the app as this user`,
    );
}

/**
 * Takes a form's `shownTo`. Another tab may have signed in as someone else since the form was
 * shown. An app's own form need not have the field.
 */
export function requireShownTo({ user }: Session, shownTo: unknown): void {
  if (shownTo && shownTo !== user.id) throw new AuthError("user_switched");
}
