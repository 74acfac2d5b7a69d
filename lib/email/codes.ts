import { createHmac, randomInt } from "node:crypto";
import { emailLock } from "../accounts/users";
import type { ErrorCode } from "../protocol/error-codes";
import { AuthError } from "../protocol/errors";
import { randomToken, safeEqual } from "../protocol/random";
import type { App } from "../runtime/app";
import { EMAIL_WINDOW_MS } from "../runtime/cleanup";
import type { EmailOptions } from "../runtime/ways";
import { deriveKey } from "../sealing/sealer";
import type { Intent } from "../session/attempt-cookies";
import { purposeOf } from "../sign-in/intent";
import { deleteRows, findRows, insertRow, updateRows } from "../store/rows";
import type { Db, EmailCodeRow } from "../store/schema";

export const CODE_MINUTES = 10;
const CODE_DIGITS = 8;
/** For all of an address's codes in the window together, so asking again earns no more guesses. */
const MAX_WRONG_TRIES = 5;

/** One mail that was asked for. Only the browser that asked knows its `id`. */
export type Sent = Omit<EmailCodeRow, "intent"> & { intent: Intent };

/** Under each secret, the newest first. */
async function keyedHashes({ settings }: App, value: string): Promise<[string, ...string[]]> {
  const keys = await Promise.all(settings.secrets.map((one) => deriveKey(one, "email-code")));
  const hashes = keys.map((key) => createHmac("sha256", key).update(value).digest("base64url"));
  return hashes as [string, ...string[]];
}

/** Counts the sends and the wrong tries that still count against a limit. */
async function tally(
  app: App,
  db: Db,
  filter: Partial<EmailCodeRow>,
): Promise<Record<"sends" | "wrongTries", number>> {
  const { sends, wrongTries } = await db
    .selectFrom("foyer_email_codes")
    .select(({ fn }) => [fn.countAll().as("sends"), fn.sum("wrong_tries").as("wrongTries")])
    .where((where) => where.and(filter))
    .where("created_at", ">", app.now() - EMAIL_WINDOW_MS)
    .executeTakeFirstOrThrow();
  return { sends: Number(sends), wrongTries: Number(wrongTries) };
}

/** An address can always have one mail that signs in, or a stranger could shut its holder out. */
async function isOwedMail(app: App, db: Db, email: string, intent: Intent): Promise<boolean> {
  const signsIn = (one: Sent): boolean => purposeOf(one.intent) === "sign_in" && !endOf(app, one);
  return purposeOf(intent) === "sign_in" && !(await find(db, { email })).some(signsIn);
}

/** It looks at no account, so neither its answer nor its timing tells whether there is one. */
export async function issueCode(
  app: App,
  limits: EmailOptions,
  { email, intent, ...asker }: Pick<Sent, "email" | "intent" | "client">,
): Promise<{ id: string; code: string; linkSecret: string }> {
  const [id, linkSecret] = [randomToken(), randomToken()];
  const code = String(randomInt(10 ** CODE_DIGITS)).padStart(CODE_DIGITS, "0");
  const [client] = await keyedHashes(app, `client ${asker.client}`);
  const [code_hash] = await keyedHashes(app, `code ${id} ${code}`);
  const [link_hash] = await keyedHashes(app, `link ${linkSecret}`);

  await app.store.transaction([emailLock(email), `client:${client}`], async (db) => {
    const filters = [
      ["sendsPerAddress", { email }],
      ["sendsPerClient", { client }],
      ["sendsInAll", {}],
    ] as const;
    for (const [limit, filter] of filters) {
      if ((await tally(app, db, filter)).sends < limits[limit]) continue;
      if (limit === "sendsPerAddress" && (await isOwedMail(app, db, email, intent))) continue;
      throw new AuthError("too_many_emails", `the hour's ${limit} is used up`);
    }
    const row = { id, email, client, code_hash, link_hash, intent: JSON.stringify(intent) };
    await insertRow(db, "foyer_email_codes", {
      ...row,
      wrong_tries: 0,
      spent: 0,
      created_at: app.now(),
    });
  });
  return { id, code, linkSecret };
}

/** For a mail that never left, so that an outage uses up nobody's sends. */
export async function withdrawCode(app: App, id: string): Promise<void> {
  await deleteRows(await app.store.open(), "foyer_email_codes", { id });
}

async function find(db: Db, match: Partial<EmailCodeRow>): Promise<Sent[]> {
  const rows = await findRows(db, "foyer_email_codes", match);
  return rows.map((row) => ({ ...row, intent: JSON.parse(row.intent) }));
}

export async function findById(app: App, id = ""): Promise<Sent | undefined> {
  return /^\w+$/.test(id) ? (await find(await app.store.open(), { id }))[0] : undefined;
}

export async function findByLink(app: App, secret: string): Promise<Sent | undefined> {
  const [db, hashes] = [await app.store.open(), await keyedHashes(app, `link ${secret}`)];
  return (await Promise.all(hashes.map((link_hash) => find(db, { link_hash })))).flat()[0];
}

/** Why neither the code nor the link of this mail works any more. */
export function endOf(app: App, sent: Sent): ErrorCode | undefined {
  if (sent.spent) return "attempt_used";
  if (app.now() >= sent.created_at + CODE_MINUTES * 60_000) return "attempt_expired";
  return sent.wrong_tries >= MAX_WRONG_TRIES ? "too_many_codes" : undefined;
}

/**
 * Spends this mail, and every other to its address, or throws. `proof` is a code as it was typed, or
 * a link that `findByLink` has matched.
 */
export async function redeem(
  app: App,
  { id, email }: Sent,
  proof: { code: string } | "link",
): Promise<void> {
  const digits = proof !== "link" && proof.code.normalize("NFKC").replace(/[\s\p{Cf}\p{Pd}]/gu, "");
  const hashes = await keyedHashes(app, `code ${id} ${digits}`);
  // A refusal is returned, since throwing would roll back the count of wrong tries.
  const refusal = await app.store.transaction([emailLock(email)], async (db) => {
    const [sent] = await find(db, { id });
    if (!sent) return "attempt_expired";
    const end = endOf(app, sent);
    if (end) return end;

    if (proof !== "link") {
      const triesLeft = MAX_WRONG_TRIES - (await tally(app, db, { email })).wrongTries;
      if (triesLeft <= 0) return "too_many_codes";
      if (!hashes.some((hash) => safeEqual(hash, sent.code_hash))) {
        await updateRows(db, "foyer_email_codes", { id }, { wrong_tries: sent.wrong_tries + 1 });
        return triesLeft > 1 ? "code_wrong" : "too_many_codes";
      }
    }
    await updateRows(db, "foyer_email_codes", { email }, { spent: 1 });
    return undefined;
  });
  if (refusal) throw new AuthError(refusal);
}
