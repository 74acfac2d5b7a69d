import type { AdminEvent } from "../../../changes/admin-log";
import type { EventRow, EventRows } from "../../../changes/event";
import type { TrailFacts } from "../../../changes/trail";
import type { JoinEvent, Organization } from "../../../runtime/auth-config";
import { callHook } from "../../../runtime/hooks";
import { insertRow, updateRows } from "../../../store/rows";
import type { Db } from "../../../store/schema";
import { organizationOf } from "../records";
import {
  endMembership,
  forgetAddress,
  forgetDeparture,
  rememberTraces,
  type Trace,
} from "../removals";
import { listOfRoles, mainRole, roleColumns } from "../roles";

interface About {
  organization: Organization;
  member: { id: string; label: string; roles?: string[] };
}

type Joined = About & Pick<JoinEvent, "roles" | "by">;

interface MemberEvents {
  /** Its first owner joins. */
  organization_created: Joined;
  member_joined: Joined;
  member_role_changed: About & { roles: string[] };
  /** Each has the roles that they are to have. */
  handed_over: { organization: Organization } & Record<
    "giver" | "taker",
    Required<About["member"]>
  >;
  member_removed: About;
  member_left: About;
  /** With their account, which takes their row along. */
  member_deleted: About;
  /** With their organization. */
  memberships_ended: { organizationId: string; count: number };
  exclusion_updated: {
    organizationId: string;
    endedAt: number;
    traces: Trace[];
    released?: string;
  };
}

declare module "../../../changes/event" {
  interface EventKinds extends MemberEvents {}
}

const JOINS = {
  creation: "created",
  invitation: "joined",
  provider: "joined_by_provider",
  admin: "added",
} as const;

const keyOf = ({ organization, member }: About) => ({
  organization_id: organization.id,
  user_id: member.id,
});

const setRoles = (db: Db, about: About, roles: string[]): Promise<boolean> =>
  updateRows(db, "foyer_members", keyOf(about), roleColumns(roles));

const inTrail = ({ organization, member }: About, roles = member.roles ?? []): TrailFacts => ({
  organizationId: organization.id,
  userId: member.id,
  detail: listOfRoles(roles),
});

/** An organization's own log goes with it, so what an admin of the app does there is in theirs too. */
const inAdminLog = (
  action: AdminEvent,
  { organization, member }: About,
  roles = member.roles ?? [],
) => ({
  action,
  subject: member.label,
  detail: `${listOfRoles(roles)} in the organization ${organization.slug}`,
});

const onLeave: EventRows<MemberEvents>["member_left"]["hooks"] = (
  { organization, member },
  { app },
) => callHook(app, "onLeave", { organization: organizationOf(organization), userId: member.id });

const joined: EventRow<Joined> = {
  async write(event, { db, now }) {
    const row = { ...keyOf(event), ...roleColumns(event.roles), created_at: now };
    await insertRow(db, "foyer_members", row);
    await forgetDeparture(db, keyOf(event));
  },
  trail: (event) => inTrail(event, event.roles),
  organizationLog: ({ organization, member, roles, by }, { actor }) => [
    {
      id: organization.id,
      event: actor.system === "SCIM" ? "provisioned" : JOINS[by],
      subject: member.label,
      detail: listOfRoles(roles),
    },
  ],
  adminLog: (event) =>
    inAdminLog(event.by === "creation" ? "create_organization" : "add_member", event, event.roles),
  async hooks({ organization, member, roles, by }, { app }) {
    const event = { organization: organizationOf(organization), userId: member.id };
    if (by === "creation") await callHook(app, "onCreateOrganization", event);
    await callHook(app, "onJoin", { ...event, role: mainRole(roles), roles, by });
  },
};

export const memberEvents: EventRows<MemberEvents> = {
  organization_created: {
    ...joined,
    trail: (event) => ({ ...inTrail(event), detail: event.organization.slug }),
  },
  member_joined: joined,
  member_role_changed: {
    write: (event, { db }) => setRoles(db, event, event.roles),
    trail: (event) => inTrail(event, event.roles),
    organizationLog: ({ organization, member, roles }) => [
      {
        id: organization.id,
        event: "role_changed",
        subject: member.label,
        detail: listOfRoles(roles),
      },
    ],
    adminLog: (event) => inAdminLog("change_member_role", event, event.roles),
  },
  handed_over: {
    async write({ organization, giver, taker }, { db }) {
      for (const member of [taker, giver])
        await setRoles(db, { organization, member }, member.roles);
    },
    trail: ({ organization, taker }) => inTrail({ organization, member: taker }),
    organizationLog: ({ organization, taker }) => [
      { id: organization.id, event: "handed_over", subject: taker.label },
    ],
  },
  member_removed: {
    trail: (event) => inTrail(event),
    write: (event, { db, now }) =>
      endMembership(db, { ...keyOf(event), has_left: 0, ended_at: now }),
    organizationLog: ({ organization, member }) => [
      {
        id: organization.id,
        event: "removed",
        subject: member.label,
        detail: listOfRoles(member.roles ?? []),
      },
    ],
    adminLog: (event) => inAdminLog("remove_member", event),
    hooks: onLeave,
  },
  member_left: {
    trail: (event) => inTrail(event),
    write: (event, { db, now }) =>
      endMembership(db, { ...keyOf(event), has_left: 1, ended_at: now }),
    organizationLog: ({ organization, member }) => [
      {
        id: organization.id,
        event: "left",
        subject: member.label,
        detail: listOfRoles(member.roles ?? []),
      },
    ],
    hooks: onLeave,
  },
  member_deleted: {
    trail: (event) => inTrail(event),
    effect: ({ organization }) => ({ kind: "leaveOrganizations", names: [organization.name] }),
    organizationLog: ({ organization, member }) => [
      { id: organization.id, event: "left", subject: member.label, actor: member.label },
    ],
    hooks: onLeave,
  },
  memberships_ended: {
    effect: ({ count }) => ({ kind: "removeMembers", count }),
    trail: ({ organizationId, count }) => ({ organizationId, detail: String(count) }),
  },
  exclusion_updated: {
    isBookkeeping: true,
    async write({ organizationId, endedAt, traces, released }, { db }) {
      await rememberTraces(db, organizationId, traces, endedAt);
      if (released) await forgetAddress(db, organizationId, released);
    },
  },
};
