// The server actions of the pages under /org. A form names its organization by id, in
// "organization", so that an old tab cannot act on another one that has taken the slug since.

import type { SignedInActor } from "../../changes/actor";
import { effectsOf } from "../../changes/effects";
import { transact } from "../../changes/transaction";
import {
  changedField,
  field,
  finishAction,
  type Place,
  segmentOf,
  urlOf,
} from "../../http/form-action";
import { formActions } from "../../http/forms/action";
import { requireSession } from "../../http/next-session";
import { getTranslator } from "../../http/page-language";
import { actorOf } from "../../http/user-action";
import { AuthError, rethrowAbout } from "../../protocol/errors";
import type { Organization } from "../../runtime/auth-config";
import { currentApp } from "../../runtime/current-app";
import { findRow } from "../../store/rows";
import { changeOrganization, planOrganization } from "./change";
import { echoed } from "./echoed";
import { invitationPath, invite, withdrawInvitation } from "./invite";
import { createOrganization, deleteOrganization, renameOrganization } from "./lifecycle";
import { changeRoles, handOver, leave, removeMember } from "./members";
import { requirementsQuery } from "./previews";
import { setRequirements, type WantedRequirements } from "./provider";
import { acceptInvitation, declineInvitation } from "./received";
import { findMembership, findOrganization } from "./records";
import { requireMemberSession, requireMembershipRow } from "./require-member";
import { changedRoles, chosenRoles, roleFields } from "./role-fields";
import { isAtLeast } from "./roles";
import { type OrganizationChange, type OrganizationEdit, roleIn } from "./state";

/** How an action ended, as `done` in the page's query. */
export type OrganizationOutcome =
  | "renamed"
  | "invited"
  | "invited_by_link"
  | "withdrawn"
  | "declined"
  | "role_changed"
  | "handed_over"
  | "removed"
  | "left"
  | "requirements_saved"
  | "deleted";

const LIST = { path: "/org" };

/** <Form> keeps a draft. An app's copy of an older page reads what was typed from the query. */
const echoedIfPlain: typeof echoed = (form, ...names) =>
  form.has("submission") ? {} : echoed(form, ...names);

const namingIn = (form: FormData) => ({ name: field(form, "name"), slug: field(form, "slug") });

/** A box that was left alone is undefined. */
function requirementsIn(form: FormData): WantedRequirements {
  const ticked = (name: string): boolean | undefined => {
    const value = changedField(form, name);
    return value === undefined ? undefined : value !== "";
  };
  return { provider: ticked("provider"), secondFactor: ticked("secondFactor") };
}

const done = (place: Place, outcome: OrganizationOutcome): string =>
  urlOf(place, { done: outcome });

/** Each checks the session and the membership for itself. A member or an invitation is in "id". */
export const organizationActions = formActions({
  create: (form: FormData): Promise<never> =>
    asUser(
      form,
      { path: "/org/new", query: echoedIfPlain(form, "name", "slug") },
      async (actor) => {
        const { slug } = await createOrganization(actor, namingIn(form), actor.session.user.id);
        return `/org/${slug}`;
      },
    ),
  accept: (form: FormData): Promise<never> =>
    asUser(form, pageOfInvitation(form), async (actor) => {
      const findOwn = async (id: string) =>
        findMembership(await actor.app.store.open(), actor.session.user.id, "id", id);
      const id = await acceptInvitation(actor, field(form, "id")).catch(async (error: unknown) => {
        // The first request of a double click has spent it.
        if (await findOwn(field(form, "organization"))) return field(form, "organization");
        throw error;
      });
      return `/org/${(await findOwn(id))?.slug ?? ""}`;
    }),
  decline: (form: FormData): Promise<never> =>
    asUser(form, LIST, async (actor) => {
      await declineInvitation(actor, field(form, "id"));
      return done(LIST, "declined");
    }),
  async leave(form: FormData): Promise<never> {
    await leadOnIfGone(form);
    const { row } = await requireMembershipRow("id", field(form, "organization"));
    return asUser(form, LIST, (actor) =>
      changeOrganization(actor, row.id, {}, leave).then(() => done(LIST, "left"), listIfGone),
    );
  },

  rename: inSettings("general", ["name", "slug"], async (actor, { id }, form) => {
    const { slug } = await renameOrganization(actor, id, {
      name: changedField(form, "name"),
      slug: changedField(form, "slug"),
    });
    return done(settingsOf(slug, "general"), "renamed");
  }),
  invite: inSettings("invitations", ["email", "role"], async (actor, { id, slug }, form) => {
    const asked = { address: field(form, "email"), roles: chosenRoles(form) };
    const mail = await invite(actor, id, asked, await getTranslator());
    const here = settingsOf(slug, "invitations");
    if (mail === "failed") return urlOf(here, { error: "invitation_not_mailed" });
    return done(here, mail === "sent" ? "invited" : "invited_by_link");
  }),
  withdraw: onRow("invitations", "withdrawn", withdrawInvitation),
  changeRole: onRow(
    "members",
    "role_changed",
    (id, form) => changeRoles(id, changedRoles(form)),
    "role",
  ),
  handOver: onRow("members", "handed_over", handOver),
  remove: onRow("members", "removed", removeMember),
  setRequirements: onRow(
    "security",
    "requirements_saved",
    (_id, form) => setRequirements(requirementsIn(form)),
    "requirements",
  ),
  async delete(form: FormData): Promise<never> {
    await leadOnIfGone(form);
    return inSettings("danger", [], async (actor, { id, slug }) => {
      if (field(form, "confirmation").trim().toLowerCase() !== slug)
        throw new AuthError("confirmation_wrong");
      return deleteOrganization(actor, id).then(() => done(LIST, "deleted"), listIfGone);
    })(form);
  },
});

