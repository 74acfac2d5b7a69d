// The server actions of the page for single sign-on and the directory. A form names its organization
// by id, in "organization", and the connection that it was shown for in "connection".
import { refresh } from "next/cache";
import type { SignedInActor } from "../changes/actor";
import { claimDomain, proveDomain, removeDomain } from "../features/domains/manage";
import { beginStep } from "../features/domains/set-up";
import { ssoPath } from "../features/organizations/access-steps";
import { changeOrganization } from "../features/organizations/change";
import { setGroupRole } from "../features/organizations/group-roles";
import { setRequirements } from "../features/organizations/provider";
import { requireOwnerSession } from "../features/organizations/require-member";
import type { OrganizationEdit } from "../features/organizations/state";
import { createDirectoryToken, revokeDirectoryToken } from "../features/scim/tokens";
import type { WantedConnection } from "../features/sso/checks";
import { removeConnection, saveConnection, turnOff, turnOn } from "../features/sso/manage";
import { noteProblem } from "../features/sso/problems";
import { answerAction, changedField, field, finishAction, urlOf } from "../http/form-action";
import { formAction, formActions } from "../http/forms/action";
import { actorOf } from "../http/user-action";
import { AuthError, rethrowAbout } from "../protocol/errors";
import { randomToken } from "../protocol/random";

/** How an action ended, as `done` in the page's query. */
export type SsoOutcome =
  | "domain_claimed"
  | "domain_proven"
  | "domain_removed"
  | "connection_saved"
  | "turned_on"
  | "turned_off"
  | "required"
  | "optional"
  | "connection_removed"
  | "groups_saved"
  | "token_revoked";

type Action = (form: FormData) => Promise<never>;
type Work = (actor: SignedInActor, organizationId: string, form: FormData) => Promise<unknown>;

/** Each checks the session and the rank for itself. */
export const ssoActions = formActions({
  claimDomain: asOwner("domains", "domain_claimed", (actor, id, form) =>
    claimDomain(actor, id, field(form, "domain")),
  ),
  proveDomain: asOwner("domains", "domain_proven", (actor, id, form) =>
    proveDomain(actor, id, field(form, "domain")),
  ),
  removeDomain: asOwner(
    "domains",
    "domain_removed",
    edit((form) => removeDomain(field(form, "domain"))),
  ),

  async saveConnection(form: FormData): Promise<never> {
    const [problem, wanted] = [randomToken(), await wantedIn(form)];
    const save: Work = (actor, id) =>
      saveConnection(actor, id, wanted, field(form, "connection")).catch(async (error: unknown) => {
        if (error instanceof AuthError && error.exactCode === "sso_settings_invalid")
          await noteProblem(actor, problem, error.detail);
        throw error;
      });
    return asOwner("connection", "connection_saved", save, { protocol: wanted.protocol, problem })(
      form,
    );
  },

  turnOn: asOwner("turn-on", "turned_on", (actor, id, form) =>
    turnOn(actor, id, field(form, "connection")),
  ),
  turnOff: asOwner(
    "turn-on",
    "turned_off",
    edit((form) => turnOff(field(form, "connection"))),
  ),
  require: asOwner(
    "turn-on",
    "required",
    edit((form) => setRequired(form, true)),
  ),
  stopRequiring: asOwner(
    "turn-on",
    "optional",
    edit((form) => setRequired(form, false)),
  ),
  removeConnection: asOwner(
    "provider",
    "connection_removed",
    edit((form) => removeConnection(field(form, "connection"))),
  ),

  mapGroup: asOwner("groups", "groups_saved", async (actor, id, form) => {
    await beginStep(actor, id, "sso", "scim");
    await edit(() => setGroupRole(groupRoleIn(form), true))(actor, id, form);
  }),
  unmapGroup: asOwner(
    "groups",
    "groups_saved",
    edit((form) => setGroupRole(groupRoleIn(form), false)),
  ),

  revokeDirectoryToken: asOwner(
    "directory",
    "token_revoked",
    edit((form) => revokeDirectoryToken(field(form, "id"))),
  ),
});

/** It resolves to the token, for the page to show once. */
export const issueDirectoryToken = formAction(async (form: FormData): Promise<string[]> => {
  const { session, row } = await requireOwnerSession("id", field(form, "organization"));
  return answerAction({ path: ssoPath(row.slug), section: "directory" }, async () => {
    const { token } = await createDirectoryToken(
      await actorOf(session, form),
      row.id,
      field(form, "nonce"),
    );
    refresh();
    return [token];
  });
}, "issueDirectoryToken");

/** `kept` goes into the query of the page that a failure leads back to. */
function asOwner(
  section: string,
  done: SsoOutcome,
  work: Work,
  kept?: Record<string, string>,
): Action {
  return async (form) => {
    const { session, row } = await requireOwnerSession("id", field(form, "organization"));
    const here = { path: ssoPath(row.slug), section };
    return finishAction({ ...here, query: kept }, async () => {
      await work(await actorOf(session, form), row.id, form).catch(
        rethrowAbout({ organizationId: row.id }),
      );
      return urlOf(done === "connection_saved" ? { ...here, section: "test" } : here, { done });
    });
  };
}

function edit(editFor: (form: FormData) => OrganizationEdit): Work {
  return (actor, id, form) => changeOrganization(actor, id, { isWhole: true }, editFor(form));
}

function setRequired(form: FormData, isRequired: boolean): OrganizationEdit {
  return (change) => {
    if (change.state.organization.provider !== field(form, "connection"))
      throw new AuthError("nothing_pending", "the connection is not on");
    setRequirements({ provider: isRequired })(change);
  };
}

function groupRoleIn(form: FormData): Record<"group" | "role", string> {
  return { group: field(form, "group"), role: field(form, "role") };
}

async function wantedIn(form: FormData): Promise<WantedConnection> {
  const text = (name: string): string | undefined =>
    form.has(name) || form.has("submission") ? changedField(form, name) : undefined;
  const ticked = (name: string): boolean | undefined => {
    const value = text(name);
    return value === undefined ? undefined : value !== "";
  };
  const shared = {
    signsOut: ticked("signsOut"),
    emailName: text("emailName"),
    groupsName: text("groupsName"),
  };
  if (field(form, "protocol") === "saml") {
    const file = form.get("metadata");
    const metadata =
      file instanceof File && file.size > 0 ? new Uint8Array(await file.arrayBuffer()) : undefined;
    return {
      protocol: "saml",
      ...shared,
      metadata,
      metadataUrl: text("metadataUrl"),
      subjectName: text("subjectName"),
    };
  }
  const recheck = text("recheckSeconds");
  return {
    protocol: "oidc",
    ...shared,
    issuer: text("issuer"),
    clientId: text("clientId"),
    clientSecret: field(form, "clientSecret"),
    scope: text("scope"),
    recheckSeconds: recheck === undefined ? undefined : Number(recheck),
    asksConsent: ticked("asksConsent"),
  };
}
