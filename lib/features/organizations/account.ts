// The part of an account that is in organizations, and what follows there from a change to the account.
// It all holds while the feature is off too, so that none is found without an owner when it is on again.
import { sql } from "kysely";
import { listUnlinked } from "../../accounts/identities";
import { isEnabledUser } from "../../accounts/users";
import type { Account, AccountChange, Locking } from "../../changes/account";
import { has } from "../../changes/change";
import { AuthError } from "../../protocol/errors";
import type { App } from "../../runtime/app";
import { findRows } from "../../store/rows";
import type { Db, MemberInvitationRow } from "../../store/schema";
import { labelOf } from "./log";
import { lockOrganization, type MembershipRow, organizationOf, unlessDeleted } from "./records";
import type { Trace } from "./removals";

interface OrganizationsPart {
  memberships: (MembershipRow & Record<"has_other_member" | "has_other_owner", number | null>)[];
  /** The open ones that this user has sent. */
  memberInvitations: MemberInvitationRow[];
  /** Where this user was removed, or has tied the provider, and so must not get in by signing in. */
  exclusions: { organizationId: string; endedAt: number }[];
  /** Only beside an exclusion. */
  unlinked: Trace[];
}

declare module "../../changes/account" {
  interface Account extends OrganizationsPart {}
}

export async function loadOrganizationsPart(
  app: App,
  db: Db,
  { id }: Account,
  locking: Locking,
): Promise<OrganizationsPart> {
  const part = await read(app, db, id);
  const shared = new Set([
    ...part.memberInvitations.map((invitation) => invitation.organization_id),
    ...part.exclusions.map(({ organizationId }) => organizationId),
    ...(locking === "all" ? part.memberships.map((membership) => membership.id) : []),
  ]);
  if (locking === "none" || shared.size === 0) return withoutDeleted(part);
  // In one order, so that two changes cannot wait for each other.
  for (const organizationId of [...shared].sort()) await lockOrganization(db, organizationId);
  return withoutDeleted(await read(app, db, id));
}

/** A deleted organization is locked like the others, since its rows are going meanwhile. */
function withoutDeleted(part: OrganizationsPart): OrganizationsPart {
  return { ...part, memberships: part.memberships.filter(unlessDeleted) };
}

async function read(app: App, db: Db, user_id: string): Promise<OrganizationsPart> {
  const others = sql`select 1 from foyer_members as other
    where other.organization_id = o.id and other.user_id != m.user_id`;
  const { rows: memberships } = await sql<OrganizationsPart["memberships"][number]>`
    select o.*, m.role, m.all_roles, m.created_at as joined_at, (${others} limit 1) as has_other_member,
      (${others} and other.role = 'owner' and ${isEnabledUser("other.user_id")} limit 1) as has_other_owner
    from foyer_members as m join foyer_organizations as o on o.id = m.organization_id
    where m.user_id = ${user_id}`.execute(db);
  const sent = await findRows(db, "foyer_member_invitations", { sender_id: user_id });
  const removals = await findRows(db, "foyer_former_members", { user_id, has_left: 0 });
  const tied = await findRows(db, "foyer_organizations", { tied_by: user_id });
  const exclusions = [
    ...removals.map((row) => ({ organizationId: row.organization_id, endedAt: row.ended_at })),
    ...tied.flatMap(({ id }) =>
      memberships.some((own) => own.id === id) ? [] : { organizationId: id, endedAt: 0 },
    ),
  ];
  return {
    memberships: memberships.sort((a, b) => a.name.localeCompare(b.name, "en")),
    memberInvitations: sent.filter(({ expires_at }) => expires_at > app.now()),
    exclusions,
    unlinked: exclusions.length > 0 ? await listUnlinked(db, user_id) : [],
  };
}

export function organizationsFollowTheAccount(change: AccountChange): void {
  const { before, state, events } = change;
  if (state.isDeleted) leaveAll(change);
  if (state.isDeleted || state.isDisabled) {
    for (const invitation of state.memberInvitations)
      events.push({ kind: "member_invitation_ended", invitation });
    state.memberInvitations = [];
  }

  if (has(change, "exclusion_updated")) return;
  // An identity that is no longer this user's could come back as a new user's.
  const gone = before.identities.filter(({ id }) => !state.identities.some((one) => one.id === id));
  const traces = gone.length > 0 ? [...gone, ...state.unlinked] : [];
  const released = events.find((event) => event.kind === "address_released")?.email;
  if (traces.length > 0 || released)
    for (const exclusion of state.exclusions)
      events.push({ kind: "exclusion_updated", ...exclusion, traces, released });
}

/** An organization with no other member goes with the user. Throws if one cannot spare them. */
function leaveAll({ state, events }: AccountChange): void {
  const stranded = state.memberships.filter(
    (own) => own.role === "owner" && own.has_other_member && !own.has_other_owner,
  );
  if (stranded.length > 0)
    throw new AuthError(
      "sole_owner",
      `the user is the only owner of ${stranded.map(({ slug }) => slug).join(", ")}. Make someone else an owner first`,
    );
  const member = { id: state.id, label: labelOf(state.person) };
  for (const own of state.memberships.filter((one) => one.has_other_member))
    events.push({ kind: "member_deleted", organization: organizationOf(own), member });
  for (const own of state.memberships.filter((one) => !one.has_other_member))
    events.push({ kind: "organization_deleted", organization: organizationOf(own) });
  state.memberships = [];
}
