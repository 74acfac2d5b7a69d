// Past a limit that strangers can use up, only people who have an account are mailed. Every request
// gets the same answer and leaves the same cookie, and the account is looked for afterwards.
import { randomInt } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { findHolders, findIdentity } from "../../accounts/identities";
import { findInvitation } from "../../accounts/invitations";
import { addToTrail } from "../../changes/trail";
import { variableName } from "../../config/variable-name";
import type { Translator } from "../../messages/translator";
import { ISSUERS, working } from "../../methods/method";
import { AuthError } from "../../protocol/errors";
import { afterResponse } from "../../runtime/after-response";
import type { App } from "../../runtime/app";
import { report } from "../../runtime/failures";
import { purposeOf } from "../../sign-in/intent";
import { type CodeRequest, checkCode, findSent, type Sent } from "./codes";
import { deliverCode } from "./deliver";
import { issueRationedCode, type UsedUp } from "./limits";
import { emailOf } from "./method";
import { rationed } from "./tally";

/** The work begins at a random moment, so that it slows no request that a stranger could time. */
const MAX_DELAY_MS = 500;
/** Far longer than it takes to count a wrong try, which only an address with an account needs. */
const WRONG_CODE_MS = 250;
/** More at once would queue for the address's lock until they outlasted that pause. */
const TRIES_A_MINUTE = 8;

const FIXES: Record<UsedUp, string> = {
  sendsInAll: "If these are bots, see docs/bots.md. If they are people, raise that limit",
  sendsPerClient: "Set AUTH_TRUSTED_PROXIES, so that clients can be told apart",
};

export function ration(
  app: App,
  t: Translator,
  request: CodeRequest,
  limit: UsedUp,
  clientAddress?: string,
): void {
  // Once a minute, so that a flood does not fill the log.
  if (app.limiter.take(`rationing ${limit}`, 1, app.now()) === 0) {
    app.log("warn", "emails are rationed", {
      cause: `${variableName("email", limit)} is used up, so past it only people who have an account or an invitation get a code`,
      fix: FIXES[limit],
    });
  }
  afterResponse(app, "mailing a rationed code", async () => {
    await sleep(randomInt(MAX_DELAY_MS));
    const { email } = request;
    const issued =
      (await isExpected(app, email)) &&
      (await issueRationedCode(app, working(emailOf(app)).options, request));
    // Anyone can see the mail server's state, which therefore must not learn of this mail.
    if (issued) return deliverCode(app, t, request, issued, { isUnwatched: true });
    const refusal = { attempt: "sign_in", code: "too_many_emails", provider: "email" } as const;
    await addToTrail(app, [{ name: "refused", at: app.now(), ...refusal, email, clientAddress }]);
  });
}

/** An organization's invitation does not count, since anyone who registers may be able to send them. */
async function isExpected(app: App, email: string): Promise<boolean> {
  const db = await app.store.open();
  return Boolean(
    (await findHolders(db, email))[0] ??
      (await findIdentity(db, ISSUERS.password, email)) ??
      (await findInvitation(db, email, app.now())),
  );
}

/** The rationed mail that has this code. Every other outcome looks the same, and takes as long. */
export async function rationedMailWith(
  app: App,
  { email, intent, browserId }: CodeRequest,
  code?: string,
): Promise<Sent | undefined> {
  const pause = sleep(WRONG_CODE_MS);
  const isFlood = app.limiter.take(`code ${browserId} ${email}`, TRIES_A_MINUTE, app.now()) > 0;
  const mails = isFlood ? [] : await findSent(await app.store.open(), { client: rationed(email) });
  const sent = mails.find(
    (one) => one.asker === rationed(browserId) && purposeOf(one.intent) === purposeOf(intent),
  );
  try {
    if (sent) return await checkCode(app, sent, code).then(() => sent);
  } catch (error) {
    if (!(error instanceof AuthError)) await report(app, "checking a code failed", error, "email");
  }
  await pause;
  return undefined;
}
