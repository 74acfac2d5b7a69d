// A directory's tokens belong to the organization, and outlive whoever made them.
import { randomBytes } from "node:crypto";
import type { Actor } from "../../changes/actor";
import { AuthError } from "../../protocol/errors";
import { type ShownOnce, shownOnce } from "../../runtime/shown-once";
import type { DirectoryTokenRow } from "../../store/directory-rows";
import { beginStep } from "../domains/set-up";
import { changeOrganization, requireOwnerByAnyMethod } from "../organizations/change";
import type { OrganizationChange, OrganizationEdit } from "../organizations/state";
import { baseUrlOf, hashOf } from "./directories";
import { TOKEN_OVERLAP_MS } from "./limits";

const TOKEN_PREFIX = "scim_";
const TOKEN_BYTES = 24;

/** The token is not kept. `nonce` is the form's, so that a double click makes one. */
export async function createDirectoryToken(
  actor: Actor,
  organizationId: string,
  nonce = "",
): Promise<{ url: string; token: string }> {
  await beginStep(actor, organizationId, "scim");
  const { app, session } = actor;
  const { bytes, isFirst }: ShownOnce = session
    ? await shownOnce({ ...actor, session }, `directory token ${organizationId}`, nonce)
    : { bytes: randomBytes(TOKEN_BYTES), isFirst: async () => true };
  const token = TOKEN_PREFIX + bytes.subarray(0, TOKEN_BYTES).toString("hex");

  await changeOrganization(actor, organizationId, { isWhole: true }, async (change, db) => {
    requireOwnerByAnyMethod(change);
    if (await isFirst(db)) addToken(change, hashOf(token));
  });
  return { url: baseUrlOf(app), token };
}

/** The one before it goes on working for a while, and any older one ends. */
function addToken({ state, events, now }: OrganizationChange, hash: string): void {
  const { organization, directoryTokens: [previous, ...older] = [] } = state;
  const row: DirectoryTokenRow = {
    id: crypto.randomUUID(),
    organization_id: organization.id,
    hash,
    created_at: now,
    expires_at: null,
    last_used_at: null,
  };
  const replaced = previous && {
    ...previous,
    expires_at: previous.expires_at ?? now + TOKEN_OVERLAP_MS,
  };
  state.directoryTokens = replaced ? [row, replaced] : [row];
  events.push({ kind: "directory_token_created", organization, row, replaced });
  for (const old of older) events.push({ kind: "directory_token_revoked", organization, row: old });
}

/** It needs the whole organization. */
export function revokeDirectoryToken(tokenId: string): OrganizationEdit {
  return (change) => {
    requireOwnerByAnyMethod(change);
    const { state, events } = change;
    const row = state.directoryTokens?.find(({ id }) => id === tokenId);
    if (!row) throw new AuthError("nothing_pending", "the organization does not have that token");
    state.directoryTokens = state.directoryTokens?.filter((one) => one !== row);
    events.push({ kind: "directory_token_revoked", organization: state.organization, row });
  };
}