/** After a double click, or in an old tab, the user has left already or the organization is no more. */
async function leadOnIfGone(form: FormData): Promise<void> {
  const [{ user }, id] = [await requireSession(), field(form, "organization")];
  const db = await currentApp().store.open();
  const hasLeft = await findRow(db, "foyer_former_members", {
    organization_id: id,
    user_id: user.id,
  });
  if (id && (hasLeft || !(await findOrganization(db, { id }))))
    await finishAction(LIST, async () => LIST.path);
}

/** The same where the other request of a double click has finished during this one. */
function listIfGone(error: unknown): string {
  const code = error instanceof AuthError && error.code;
  if (code === "member_unknown" || code === "organization_unknown") return LIST.path;
  throw error;
}

function settingsOf(slug: string, section: string, query?: Place["query"]): Place {
  return { path: `/org/${slug}/settings`, section, query };
}

function pageOfInvitation(form: FormData): Place {
  return { path: invitationPath(segmentOf(field(form, "id"))) };
}

async function asUser(
  form: FormData,
  from: Place,
  work: (actor: SignedInActor) => Promise<string>,
): Promise<never> {
  const session = await requireSession();
  return finishAction(from, async () => work(await actorOf(session, form)));
}

/** Nobody can give themselves a higher rank, so they could not undo this alone. */
function isDemoted({ before, state }: OrganizationChange, userId: string): boolean {
  return !isAtLeast(roleIn(state, userId) ?? "", roleIn(before, userId) ?? "");
}

/** `work` resolves to where a success leads. */
function inSettings(
  section: string,
  kept: string[],
  work: (actor: SignedInActor, organization: Organization, form: FormData) => Promise<string>,
): (form: FormData) => Promise<never> {
  return async (form) => {
    const { row } = await requireMemberSession("id", field(form, "organization"));
    const from = settingsOf(row.slug, section, echoedIfPlain(form, ...kept));
    return asUser(form, from, (actor) =>
      work(actor, row, form).catch(rethrowAbout({ organizationId: row.id })),
    );
  };
}

/**
 * It leads back to the same page of the same search. If the form has the field "ask", and the change
 * would take something else away, that page first asks for the confirmation that `confirm` names.
 */
function onRow(
  section: string,
  outcome: OrganizationOutcome,
  editFor: (rowId: string, form: FormData) => OrganizationEdit,
  confirm?: "role" | "requirements",
): (form: FormData) => Promise<never> {
  const kept = ["search", "after"];
  return inSettings(section, kept, async (actor, { id, slug }, form) => {
    const rowId = field(form, "id");
    const [here, edit] = [settingsOf(slug, section, echoed(form, ...kept)), editFor(rowId, form)];
    const scope = {
      userIds: section === "members" ? [rowId] : [],
      isWhole: confirm === "requirements",
    };
    if (confirm && form.has("ask")) {
      const plan = await transact(actor, [], (one) => planOrganization(one, id, scope, edit));
      const wanted =
        confirm === "role"
          ? roleFields(changedRoles(form))
          : requirementsQuery(requirementsIn(form));
      const chosen = { ...echoed(form, "id"), ...wanted, confirm };
      if (effectsOf(plan).length > 0 || isDemoted(plan, actor.session.user.id))
        return urlOf({ ...here, section: "confirm" }, chosen);
    }
    await changeOrganization(actor, id, scope, edit);
    return done(here, outcome);
  });
}
