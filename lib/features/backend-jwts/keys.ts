// The keys take turns. Whoever reads them makes sure of one that signs and one that is next, so a
// key set has each key a whole turn before it signs, also on a host where no timer runs.
import type { App } from "../../runtime/app";
import { insertRow, run, updateRows } from "../../store/rows";
import type { Db, SigningKeyRow } from "../../store/schema";
import { keySealer, newKey, type PrivateJwk } from "./key-pairs";
import { PUBLISHED_AFTER_MS, TURN_MS } from "./limits";

const LOCKS = ["signing keys"];
/** For the instances that still have the old AUTH_SECRET, while a deployment replaces them. */
const DROPPED_SECRET_MS = 3_600_000;

export interface OpenKey {
  id: string;
  jwk: PrivateJwk;
  signsUntil: number;
}

interface Keys {
  published: SigningKeyRow[];
  /** Those whose turn is not over, and which AUTH_SECRET opens. The first one signs. */
  usable: OpenKey[];
}

async function publishedRows(db: Db, now: number): Promise<SigningKeyRow[]> {
  const text = "select * from foyer_signing_keys where signs_until > ? order by signs_until, id";
  return (await run<SigningKeyRow>(db, text, [now - PUBLISHED_AFTER_MS])).rows;
}

async function readKeys(app: App, db: Db): Promise<Keys> {
  const now = app.now();
  const published = await publishedRows(db, now);
  const usable: OpenKey[] = [];
  for (const { id, sealed_key, signs_until } of published) {
    const jwk = signs_until > now && (await keySealer(app).open(sealed_key));
    if (jwk) usable.push({ id, jwk, signsUntil: signs_until });
  }
  return { published, usable };
}

/** Call it under the lock, so that instances which start together make one pair between them. */
async function fillUp(app: App, db: Db): Promise<Keys> {
  const { usable } = await readKeys(app, db);
  let signsUntil = usable.at(-1)?.signsUntil ?? app.now();
  for (let count = usable.length; count < 2; count++) {
    signsUntil += TURN_MS;
    await insertRow(db, "foyer_signing_keys", await newKey(app, signsUntil));
  }
  return readKeys(app, db);
}

/** One query, unless a key is due. */
export async function loadKeys(app: App): Promise<Keys> {
  const keys = await readKeys(app, await app.store.open());
  return keys.usable.length >= 2 ? keys : app.store.transaction(LOCKS, (db) => fillUp(app, db));
}

/** For after a leak. While the feature is off it only removes, so that no leaked key can return. */
export function replaceKeys(app: App): Promise<{ removed: string[]; added: string[] }> {
  return app.store.transaction(LOCKS, async (db) => {
    const removed = await db.deleteFrom("foyer_signing_keys").returning("id").execute();
    const added = app.settings.oauthServer ? (await fillUp(app, db)).usable : [];
    return { removed: removed.map(({ id }) => id), added: added.map(({ id }) => id) };
  });
}

/** Moves the keys to the newest AUTH_SECRET, and ends those of a dropped one, which may have leaked. */
export async function followSecret(app: App): Promise<void> {
  const [db, sealer, now] = [await app.store.open(), keySealer(app), app.now()];
  const end = now + DROPPED_SECRET_MS;
  for (const { id, sealed_key, signs_until } of await publishedRows(db, now)) {
    const amend = (changes: Partial<SigningKeyRow>): Promise<boolean> =>
      app.store.write((db) => updateRows(db, "foyer_signing_keys", { id, sealed_key }, changes));
    const resealed = await sealer.reseal(sealed_key);
    if (resealed) await amend({ sealed_key: resealed });
    else if (signs_until > end && !(await sealer.open(sealed_key))) {
      await amend({ signs_until: end });
      app.log("warn", "a key for JWTs is being retired, since AUTH_SECRET does not open it", {
        id,
      });
    }
  }
}
