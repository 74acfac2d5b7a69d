import { deleteIdentity, type Identity, saveIdentity } from "../../accounts/identities";
import { takeProfile } from "../../accounts/users";
import type { EventRows } from "../../changes/event";
import type { TrailFacts } from "../../changes/trail";
import { afterResponseOrNow } from "../../runtime/after-response";
import type { Organization } from "../../runtime/auth-config";
import { bestEffort } from "../../runtime/failures";
import type { DirectoryTokenRow } from "../../store/directory-rows";
import { deleteRows, insertIfNew, insertRow, updateRows } from "../../store/rows";
import { hasGroups } from "./group-records";

interface AboutToken {
  organization: Organization;
  row: DirectoryTokenRow;
}

interface DirectoryEvents {
  /** `replaced` is the token before it, with the time at which that ends. */
  directory_token_created: AboutToken & { replaced?: DirectoryTokenRow };
  directory_token_revoked: AboutToken;
  /** The directory has changed the name or the address of someone who has yet to sign in. */
  placeholder_updated: { identity: Identity };
  /** They have signed in, and the account has a real identity in this one's place. */
  placeholder_claimed: { identity: Identity };
  /** The mapping of groups to roles has changed. */
  directory_roles_due: { organizationId: string };
  /** Someone has joined in another way, and may be one of its people. */
  directory_member_due: { userId: string };
  /** With its organization. The cleanup takes its people and groups. */
  directory_ended: { organizationId: string };
}

declare module "../../changes/event" {
  interface EventKinds extends DirectoryEvents {}
}

const tokenFacts = ({ organization, row }: AboutToken): TrailFacts => ({
  organizationId: organization.id,
  detail: row.id,
});

const placeholderFacts = ({ identity }: { identity: Identity }): TrailFacts => ({
  provider: identity.provider,
  email: identity.claimedEmail,
});

const nameOf = ({ organization }: AboutToken): string => `the organization ${organization.slug}`;

export const directoryEvents: EventRows<DirectoryEvents> = {
  directory_token_created: {
    async write({ row, replaced }, { db }) {
      const { organization_id } = row;
      await insertIfNew(db, "foyer_directories", { organization_id, people: 0 });
      await insertRow(db, "foyer_directory_tokens", row);
      if (replaced)
        await updateRows(
          db,
          "foyer_directory_tokens",
          { id: replaced.id },
          { expires_at: replaced.expires_at },
        );
    },
    trail: tokenFacts,
    organizationLog: ({ organization: { id } }) => [{ id, event: "directory_token_created" }],
    adminLog: (event) => ({ action: "create_directory_token", subject: nameOf(event) }),
  },
  directory_token_revoked: {
    write: ({ row: { id } }, { db }) => deleteRows(db, "foyer_directory_tokens", { id }),
    trail: tokenFacts,
    organizationLog: ({ organization: { id } }) => [{ id, event: "directory_token_revoked" }],
    adminLog: (event) => ({ action: "revoke_directory_token", subject: nameOf(event) }),
  },
  placeholder_updated: {
    async write({ identity }, { db }) {
      await saveIdentity(db, identity);
      await takeProfile(db, identity.userId, identity, identity.id);
    },
    trail: placeholderFacts,
  },
  placeholder_claimed: {
    write: ({ identity }, { db }) => deleteIdentity(db, identity.id),
    trail: placeholderFacts,
  },
  directory_roles_due: {
    isBookkeeping: true,
    // Everyone, since a role that a group now brings is taken from those outside it.
    async write({ organizationId: organization_id }, { db }) {
      if (await hasGroups(db, organization_id))
        await updateRows(
          db,
          "foyer_directory_people",
          { organization_id, is_active: 1 },
          { roles_due: 1 },
        );
    },
    hooks: ({ organizationId }, { app }) =>
      afterResponseOrNow(app, "following a directory's groups", async () =>
        (await import("./roles")).followDueGroups(app, organizationId),
      ),
  },
  directory_member_due: {
    isBookkeeping: true,
    hooks: ({ userId }, { app }) =>
      bestEffort(app, "finding a member in a directory", async () =>
        (await import("./binding")).bindMember(app, userId),
      ),
  },
  directory_ended: {
    isBookkeeping: true,
    async write({ organizationId: organization_id }, { db, now }) {
      await updateRows(db, "foyer_directories", { organization_id }, { ended_at: now });
      await deleteRows(db, "foyer_directory_tokens", { organization_id });
    },
  },
};
