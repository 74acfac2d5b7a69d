// All of an account that a change can alter, or that can rest on something else in it.
import type { HeldIdentity, Holder } from "../access/judge";
import { withAdminVerdict } from "../access/session-lookup";
import { type Identity, linksOf } from "../accounts/identities";
import { listSentInvitations, type SentInvitation } from "../accounts/invitations";
import { findAuthenticator } from "../accounts/second-factors";
import { findUser, joinRoles, type Person, personOf } from "../accounts/users";
import { isPasskey } from "../methods/method";
import { workingIdentities } from "../methods/methods";
import { cleanText } from "../protocol/claims";
import { AuthError, quote } from "../protocol/errors";
import type { App } from "../runtime/app";
import { listPending } from "../session/pending-records";
import { type Impersonation, listSessions, type SessionGrant } from "../session/records";
import type { Db, UserRow } from "../store/schema";
import type { Change, Edit } from "./change";

/** Each feature adds its own part. */
export interface Account extends Holder {
  id: string;
  person: Person;
  profileIdentityId: string;
  identities: (Identity & HeldIdentity)[];
  /** With the sign-ins that wait for a second factor, and admins' views of this account. */
  sessions: SessionGrant[];
  /** Those that this user has begun as an admin. */
  impersonations: Impersonation[];
  /** The open ones to the app that this user has sent. */
  invitations: SentInvitation[];
  isDeleted?: true;
}

export type AccountChange = Change<Account>;
export type AccountEdit = Edit<Account>;

/**
 * Which of the rows that the account shares with others, such as an organization's, are locked
 * before they are read: none for a page, those that any change may write to, or all.
 */
export type Locking = "none" | "usual" | "all";

/** Throws `user_unknown`. */
export async function requireUserRow(db: Db, id: string): Promise<UserRow> {
  const row = id === cleanText(id) && (await findUser(db, id));
  if (row) return row;
  throw new AuthError("user_unknown", `no user has the id ${quote(id)}`);
}

/** As much as the judge needs. */
export async function loadHolder(
  db: Db,
  user: UserRow,
): Promise<Holder & Pick<Account, "identities">> {
  return {
    ...(await linksOf(db, user.id)),
    isDisabled: user.foyer_disabled_at !== null,
    grantedRoles: joinRoles(user.foyer_roles),
    enrolledAt: (await findAuthenticator(db, user.id))?.created_at,
  };
}

/** Throws `user_unknown`. */
export async function loadAccount(
  app: App,
  db: Db,
  id: string,
  locking: Locking = "none",
): Promise<Account> {
  const user = await requireUserRow(db, id);
  const { sessionIdleMs, attemptMs } = app.settings;
  const { sessions, impersonations } = await listSessions(db, id, sessionIdleMs);
  const account = {
    id,
    person: personOf(id, user),
    profileIdentityId: user.profile_identity_id,
    ...(await loadHolder(db, user)),
    sessions: [
      ...(await Promise.all(sessions.map((grant) => withAdminVerdict(app, db, grant)))),
      ...(await listPending(db, id, attemptMs)),
    ],
    impersonations,
    invitations: await listSentInvitations(db, id, app.now()),
  } as Account;
  for (const feature of app.features)
    Object.assign(account, await feature.loadAccount?.(app, db, account, locking));
  return account;
}

/** The identities that would really sign this user in. */
export function usableIdentities(app: App, account: Account): Identity[] {
  return workingIdentities(app, account).filter(
    (identity) => !app.features.some((feature) => feature.isUnusable?.(app, account, identity)),
  );
}

/** The one to take a profile from. A passkey comes last, since it has none. */
export function bestOf(identities: Identity[]): Identity | undefined {
  return identities.find((identity) => !isPasskey(identity)) ?? identities[0];
}
