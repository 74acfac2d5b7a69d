// A session that gains strength gets a new id, so that an earlier copy of its cookie gains nothing.
import { digestOf } from "../protocol/digest";
import type { Db } from "../store/schema";
import { findUse, spendOnce } from "../store/spent-values";
import type { Ticket } from "./session-cookie";

const REPEAT_MS = 30_000;

/** The form that has renewed a session. Whoever has only copied the cookie does not know its nonce. */
export interface RenewingForm {
  sessionId: string;
  nonce: string;
}

const hashOf = (...parts: string[]): string => digestOf(JSON.stringify(parts));

const keyOf = ({ sessionId, nonce }: RenewingForm): string => hashOf("renewal", sessionId, nonce);
const formerIdKey = (id: string): string => hashOf("former id", id);

/** Call it last in a transaction that holds the user's lock. All else about the session stays. */
export async function renewSessionId(db: Db, oldId: string): Promise<Ticket> {
  const { id, expires_at } = await db
    .updateTable("sessions")
    .set({ id: crypto.randomUUID() })
    .where("id", "=", oldId)
    .returning(["id", "expires_at"])
    .executeTakeFirstOrThrow();
  await spendOnce(db, formerIdKey(id), expires_at, oldId);
  return { id, expiresAt: expires_at };
}

/** Whether the session has, or has had, the id `formerId`. An old id never leads to a newer one. */
export async function isSameSession(db: Db, id: string, formerId: string): Promise<boolean> {
  let each: string | undefined = id;
  while (each && each !== formerId) each = await findUse(db, formerIdKey(each));
  return each !== undefined;
}

/** Also notes the new id for a moment, since the second request of a double click has the old cookie. */
export async function renewSessionByForm(db: Db, form: RenewingForm, now: number): Promise<void> {
  const [ticket, until] = [await renewSessionId(db, form.sessionId), now + REPEAT_MS];
  await spendOnce(db, keyOf(form), until, JSON.stringify({ ticket, until }));
}

/** What the session has become, if this form has just renewed it. */
export async function findRenewal(
  db: Db,
  form: RenewingForm,
  now: number,
): Promise<Ticket | undefined> {
  const noted = await findUse(db, keyOf(form));
  if (!noted) return undefined;
  const { ticket, until }: { ticket: Ticket; until: number } = JSON.parse(noted);
  return now < until ? ticket : undefined;
}
