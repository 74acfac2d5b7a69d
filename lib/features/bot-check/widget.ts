import type { Settings } from "../../config/settings";
import { TURNSTILE_ORIGIN } from "../../config/turnstile";

/** Cloudflare signs this into an answer, so one from another form with the same key does not pass. */
export const ACTION = "foyer-sign-in";
/** Where Cloudflare's widget puts its answer. */
export const ANSWER_FIELD = "cf-turnstile-response";

/** What a page needs to show the check. All of it is public. */
export interface BotCheckWidget {
  scriptUrl: string;
  siteKey: string;
  action: string;
}

/** Undefined while the check is off. */
export function widgetOf({ turnstile }: Settings): BotCheckWidget | undefined {
  const scriptUrl = `${TURNSTILE_ORIGIN}/turnstile/v0/api.js?render=explicit`;
  return turnstile && { scriptUrl, siteKey: turnstile.siteKey, action: ACTION };
}
