// Says which forms of the email address need the bot check.
import { listIdentitiesOfAll } from "../../accounts/identities";
import { ISSUERS } from "../../methods/method";
import type { App } from "../../runtime/app";
import type { Intent } from "../../session/attempt-cookies";
import { withBotCheck } from "../bot-check/check";

export { BOT_CHECK_REFUSALS } from "../bot-check/check";

const BY_ADDRESS: string[] = [ISSUERS.email, ISSUERS.password];

/** A session stands in for the check only at its user's own address, which gives a stranger nothing. */
export async function behindBotCheck(
  app: App,
  request: Request,
  { email, intent: { confirmUser } }: { email: string; intent: Intent },
  respond: () => Promise<Response>,
): Promise<Response> {
  const isOwn = app.settings.turnstile && confirmUser && (await signsInAt(app, confirmUser, email));
  return isOwn ? respond() : withBotCheck(app, request, respond);
}

async function signsInAt(app: App, userId: string, email: string): Promise<boolean> {
  const identities = await listIdentitiesOfAll(await app.store.open(), [userId]);
  return identities.some(({ issuer, subject }) => BY_ADDRESS.includes(issuer) && subject === email);
}
