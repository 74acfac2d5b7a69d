import type { StandardClaims } from "../protocol/claims";
import { keepNewest, type Pruner, pruneBefore } from "../store/prune";
import { deleteRows, upsertRow } from "../store/rows";
import type { Db } from "../store/schema";

const MAX_PER_USER = 10;
export const MAX_CONFLICTS_LISTED = 100;

/** An identity that was refused because a user has its email address. An admin can settle it. */
export interface Conflict {
  id: string;
  /** The user who has the address. */
  userId: string;
  email: string;
  provider: string;
  issuer: string;
  subject: string;
  claims: StandardClaims;
  code: string;
  at: number;
}

/** Keeps the latest for each identity. Its id is new each time, so an admin settles what they saw. */
export async function saveConflict(
  db: Db,
  { userId, claims, at, ...rest }: Omit<Conflict, "id">,
): Promise<void> {
  const row = {
    ...rest,
    id: crypto.randomUUID(),
    user_id: userId,
    claims: JSON.stringify(claims),
    created_at: at,
  };
  await upsertRow(db, "foyer_conflicts", "issuer, subject", row);
  await keepNewest(db, "foyer_conflicts", userId, "created_at", MAX_PER_USER);
}

/** The newest first. One whose identity has got in since, or whose address is free, is over. */
export async function openConflicts(
  db: Db,
  filter: { id?: string; user_id?: string } = {},
): Promise<Conflict[]> {
  const identities = db.selectFrom("identities as i").select("i.id");
  const rows = await db
    .selectFrom("foyer_conflicts as c")
    .selectAll()
    .where((where) => where.and(filter))
    .where(({ not, exists, ref }) =>
      not(
        exists(
          identities
            .where("i.issuer", "=", ref("c.issuer"))
            .where("i.subject", "=", ref("c.subject")),
        ),
      ),
    )
    .where(({ exists, ref }) =>
      exists(
        identities
          .where("i.user_id", "=", ref("c.user_id"))
          .where("i.verified_email", "=", ref("c.email")),
      ),
    )
    .orderBy("created_at", "desc")
    .limit(MAX_CONFLICTS_LISTED)
    .execute();
  return rows.map(({ user_id, claims, created_at, ...rest }) => ({
    ...rest,
    userId: user_id,
    claims: JSON.parse(claims),
    at: created_at,
  }));
}

export async function deleteConflict(db: Db, id: string): Promise<void> {
  await deleteRows(db, "foyer_conflicts", { id });
}

export const pruneConflicts = (before: number): Pruner =>
  pruneBefore("foyer_conflicts", "id", "created_at", before);
