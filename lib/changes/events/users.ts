// The table's rows for a user as a whole, and for invitations to the app.
import type { Identity } from "../../accounts/identities";
import {
  acceptInvitation,
  deleteInvitation,
  type Invitation,
  saveInvitation,
} from "../../accounts/invitations";
import { findTokens } from "../../accounts/token-vault";
import { deleteUser, setGrantedRoles, updateUser } from "../../accounts/users";
import { AuthError } from "../../protocol/errors";
import { callHook, requireConsent } from "../../runtime/hooks";
import { revokeAtProvider } from "../../runtime/provider-tokens";
import type { EventRows } from "../event";

interface UserEvents {
  renamed: { userId: string; name: string | null };
  /** `roles` are all that the user is granted afterwards. */
  role_granted: { userId: string; role: string; roles: string[] };
  role_revoked: { userId: string; role: string; roles: string[] };
  /** An import has written the user, with these roles. */
  roles_imported: { roles: string[] };
  users_imported: { count: number; source: string };
  disabled: { userId: string; isNew: boolean };
  enabled: { userId: string };
  account_deleted: { userId: string; identities: Identity[] };
  invited: { invitation: Invitation };
  invitation_withdrawn: { email: string };
  invitation_accepted: { invitation: Invitation; userId: string };
  /** Its sender could not send it now. */
  invitation_ended: { email: string; senderId: string };
}

declare module "../event" {
  interface EventKinds extends UserEvents {}
}

export const userEvents: EventRows<UserEvents> = {
  renamed: {
    isOpenToImpersonator: true,
    write: ({ userId, name }, { db }) => updateUser(db, userId, { custom_name: name }),
  },
  role_granted: {
    trail: ({ role }) => ({ detail: role }),
    write: ({ userId, roles }, { db }) => setGrantedRoles(db, userId, roles),
    adminLog: ({ role }) => ({ action: "grant", detail: role }),
  },
  role_revoked: {
    trail: ({ role }) => ({ detail: role }),
    write: ({ userId, roles }, { db }) => setGrantedRoles(db, userId, roles),
    adminLog: ({ role }) => ({ action: "revoke", detail: role }),
  },
  roles_imported: {
    trail: ({ roles }) => ({ detail: roles.join(", ") }),
    adminLog: ({ roles }) => ({ action: "import_roles", detail: roles.join(", ") }),
  },
  users_imported: {
    trail: ({ count }) => ({ detail: String(count) }),
    adminLog: ({ count, source }) => ({
      action: "import",
      subject: count === 1 ? "1 user" : `${count} users`,
      detail: source,
    }),
  },
  disabled: {
    write: async ({ userId, isNew }, { db, now }) =>
      isNew && updateUser(db, userId, { foyer_disabled_at: now }),
    adminLog: () => ({ action: "disable" }),
  },
  enabled: {
    write: ({ userId }, { db }) => updateUser(db, userId, { foyer_disabled_at: null }),
    adminLog: () => ({ action: "enable" }),
  },
  account_deleted: {
    consent: ({ userId }, { app, actor }) =>
      requireConsent(
        app,
        "beforeDelete",
        { userId, by: actor.admin || actor.system ? "admin" : "user" },
        "deletion_refused",
      ),
    async write({ userId, identities }, { app, db, afterCommit }) {
      const grants: [Identity, string | undefined][] = [];
      for (const identity of identities)
        grants.push([identity, (await findTokens(db, identity.id))?.sealed]);
      await deleteUser(db, userId);
      afterCommit(() => Promise.all(grants.map((grant) => revokeAtProvider(app, ...grant))));
    },
    adminLog: () => ({ action: "delete" }),
    hooks: ({ userId }, { app }) => callHook(app, "onDelete", { userId }),
  },
  invited: {
    trail: ({ invitation: { email, roles } }) => ({ email, detail: roles.join(", ") }),
    write({ invitation }, { db, now, actor: { admin } }) {
      const sender = admin?.id ? { id: admin.id, roles: admin.roles ?? [] } : undefined;
      return saveInvitation(db, invitation, now, sender);
    },
    adminLog: ({ invitation: { email, roles } }) => ({
      action: "invite",
      subject: email,
      detail: roles.join(", "),
    }),
  },
  invitation_accepted: {
    write: ({ invitation, userId }, { db }) => acceptInvitation(db, invitation, userId),
    trail: ({ invitation: { email, roles } }) => ({ email, detail: roles.join(", ") }),
  },
  invitation_withdrawn: {
    trail: ({ email }) => ({ email }),
    async write({ email }, { db }) {
      if (!(await deleteInvitation(db, email)))
        throw new AuthError("nothing_pending", `there is no invitation for ${email}`);
    },
    adminLog: ({ email }) => ({ action: "withdraw", subject: email }),
  },
  invitation_ended: {
    trail: ({ email }) => ({ email }),
    write: ({ email, senderId }, { db }) => deleteInvitation(db, email, senderId),
    effect: () => ({ kind: "endInvitations" }),
    adminLog: ({ email }) => ({ action: "end_invitation", subject: email, isAlways: true }),
  },
};
