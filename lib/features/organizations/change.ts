// How every change to an organization is made: under its lock, by someone whose standing is read again.
import { AuthError } from "../../protocol/errors";
import type { App } from "../../runtime/app";
import { changeAs } from "../../runtime/authority";
import { requireRecent, type Session } from "../../runtime/current-session";
import { findRow } from "../../store/rows";
import type { Db, OrganizationRow } from "../../store/schema";
import { type Author, type LogAction, type LogEntry, labelOf, record } from "./log";
import { lockOrganization, unknownOrganization } from "./records";
import { proofOf, unmetRequirement } from "./requirements";
import { isAtLeast } from "./roles";

/** Who makes a change. */
export interface Agent {
  app: App;
  author: Author;
  /** A user's. The app's admins have none here: they need no membership, and count as owners. */
  session?: Session;
  transaction<T>(locks: string[], work: (db: Db, live?: Session) => Promise<T>): Promise<T>;
  /** Hears of each entry in the organization's log, inside the transaction. */
  onLog?(db: Db, organization: OrganizationRow, entry: Omit<LogEntry, "id">): Promise<void>;
}

export type UserAgent = Agent & { session: Session };

export function agentOf({ app, session }: { app: App; session: Session }): UserAgent {
  return {
    app,
    session,
    author: { actor: labelOf(session.user), byAppAdmin: false },
    transaction: (locks, work) => changeAs(app, { session }, locks, work),
  };
}

export function requireOrganizations({ settings }: App): void {
  if (!settings.organizations) throw new AuthError("feature_off", "AUTH_ORGANIZATIONS is off");
}

/** The console has asked its admin already, and the command line has no session. */
export function requireRecentAgent({ app, session }: Agent): void {
  if (session) requireRecent(app, session);
}

export interface Change {
  db: Db;
  organization: OrganizationRow;
  log(action: LogAction, subject?: string, detail?: string): Promise<void>;
}

/** Locks the organization, and asks nothing of who is changing it. */
export async function beginChange(
  { app, author, onLog }: Agent,
  db: Db,
  id: string,
): Promise<Change> {
  const organization = await lockOrganization(db, id);
  if (!organization) throw unknownOrganization(id);
  return {
    db,
    organization,
    async log(action, subject = "", detail = "") {
      const entry = { ...author, at: app.now(), action, subject, detail };
      await record(db, id, entry);
      await onLog?.(db, organization, entry);
    },
  };
}

/** `work` gets the agent's role. It runs only if that is at least `least`. */
export function changeOrganization<T>(
  agent: Agent,
  id: string,
  least: "admin" | "owner",
  work: (change: Change, role: string) => Promise<T>,
): Promise<T> {
  // The app's admins can still find an organization a new owner while the feature is off.
  if (agent.session) requireOrganizations(agent.app);
  return agent.transaction([], async (db, live) => {
    const change = await beginChange(agent, db, id);
    if (!live) return work(change, "owner");
    const member = await findRow(db, "foyer_members", {
      organization_id: id,
      user_id: live.user.id,
    });
    if (!member) throw unknownOrganization(id);
    if (unmetRequirement(change.organization, proofOf(live)))
      throw new AuthError("requirement_unmet");
    if (!isAtLeast(member.role, least))
      throw new AuthError("role_lost", `user ${live.user.id} is not ${least} of ${id}`);
    return work(change, member.role);
  });
}
