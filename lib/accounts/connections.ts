// A connection is a provider that an organization has set up for itself, and that is a row.
// This is as much as the core knows of one. lib/features/sso has the rest.
import { findRow, findRows, updateRows, upsertRow } from "../store/rows";
import type { ConnectionRow, Db } from "../store/schema";

/** No configured provider's id can have an underscore. */
export const CONNECTION_PREFIX = "sso_";
/** A customer does not get to name theirs, so that none can pass for another provider. */
export const CONNECTION_NAME = "SSO";

/** What a connection still stands for. */
export interface Backing {
  organizationId: string;
  /** When it was last turned on. Absent while it is off. */
  since?: number;
  /** Its organization's proven domains, each with the time before which no grant counts there. */
  domains: Record<string, number>;
  /** When it last lost one. That time goes with any that it gains later, which may be the same again. */
  lostAt?: number;
  /** An admin had opened registration to it when an owner turned it off. */
  wasOpen?: boolean;
  recheckSeconds?: number;
}

/** By the connection's id. */
export type Backings = Record<string, Backing | undefined>;

export function isConnectionId(id: string): boolean {
  return id.startsWith(CONNECTION_PREFIX) && /^sso_[\da-f]{24}$/.test(id);
}

/** For a provider whose name is not at hand. */
export function providerLabel(id: string): string {
  return isConnectionId(id) ? CONNECTION_NAME : id;
}

/** Its identities are stored under this, whatever issuer it claims to be. */
export function issuerOfConnection(id: string): string {
  return `sso:${id}`;
}

/** Also one that has been removed. */
export async function findConnection(db: Db, id: string): Promise<ConnectionRow | undefined> {
  return isConnectionId(id) ? findRow(db, "foyer_connections", { id }) : undefined;
}

/** With those that it has removed. */
export function listConnections(db: Db, organization_id: string): Promise<ConnectionRow[]> {
  return findRows(db, "foyer_connections", { organization_id });
}

export async function findBacking(db: Db, id: string): Promise<Backing | undefined> {
  const row = await findConnection(db, id);
  return row && JSON.parse(row.backing);
}

/** It makes no query for a provider that is no connection. */
export async function backingsOf(db: Db, providers: string[]): Promise<Backings> {
  const backings: Backings = {};
  for (const id of new Set(providers.filter(isConnectionId)))
    backings[id] = await findBacking(db, id);
  return backings;
}

export function saveConnection(db: Db, row: ConnectionRow): Promise<void> {
  return upsertRow(db, "foyer_connections", "id", row);
}

/** Changes it only while it still is as `seen`. */
export function amendConnection(
  db: Db,
  seen: Pick<ConnectionRow, "id"> & Partial<ConnectionRow>,
  changes: Partial<ConnectionRow>,
): Promise<boolean> {
  return updateRows(db, "foyer_connections", seen, changes);
}

/** Some of those whose time in this column is before `time`, the earliest first. */
export function listConnectionsDue(
  db: Db,
  column: "review_at" | "narrowed_at",
  time: number,
  limit: number,
): Promise<ConnectionRow[]> {
  const due = db.selectFrom("foyer_connections").selectAll().where(column, "<=", time);
  return due.orderBy(column).limit(limit).execute();
}

/** Some of those that have a secret, in the order of their ids. */
export function listSealedConnections(
  db: Db,
  afterId: string,
  limit: number,
): Promise<ConnectionRow[]> {
  return db
    .selectFrom("foyer_connections")
    .selectAll()
    .where("id", ">", afterId)
    .where("sealed_secret", "is not", null)
    .orderBy("id")
    .limit(limit)
    .execute();
}
