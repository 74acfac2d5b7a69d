import type { EventRows } from "../../changes/event";
import { isPlainName } from "../../notices/no-links";
import type { ApiTokenRow } from "../../store/schema";
import { deleteToken, insertToken, tokenFacts } from "../api-tokens/events";
import type { TokenClient, TokenGrant } from "../api-tokens/records";

interface OAuthEvents {
  app_connected: { row: ApiTokenRow; client: TokenClient };
  /** The client has revoked its own grant. */
  app_signed_out: { token: TokenGrant };
  /** Its code or a spent refresh token has come again. */
  app_token_reused: { token: TokenGrant };
}

declare module "../../changes/event" {
  interface EventKinds extends OAuthEvents {}
}

const ending = { trail: tokenFacts, write: deleteToken };

export const oauthEvents: EventRows<OAuthEvents> = {
  app_connected: {
    trail: ({ row, client }) => ({
      organizationId: row.organization_id ?? undefined,
      detail: `${row.id} ${client.id}`,
    }),
    write: insertToken,
    activity: () => ({ kind: "app_connected" }),
    mail: ({ client: { name, host = "", kind } }, t) =>
      t("mail.security.app_connected", {
        name,
        named: kind === "declared" ? kind : isPlainName(name) ? "chosen" : "no",
        host,
        located: host ? "yes" : "no",
      }),
  },
  app_signed_out: { ...ending, activity: () => ({ kind: "app_disconnected" }) },
  app_token_reused: {
    ...ending,
    activity: () => ({ kind: "app_token_reused" }),
    mail: (_event, t) => t("mail.security.app_token_reused"),
  },
};
