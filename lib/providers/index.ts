import type { ProviderDefinition } from "../protocol";
import { apple } from "./apple";
import { auth0 } from "./auth0";
import { authentik } from "./authentik";
import { basecamp } from "./basecamp";
import { bitbucket } from "./bitbucket";
import { cognito } from "./cognito";
import { digitalocean } from "./digitalocean";
import { discord } from "./discord";
import { facebook } from "./facebook";
import { github } from "./github";
import { gitlab } from "./gitlab";
import { google } from "./google";
import { instagram } from "./instagram";
import { keycloak } from "./keycloak";
import { line } from "./line";
import { linkedin } from "./linkedin";
import { microsoft } from "./microsoft";
import { okta } from "./okta";
import { slack } from "./slack";
import { spotify } from "./spotify";
import { strava } from "./strava";
import { stripe } from "./stripe";
import { telegram, telegramMiniApp, telegramWidget } from "./telegram";
import { twitch } from "./twitch";
import { vk } from "./vk";
import { twitterOauth1, x } from "./x";
import { zitadel } from "./zitadel";

/** Every preset, by the id that its variables and its callback path use. */
export const presets: Record<string, () => ProviderDefinition> = {
  apple,
  auth0,
  authentik,
  basecamp,
  bitbucket,
  cognito,
  digitalocean,
  discord,
  facebook,
  github,
  gitlab,
  google,
  instagram,
  keycloak,
  line,
  linkedin,
  microsoft,
  okta,
  slack,
  spotify,
  strava,
  stripe,
  telegram,
  "telegram-mini-app": telegramMiniApp,
  "telegram-widget": telegramWidget,
  twitch,
  "twitter-oauth1": twitterOauth1,
  vk,
  x,
  zitadel,
  // As Auth.js names them.
  "microsoft-entra-id": microsoft,
  twitter: x,
};

// For auth.config.ts.
export {
  apple,
  auth0,
  authentik,
  basecamp,
  bitbucket,
  cognito,
  digitalocean,
  discord,
  facebook,
  github,
  gitlab,
  google,
  instagram,
  keycloak,
  line,
  linkedin,
  microsoft,
  okta,
  slack,
  spotify,
  strava,
  stripe,
  telegram,
  telegramMiniApp,
  telegramWidget,
  twitch,
  twitterOauth1,
  vk,
  x,
  zitadel,
};
