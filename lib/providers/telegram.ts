import { oidc, telegramData } from "../protocol";
import * as marks from "./marks";

/** With the user's id as the subject, this makes all three of its sign-in flows lead to one person. */
const identity = { mark: marks.telegram, canonicalIssuer: "https://oauth.telegram.org" };

export const telegram = oidc.preset({
  ...identity,
  name: "Telegram",
  issuer: "https://oauth.telegram.org",
  scope: "profile",
  offlineScope: "",
  requireNonce: false,
  userinfo: "never",
  prompts: [],
  // The token's own `sub` is different for each bot.
  normalize: (claims) => ({ ...claims, sub: claims.id }),
});

export const telegramWidget = telegramData.preset({
  ...identity,
  name: "Telegram",
  format: "widget",
});

export const telegramMiniApp = telegramData.preset({
  ...identity,
  name: "Telegram Mini App",
  format: "mini_app",
});
