// As much of an organization as a change can alter. Its members may be many, so only some are loaded.
import { type Identity, listIdentitiesOfAll, verifiedEmailOf } from "../../accounts/identities";
import { findUsers, personOf } from "../../accounts/users";
import type { Change, Edit } from "../../changes/change";
import type { App } from "../../runtime/app";
import { findRows } from "../../store/rows";
import type { Db, MemberInvitationRow, OrganizationRow } from "../../store/schema";
import { labelOf } from "./log";
import { countMembers, findRoles, twoActiveOwners } from "./records";
import { heldRoles, mainRole } from "./roles";

/** A user whom the change concerns. */
export interface Concerned {
  id: string;
  /** Absent if they are not a member. */
  role?: string;
  /** Empty if they are not. */
  roles: string[];
  /** For the log. */
  label: string;
  isDisabled: boolean;
  addresses: string[];
}

/** A feature that builds on organizations adds its own part. */
export interface OrganizationState {
  organization: OrganizationRow;
  people: Concerned[];
  /** Enough of the owners who are not disabled to tell whether one is the last. */
  owners: string[];
  /** The open ones. */
  invitations: MemberInvitationRow[];
  /** Only where the whole organization was loaded. */
  memberCount?: number;
  isDeleted?: true;
}

export type OrganizationChange = Change<OrganizationState>;
export type OrganizationEdit = Edit<OrganizationState>;

declare module "../../runtime/feature" {
  interface Feature {
    /** Its part for the state's people or, if `isWhole`, for all the members. */
    loadOrganization?(
      app: App,
      db: Db,
      state: OrganizationState,
      isWhole: boolean,
    ): Promise<Partial<OrganizationState>>;
    reconcileOrganization?: OrganizationEdit;
  }
}

export interface Scope {
  userIds?: string[];
  /** For a change that bears on every member. */
  isWhole?: boolean;
}

export async function loadOrganization(
  app: App,
  db: Db,
  organization: OrganizationRow,
  { userIds = [], isWhole = false }: Scope,
): Promise<OrganizationState> {
  const { id } = organization;
  const [roles, identities] = [
    await findRoles(db, id, userIds),
    await listIdentitiesOfAll(db, userIds),
  ];
  const addressOf = ({ claims, provider, claimedEmail }: Identity): string | undefined =>
    verifiedEmailOf(claims) ?? (provider === organization.provider ? claimedEmail : undefined);
  const rolesOf = (userId: string): Pick<Concerned, "role" | "roles"> => {
    const row = roles.get(userId);
    return { role: row?.role, roles: row ? heldRoles(row) : [] };
  };
  const invitations = await findRows(db, "foyer_member_invitations", { organization_id: id });
  const state = {
    organization,
    people: (await findUsers(db, userIds)).map((user) => ({
      id: user.id,
      ...rolesOf(user.id),
      label: labelOf(personOf(user.id, user)),
      isDisabled: user.foyer_disabled_at !== null,
      addresses: identities.flatMap((one) => (one.userId === user.id && addressOf(one)) || []),
    })),
    owners: await twoActiveOwners(db, id),
    invitations: invitations.filter(({ expires_at }) => expires_at > app.now()),
    memberCount: isWhole ? await countMembers(db, id) : undefined,
  } as OrganizationState;
  for (const feature of app.features)
    Object.assign(state, await feature.loadOrganization?.(app, db, state, isWhole));
  return state;
}

export function roleIn({ people }: OrganizationState, userId: string): string | undefined {
  return people.find(({ id }) => id === userId)?.role;
}

/** With none, they are no member. It changes the state alone. The caller's event saves it. */
export function putRoles({ state }: OrganizationChange, person: Concerned, roles: string[]): void {
  const role = roles.length > 0 ? mainRole(roles) : undefined;
  state.people = state.people.map((one) => (one.id === person.id ? { ...one, role, roles } : one));
  const others = state.owners.filter((id) => id !== person.id);
  state.owners = role === "owner" && !person.isDisabled ? [...others, person.id] : others;
}
