import type { EventRows } from "../../changes/event";
import type { TrailFacts } from "../../changes/trail";
import { deleteRows, insertRow, updateRows } from "../../store/rows";
import type { ApiTokenRow, Db } from "../../store/schema";
import type { TokenGrant } from "./records";

interface TokenEvents {
  api_token_created: { row: ApiTokenRow };
  api_token_revoked: { token: TokenGrant };
  /** What it rested on has gone. */
  api_token_ended: { token: TokenGrant };
  /** It was over before the change, and only its row goes now. */
  api_token_lapsed: { token: TokenGrant };
  /** It worked, and is now refused for as long as the cause lasts. */
  api_token_stopped: { token: TokenGrant };
  api_token_amended: { token: TokenGrant };
  api_token_handed_over: { id: string; identityId: string };
  /** Foreign keys delete these with their memberships. Their names are their users' own business. */
  organization_tokens_ended: { id: string; count: number };
  organization_tokens_stopped: { id: string; count: number };
}

declare module "../../changes/event" {
  interface EventKinds extends TokenEvents {}
}

export const insertToken = ({ row }: { row: ApiTokenRow }, { db }: { db: Db }): Promise<void> =>
  insertRow(db, "foyer_api_tokens", row);

export const deleteToken = (
  { token }: { token: TokenGrant },
  { db }: { db: Db },
): Promise<boolean> => deleteRows(db, "foyer_api_tokens", { id: token.id });

export const tokenFacts = ({ token }: { token: TokenGrant }): TrailFacts => ({
  organizationId: token.organization?.id,
  detail: token.id,
});

export const tokenEvents: EventRows<TokenEvents> = {
  api_token_created: {
    trail: ({ row }) => ({ organizationId: row.organization_id ?? undefined, detail: row.id }),
    write: insertToken,
    activity: () => ({ kind: "api_token_created" }),
    mail: (_event, t) => t("mail.security.api_token_created"),
  },
  api_token_revoked: {
    trail: tokenFacts,
    write: deleteToken,
    activity: () => ({ kind: "api_token_revoked" }),
    adminLog: () => ({ action: "revoke_api_token" }),
  },
  api_token_ended: {
    trail: tokenFacts,
    write: deleteToken,
    effect: ({ token }) => ({ kind: "endTokens", names: [token.name] }),
    loss: ({ token }) => token.id,
    activity: () => ({ kind: "api_token_ended" }),
  },
  api_token_lapsed: { isBookkeeping: true, write: deleteToken },
  api_token_stopped: {
    trail: tokenFacts,
    effect: ({ token }) => ({ kind: "stopTokens", names: [token.name] }),
  },
  api_token_amended: {
    isBookkeeping: true,
    write: ({ token }, { db }) =>
      updateRows(
        db,
        "foyer_api_tokens",
        { id: token.id },
        {
          second_factor: token.secondFactor,
          factor_identity_id: token.factorIdentityId,
          refused_at: token.refusedAt ?? null,
        },
      ),
  },
  api_token_handed_over: {
    isBookkeeping: true,
    write: ({ id, identityId }, { db }) =>
      updateRows(db, "foyer_api_tokens", { id }, { identity_id: identityId }),
  },
  organization_tokens_ended: {
    trail: ({ id, count }) => ({ organizationId: id, detail: String(count) }),
    effect: ({ count }) => ({ kind: "endOrganizationTokens", count }),
  },
  organization_tokens_stopped: {
    trail: ({ id, count }) => ({ organizationId: id, detail: String(count) }),
    effect: ({ count }) => ({ kind: "stopOrganizationTokens", count }),
  },
};
