import type { Feature } from "../../runtime/feature";
import { pruneBefore } from "../../store/prune";
import { listConnectedApps } from "../api-tokens/records";
import { ACCESS_TOKEN_MS } from "./limits";

/** Until then, a code that comes again ends its grant, and an old tab says what became of its request. */
const PAST_REQUEST_MS = 3_600_000;

export const oauthServer: Feature = {
  name: "oauth-server",
  buildsOn: ["organizations", "api-tokens"],

  refuseGrant({ settings, config }, { client }) {
    if (!client) return undefined;
    if (!settings.oauthServer) return "feature_off";
    const isWithdrawn =
      client.kind === "declared" && !Object.hasOwn(config.oauthServer?.clients ?? {}, client.id);
    return isWithdrawn ? "forbidden" : undefined;
  },

  exportData: async (app, _db, account) => {
    const connectedApps = listConnectedApps(app, account);
    return connectedApps.length > 0 ? { connectedApps } : {};
  },
  pruners: (now) => [
    pruneBefore("foyer_oauth_requests", "id", "expires_at", now - PAST_REQUEST_MS),
    // By then the access token beside a spent refresh token has expired too.
    pruneBefore("foyer_oauth_tokens", "hash", "spent_at", now - ACCESS_TOKEN_MS),
    pruneBefore("foyer_oauth_clients", "id", "keep_until", now),
  ],
};
