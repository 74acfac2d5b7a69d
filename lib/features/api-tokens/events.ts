import type { Effect } from "../../changes/effects";
import type { EventRow, EventRows } from "../../changes/event";
import type { TrailFacts } from "../../changes/trail";
import { isPlainName } from "../../notices/no-links";
import { deleteRows, insertRow, updateRows } from "../../store/rows";
import type { ApiTokenRow, Db } from "../../store/schema";
import type { TokenGrant } from "./records";

/** `member` is the label of its user. */
interface RevokedByOrganization {
  token: TokenGrant;
  id: string;
  member: string;
}

/** Each that is about an app is the twin of one about a personal token. */
interface TokenEvents {
  api_token_created: { row: ApiTokenRow };
  api_token_revoked: { token: TokenGrant };
  app_revoked: { token: TokenGrant };
  member_token_revoked: RevokedByOrganization;
  member_app_revoked: RevokedByOrganization;
  /** What it rested on has gone. */
  api_token_ended: { token: TokenGrant };
  app_ended: { token: TokenGrant };
  /** It was over before the change, and only its row goes now. */
  api_token_lapsed: { token: TokenGrant };
  /** It worked, and is now refused for as long as the cause lasts. */
  api_token_stopped: { token: TokenGrant };
  app_stopped: { token: TokenGrant };
  api_token_amended: { token: TokenGrant };
  api_token_handed_over: { id: string; identityId: string };
  /** Foreign keys delete these with their memberships. There may be thousands, so they are only counted. */
  organization_tokens_ended: { id: string; count: number };
  organization_tokens_stopped: { id: string; count: number };
  organization_apps_ended: { id: string; count: number };
  organization_apps_stopped: { id: string; count: number };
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

/** A name that an app has chosen must not pass for a sentence of ours. Without it, the app is counted. */
const namesOf = ({ name, client }: TokenGrant): string[] =>
  client?.kind === "declared" || isPlainName(name) ? [name] : [];

const countedAs = (kind: Effect["kind"]): EventRow<{ id: string; count: number }> => ({
  trail: ({ id, count }) => ({ organizationId: id, detail: String(count) }),
  effect: ({ count }) => ({ kind, count }),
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
  app_revoked: {
    trail: tokenFacts,
    write: deleteToken,
    activity: () => ({ kind: "app_disconnected" }),
    adminLog: ({ token }) => ({
      action: "revoke_app",
      detail: [...namesOf(token), token.client?.host].filter(Boolean).join(", "),
    }),
  },
  member_token_revoked: {
    trail: tokenFacts,
    write: deleteToken,
    activity: () => ({ kind: "api_token_revoked_by_organization" }),
    organizationLog: ({ id, member }) => [{ id, event: "api_token_revoked", subject: member }],
  },
  member_app_revoked: {
    trail: tokenFacts,
    write: deleteToken,
    activity: () => ({ kind: "app_disconnected_by_organization" }),
    organizationLog: ({ id, member }) => [{ id, event: "app_revoked", subject: member }],
  },
  api_token_ended: {
    trail: tokenFacts,
    write: deleteToken,
    effect: ({ token }) => ({ kind: "endTokens", names: [token.name] }),
    loss: ({ token }) => token.id,
    activity: () => ({ kind: "api_token_ended" }),
  },
  app_ended: {
    trail: tokenFacts,
    write: deleteToken,
    effect: ({ token }) => ({ kind: "endApps", names: namesOf(token) }),
    loss: ({ token }) => token.id,
    activity: () => ({ kind: "app_ended" }),
  },
  api_token_lapsed: { isBookkeeping: true, write: deleteToken },
  api_token_stopped: {
    trail: tokenFacts,
    effect: ({ token }) => ({ kind: "stopTokens", names: [token.name] }),
  },
  app_stopped: {
    trail: tokenFacts,
    effect: ({ token }) => ({ kind: "stopApps", names: namesOf(token) }),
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
  organization_tokens_ended: countedAs("endOrganizationTokens"),
  organization_tokens_stopped: countedAs("stopOrganizationTokens"),
  organization_apps_ended: countedAs("endOrganizationApps"),
  organization_apps_stopped: countedAs("stopOrganizationApps"),
};
