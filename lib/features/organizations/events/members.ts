import type { AdminEvent } from "../../../changes/admin-log";
import type { EventRows } from "../../../changes/event";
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

interface About {
  organization: Organization;
  member: { id: string; label: string; role?: string };
}

interface MemberEvents {
  member_joined: About & Pick<JoinEvent, "role" | "by">;
  member_role_changed: About & { role: string };
  handed_over: { organization: Organization } & Record<"giver" | "taker", About["member"]>;
  member_removed: About;
  member_left: About;
  /** With their account, which takes their row along. */
  member_deleted: About;
  /** With their organization. */
  memberships_ended: { count: number };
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

const setRole = (db: Db, about: About, role: string): Promise<boolean> =>
  updateRows(db, "foyer_members", keyOf(about), { role });

/** An organization's own log goes with it, so what an admin of the app does there is in theirs too. */
const inAdminLog = (action: AdminEvent, { organization, member }: About, role = member.role) => ({
  action,
  subject: member.label,
  detail: `${role} in the organization ${organization.slug}`,
});

const onLeave: EventRows<MemberEvents>["member_left"]["hooks"] = (
  { organization, member },
  { app },
) => callHook(app, "onLeave", { organization: organizationOf(organization), userId: member.id });

export const memberEvents: EventRows<MemberEvents> = {
  member_joined: {
    async write(event, { db, now }) {
      await insertRow(db, "foyer_members", { ...keyOf(event), role: event.role, created_at: now });
      await forgetDeparture(db, keyOf(event));
    },
    organizationLog: ({ organization, member, role, by }) => [
      { id: organization.id, event: JOINS[by], subject: member.label, detail: role },
    ],
    adminLog: (event) =>
      inAdminLog(event.by === "creation" ? "create_organization" : "add_member", event, event.role),
    async hooks({ organization, member, role, by }, { app }) {
      const event = { organization: organizationOf(organization), userId: member.id };
      if (by === "creation") await callHook(app, "onCreateOrganization", event);
      await callHook(app, "onJoin", { ...event, role, by });
    },
  },
  member_role_changed: {
    write: (event, { db }) => setRole(db, event, event.role),
    organizationLog: ({ organization, member, role }) => [
      { id: organization.id, event: "role_changed", subject: member.label, detail: role },
    ],
    adminLog: (event) => inAdminLog("change_member_role", event, event.role),
  },
  handed_over: {
    async write({ organization, giver, taker }, { db }) {
      await setRole(db, { organization, member: taker }, "owner");
      await setRole(db, { organization, member: giver }, "admin");
    },
    organizationLog: ({ organization, taker }) => [
      { id: organization.id, event: "handed_over", subject: taker.label },
    ],
  },
  member_removed: {
    write: (event, { db, now }) =>
      endMembership(db, { ...keyOf(event), has_left: 0, ended_at: now }),
    organizationLog: ({ organization, member }) => [
      { id: organization.id, event: "removed", subject: member.label, detail: member.role },
    ],
    adminLog: (event) => inAdminLog("remove_member", event),
    hooks: onLeave,
  },
  member_left: {
    write: (event, { db, now }) =>
      endMembership(db, { ...keyOf(event), has_left: 1, ended_at: now }),
    organizationLog: ({ organization, member }) => [
      { id: organization.id, event: "left", subject: member.label, detail: member.role },
    ],
    hooks: onLeave,
  },
  member_deleted: {
    effect: ({ organization }) => ({ kind: "leaveOrganizations", names: [organization.name] }),
    organizationLog: ({ organization, member }) => [
      { id: organization.id, event: "left", subject: member.label, actor: member.label },
    ],
    hooks: onLeave,
  },
  memberships_ended: { effect: ({ count }) => ({ kind: "removeMembers", count }) },
  exclusion_updated: {
    async write({ organizationId, endedAt, traces, released }, { db }) {
      await rememberTraces(db, organizationId, traces, endedAt);
      if (released) await forgetAddress(db, organizationId, released);
    },
  },
};
