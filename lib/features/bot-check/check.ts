import type { ExactCode } from "../../protocol/error-codes";
import type { App } from "../../runtime/app";

export const BOT_CHECK_REFUSALS: ExactCode[] = ["bot_check_failed", "bot_check_unavailable"];

/**
 * Runs `respond` if the check is off or the form has passed it, and otherwise throws. `respond` should
 * turn its own refusals into a response, since a double click's second request is given a copy of that.
 */
export async function withBotCheck(
  app: App,
  request: Request,
  respond: () => Promise<Response>,
): Promise<Response> {
  const keys = app.settings.turnstile;
  return keys ? (await import("./answers")).spendAnswer(app, keys, request, respond) : respond();
}
