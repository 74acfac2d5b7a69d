import type { Feature } from "../../runtime/feature";
import { pruneBefore } from "../../store/prune";
import { PUBLISHED_AFTER_MS } from "./limits";

export const backendJwts: Feature = {
  name: "backend-jwts",
  buildsOn: ["organizations", "api-tokens", "oauth-server"],

  pruners: (now) => [
    pruneBefore("foyer_signing_keys", "id", "signs_until", now - PUBLISHED_AFTER_MS),
  ],
  async tend(app) {
    if (app.settings.oauthServer) await (await import("./keys")).followSecret(app);
  },
};
