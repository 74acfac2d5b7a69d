// Decides whether a request for a code is mailed, rationed or refused.
import { emailLock } from "../../accounts/users";
import type { EmailOptions } from "../../mail/options";
import { AuthError } from "../../protocol/errors";
import { giveBack, takeFromLimit } from "../../rate-limits/shared-limit";
import type { App } from "../../runtime/app";
import { purposeOf } from "../../sign-in/intent";
import { deleteRows } from "../../store/rows";
import { type CodeRequest, codeMaker, endOf, findSent, type Issued, type Sent } from "./codes";
import { isRationed, rationed, tally } from "./tally";
import { EMAIL_WINDOW_MS } from "./window";

/** The most that a shared limit can count to. */
const MAX_LIMIT = 999_999_999;
const TOTAL = ["email", "in all"];

export interface Asker {
  client: string;
  /** Whether `client` is an IP address. Otherwise it is made of headers, which anyone can copy. */
  isClientKnown: boolean;
  /** The signed-in user who adds this address to their account. */
  linkingUser?: string;
}

export type Counted = Issued & { counters: string[][] };
export type UsedUp = "sendsPerClient" | "sendsInAll";

const usedUp = (limit: string): AuthError =>
  new AuthError("too_many_emails", `the hour's ${limit} is used up`);

/** An address can always have one mail that signs in, or a stranger could shut its holder out. */
function isOwedMail(app: App, { intent }: CodeRequest, earlier: Sent[]): boolean {
  const signsIn = (one: Sent): boolean => purposeOf(one.intent) === "sign_in" && !endOf(app, one);
  return purposeOf(intent) === "sign_in" && !earlier.some(signsIn);
}

/**
 * Resolves to a code to mail, or to the limit for which the request is rationed. It looks at no
 * account, so neither its answer nor its timing tells whether there is one.
 */
export async function issueCode(
  app: App,
  limits: EmailOptions,
  request: CodeRequest,
  { isClientKnown, linkingUser, ...asker }: Asker,
): Promise<Counted | UsedUp> {
  const { email } = request;
  const maker = await codeMaker(app);
  const client = maker.hashOfClient(asker.client);

  return app.store.transaction([emailLock(email), `client:${client}`], async (db) => {
    const counters: string[][] = [];
    const take = async (key: string[], limit: number): Promise<boolean> => {
      const hourly = { limit: Math.min(limit, MAX_LIMIT), seconds: EMAIL_WINDOW_MS / 1000 };
      const { ok } = await takeFromLimit(db, key, hourly, app.now());
      if (ok) counters.push(key);
      return ok;
    };

    if ((await tally(app, db, { email })).sends >= limits.sendsPerAddress) {
      const visible = (await findSent(db, { email })).filter((one) => !isRationed(one));
      if (!isOwedMail(app, request, visible)) throw usedUp("sendsPerAddress");
    }
    const leftToClient = limits.sendsPerClient - (await tally(app, db, { client })).sends;
    if (leftToClient <= 0 && isClientKnown) throw usedUp("sendsPerClient");

    let over: UsedUp | undefined;
    if (leftToClient <= 0) over = "sendsPerClient";
    else if (!(await take(TOTAL, limits.sendsInAll))) over = "sendsInAll";

    if (linkingUser) {
      // A new address has no account to ration by, and its form has no bot check.
      const needsOwnShare = over || app.settings.turnstile;
      if (needsOwnShare && !(await take(["email", "user", linkingUser], limits.sendsPerAddress)))
        throw usedUp("share of this user");
    } else if (over) {
      // A rationed request leaves no row to count.
      if (isClientKnown && !(await take(["email", "client", client], leftToClient)))
        throw usedUp("sendsPerClient");
      return over;
    }
    return { ...(await maker.save(db, request, client)), counters };
  });
}

/** Only the address's own limit applies, so that no request for another address can use it up. */
export async function issueRationedCode(
  app: App,
  { sendsPerAddress }: EmailOptions,
  request: CodeRequest,
): Promise<Counted | undefined> {
  const { email } = request;
  const maker = await codeMaker(app);
  return app.store.transaction([emailLock(email)], async (db) => {
    const earlier = await findSent(db, { email });
    const recent = earlier.filter(({ created_at }) => created_at > app.now() - EMAIL_WINDOW_MS);
    if (recent.length >= sendsPerAddress && !isOwedMail(app, request, earlier)) return undefined;
    return { ...(await maker.save(db, request, rationed(email))), counters: [] };
  });
}

/** For a mail that never left, so that an outage uses up nobody's sends. */
export function withdrawCode(app: App, { id, counters }: Counted): Promise<void> {
  return app.store.transaction([], async (db) => {
    for (const key of counters) await giveBack(db, key);
    await deleteRows(db, "foyer_email_codes", { id });
  });
}
