import { field, oidc } from "../protocol";
import * as marks from "./marks";

export const battlenet = oidc.preset({
  name: "Battle.net",
  mark: marks.battledotnet,
  scope: "openid",
  offlineScope: "",
  clientAuth: "client_secret_basic",
  prompts: [],
  normalize(claims) {
    const tag = claims.battle_tag ?? claims.battletag;
    return { ...claims, name: tag, preferred_username: tag };
  },

  settings: { china: field.flag.default(false) },
  derive: ({ china }) => ({
    issuer: china ? "https://oauth.battlenet.com.cn" : "https://oauth.battle.net",
  }),
});
