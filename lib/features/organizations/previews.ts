// What each confirmation in an organization's settings says.
import type { SignedInActor } from "../../changes/actor";
import type { Consequences } from "../../changes/change";
import type { Translator } from "../../messages/translator";
import { cleanText } from "../../protocol/claims";
import { previewOrganization } from "./change";
import { dissolve } from "./lifecycle";
import type { Member } from "./member-list";
import { changeRoles, handOver, leave, removeMember } from "./members";
import { setRequirements, type WantedRequirements } from "./provider";
import type { MembershipRow } from "./records";
import { roleFields, rolesInQuery } from "./role-fields";
import { mainRole, rolesAfter } from "./roles";
import { loadOrganization, type OrganizationEdit } from "./state";

type Query = Record<string, string | undefined>;

/** A change that was chosen in a form, and takes something away, so that it is asked about first. */
export type Confirming = { consequences: Consequences } & (
  | {
      change: "role";
      memberId: string;
      memberName: string;
      /** These two are what the member would have. */
      role: string;
      roles: string[];
      /** For the form that confirms it. */
      fields: Record<string, string>;
      /** It is their own rank that they would change. */
      isOwn: boolean;
    }
  | ({ change: "requirements" } & WantedRequirements)
);

export interface SettingsPreviews {
  /** `remove` is by the user's id. */
  consequences: Record<"leave" | "handOver" | "delete", Consequences> & {
    remove: Record<string, Consequences>;
  };
  confirming?: Confirming;
}

const BOXES = new Map<string | undefined, boolean>([
  ["on", true],
  ["off", false],
]);

/** The query that asks for a confirmation of these. */
export function requirementsQuery(wanted: WantedRequirements): Record<string, string> {
  const changed = Object.entries(wanted).filter(([, isOn]) => isOn !== undefined);
  return Object.fromEntries(changed.map(([name, isOn]) => [name, isOn ? "on" : "off"]));
}

function isWorthAsking(confirming: Confirming): boolean {
  return (
    confirming.consequences.effects.length > 0 || (confirming.change === "role" && confirming.isOwn)
  );
}

export async function settingsPreviews(
  actor: SignedInActor,
  row: MembershipRow,
  members: Member[],
  query: Query,
  t: Translator,
): Promise<SettingsPreviews> {
  const { app, session } = actor;
  const [listed, memberId] = [members.map(({ id }) => id), cleanText(query.id ?? "")];
  const scope = { userIds: [...listed, memberId, session.user.id], isWhole: row.role === "owner" };
  const state = await loadOrganization(app, await app.store.open(), row, scope);
  const preview = (edit: OrganizationEdit): Consequences =>
    previewOrganization(actor, state, edit, t);

  let confirming: Confirming | undefined;
  if (query.confirm === "role") {
    const [wanted, member] = [rolesInQuery(query), state.people.find(({ id }) => id === memberId)];
    const roles = rolesAfter(wanted, member?.roles);
    confirming = {
      change: "role",
      memberId,
      memberName: member?.label ?? "",
      role: mainRole(roles),
      roles,
      fields: roleFields(wanted),
      isOwn: memberId === session.user.id && roles[0] !== member?.roles[0],
      consequences: preview(changeRoles(memberId, wanted)),
    };
  } else if (query.confirm === "requirements") {
    const wanted = {
      provider: BOXES.get(query.provider),
      secondFactor: BOXES.get(query.secondFactor),
    };
    confirming = {
      change: "requirements",
      ...wanted,
      consequences: preview(setRequirements(wanted)),
    };
  }
  // Only the giver loses anything, so it is the same whoever takes over.
  const taker = members.find(({ id, isDisabled }) => id !== session.user.id && !isDisabled);
  return {
    consequences: {
      remove: Object.fromEntries(listed.map((id) => [id, preview(removeMember(id))])),
      leave: preview(leave),
      handOver: preview(handOver(taker?.id ?? "")),
      delete: preview(dissolve),
    },
    confirming: confirming && isWorthAsking(confirming) ? confirming : undefined,
  };
}

/** For a page that offers nothing else: what leaving would do. */
export async function previewLeaving(
  actor: SignedInActor,
  row: MembershipRow,
  t: Translator,
): Promise<Consequences> {
  const { app, session } = actor;
  const state = await loadOrganization(app, await app.store.open(), row, {
    userIds: [session.user.id],
  });
  return previewOrganization(actor, state, leave, t);
}
