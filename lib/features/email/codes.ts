import { createHmac } from "node:crypto";
import { emailLock } from "../../accounts/users";
import { CODE_DIGITS } from "../../http/typed-codes";
import type { ErrorCode } from "../../protocol/error-codes";
import { AuthError } from "../../protocol/errors";
import { randomToken, safeEqual } from "../../protocol/random";
import type { App } from "../../runtime/app";
import { deriveKey } from "../../sealing/sealer";
import type { Intent } from "../../session/attempt-cookies";
import { purposeOf } from "../../sign-in/intent";
import { findRows, insertRow, updateRows } from "../../store/rows";
import type { Db, EmailCodeRow } from "../../store/schema";
import { isRationed, rationed, tally } from "./tally";

export const CODE_MINUTES = 10;
/** For all of an address's codes in the window together, so asking again earns no more guesses. */
const MAX_WRONG_TRIES = 5;

/** One mail that was asked for. */
export type Sent = Omit<EmailCodeRow, "intent"> & { intent: Intent };

export type CodeRequest = Pick<Sent, "email" | "intent"> & { browserId: string };

export type Issued = Record<"id" | "code" | "linkSecret", string>;

/** A value's keyed hash under each secret, the newest first. */
type Hasher = (value: string) => [string, ...string[]];

async function hasher({ settings }: App): Promise<Hasher> {
  const keys = await Promise.all(settings.secrets.map((one) => deriveKey(one, "email-code")));
  return (value) =>
    keys.map((key) =>
      createHmac("sha256", key).update(value).digest("base64url"),
    ) as ReturnType<Hasher>;
}

/**
 * A browser that asks again is mailed the same code. So each of its mails works, and yet a guess
 * has only one code to hit.
 */
async function seedFor(
  app: App,
  db: Db,
  { email, intent, browserId }: CodeRequest,
): Promise<string> {
  const isSame = (one: Sent): boolean =>
    [browserId, rationed(browserId)].includes(one.asker ?? "") &&
    purposeOf(one.intent) === purposeOf(intent) &&
    !endOf(app, one);
  return (await findSent(db, { email })).find(isSame)?.seed ?? randomToken();
}

function codeFrom(seed: string, hashesOf: Hasher): string {
  const [hash] = hashesOf(`digits ${seed}`);
  const number = Buffer.from(hash, "base64url").readBigUInt64BE() % 10n ** BigInt(CODE_DIGITS);
  return String(number).padStart(CODE_DIGITS, "0");
}

interface CodeMaker {
  hashOfClient(client: string): string;
  /** Call it under the address's lock. */
  save(db: Db, request: CodeRequest, client: string): Promise<Issued>;
}

/** Derives its keys first, so that no transaction has to wait for that. */
export async function codeMaker(app: App): Promise<CodeMaker> {
  const hashesOf = await hasher(app);
  return {
    hashOfClient: (client) => hashesOf(`client ${client}`)[0],
    async save(db, request, client) {
      const [id, linkSecret] = [randomToken(), randomToken()];
      const seed = await seedFor(app, db, request);
      const code = codeFrom(seed, hashesOf);
      await insertRow(db, "foyer_email_codes", {
        id,
        email: request.email,
        client,
        asker: isRationed({ ...request, client }) ? rationed(request.browserId) : request.browserId,
        seed,
        code_hash: hashesOf(`code ${id} ${code}`)[0],
        link_hash: hashesOf(`link ${linkSecret}`)[0],
        intent: JSON.stringify(request.intent),
        wrong_tries: 0,
        spent: 0,
        created_at: app.now(),
      });
      return { id, code, linkSecret };
    },
  };
}

/** The newest comes first. */
export async function findSent(db: Db, match: Partial<EmailCodeRow>): Promise<Sent[]> {
  const rows = await findRows(db, "foyer_email_codes", match);
  return rows.map((row) => ({ ...row, intent: JSON.parse(row.intent) })).sort(newestFirst);
}

export const newestFirst = (a: { created_at: number }, b: { created_at: number }): number =>
  b.created_at - a.created_at;

/** The mails that a browser has asked for, and may be told of. */
export async function findByBrowser(app: App, browserId: string): Promise<Sent[]> {
  const db = await app.store.open();
  const earlier = (await findSent(db, { id: browserId })).filter((one) => one.asker === null);
  return [...(await findSent(db, { asker: browserId })), ...earlier];
}

export async function findByLink(app: App, secret: string): Promise<Sent | undefined> {
  const [db, hashes] = [await app.store.open(), (await hasher(app))(`link ${secret}`)];
  return (await Promise.all(hashes.map((link_hash) => findSent(db, { link_hash })))).flat()[0];
}

/** Why neither the code nor the link of this mail works any more. */
export function endOf(
  app: App,
  sent: Pick<Sent, "created_at"> & Partial<Pick<Sent, "spent" | "wrong_tries">>,
): ErrorCode | undefined {
  if (sent.spent) return "attempt_used";
  if (app.now() >= sent.created_at + CODE_MINUTES * 60_000) return "attempt_expired";
  return (sent.wrong_tries ?? 0) >= MAX_WRONG_TRIES ? "too_many_codes" : undefined;
}

/** False once the address has had all its wrong tries, after which only a link works. */
export async function takesCodes(app: App, email: string): Promise<boolean> {
  return (await tally(app, await app.store.open(), { email })).wrongTries < MAX_WRONG_TRIES;
}

/** Throws unless `code` is this mail's. It may be spent, since a double click sends it twice. */
export async function checkCode(app: App, { id, email }: Sent, code?: string): Promise<void> {
  const hashes = (await hasher(app))(`code ${id} ${code}`);
  // A refusal is returned, since throwing would roll back the count of wrong tries.
  const refusal = await app.store.transaction([emailLock(email)], async (db) => {
    const [sent] = await findSent(db, { id });
    if (!sent) return "attempt_expired";
    const end = endOf(app, sent);
    if (end && end !== "attempt_used") return end;

    const counted = isRationed(sent) ? { client: sent.client } : { email };
    let triesLeft = MAX_WRONG_TRIES - (await tally(app, db, counted)).wrongTries;
    if (triesLeft <= 0) return end ?? "too_many_codes";
    if (hashes.some((hash) => safeEqual(hash, sent.code_hash))) return undefined;

    // What is no code at all, or the same wrong one again, is no guess.
    if (code && hashes[0] !== sent.last_wrong_hash) {
      const changes = { wrong_tries: sent.wrong_tries + 1, last_wrong_hash: hashes[0] };
      await updateRows(db, "foyer_email_codes", { id }, changes);
      triesLeft--;
    }
    return end ?? (triesLeft > 0 ? "code_wrong" : "too_many_codes");
  });
  if (refusal) throw new AuthError(refusal);
}

/** Spends this mail, and every other to its address, or throws. */
export function redeem(app: App, { id, email }: Sent): Promise<void> {
  return app.store.transaction([emailLock(email)], async (db) => {
    const [sent] = await findSent(db, { id });
    const end = sent ? endOf(app, sent) : "attempt_expired";
    if (end) throw new AuthError(end);
    await updateRows(db, "foyer_email_codes", { email }, { spent: 1 });
  });
}
