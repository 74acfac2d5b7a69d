import * as z from "zod";
import type { Tokens } from "../protocol/strategy";
import { jwe } from "../sealing/jwe";
import { Sealer } from "../sealing/sealer";
import { type Clock, unexpiredSessionsOf } from "../session/records";
import { BATCH_SIZE } from "../store/limits";
import { findRow, updateRows, upsertRow } from "../store/rows";
import type { Db, IdentityRow, ProviderTokenRow } from "../store/schema";

/** `refreshAt` is when a token that came from a refresh is due for the next. */
export type StoredTokens = Tokens & { refreshAt?: number };

const sealedTokens = z.object({
  accessToken: z.string().optional(),
  refreshToken: z.string().optional(),
  tokenSecret: z.string().optional(),
  expiresAt: z.number().optional(),
  refreshAt: z.number().optional(),
  scope: z.string().optional(),
  remembered: z.record(z.string(), z.string().optional()).optional(),
});

/** Encrypts what providers give us. Sealing is slow enough to keep out of transactions. */
export class TokenVault {
  private readonly tokens: Sealer<StoredTokens>;
  private readonly idTokens: Sealer<string>;

  constructor(secrets: string[]) {
    this.tokens = new Sealer("provider-tokens", secrets, sealedTokens, jwe);
    this.idTokens = new Sealer("id-token", secrets, z.string(), jwe);
  }

  seal(tokens: StoredTokens): Promise<string> {
    return this.tokens.seal(tokens);
  }

  async open(sealed: string | undefined): Promise<StoredTokens | undefined> {
    return sealed ? this.tokens.open(sealed) : undefined;
  }

  sealIdToken(idToken: string): Promise<string> {
    return this.idTokens.seal(idToken);
  }

  async openIdToken(sealed: string | null): Promise<string | undefined> {
    return sealed ? this.idTokens.open(sealed) : undefined;
  }

  /** Moves stored tokens to the newest secret, so that an old one can be dropped. */
  async resealAll(db: Db, now: number): Promise<void> {
    for (let after: string | undefined = ""; after !== undefined; ) {
      const rows: ProviderTokenRow[] = await db
        .selectFrom("provider_tokens")
        .selectAll()
        .where("identity_id", ">", after)
        .orderBy("identity_id")
        .limit(BATCH_SIZE)
        .execute();
      for (const row of rows) {
        // A leased row is being refreshed, which reseals it.
        const sealed = row.lease_until < now && (await this.tokens.reseal(row.sealed));
        if (sealed) await replaceTokens(db, row, { sealed });
      }
      after = rows.at(-1)?.identity_id;
    }
  }
}

export function findTokens(db: Db, identityId: string): Promise<ProviderTokenRow | undefined> {
  return findRow(db, "provider_tokens", { identity_id: identityId });
}

/** The sealed tokens of the identity that has signed in last at this provider. */
export async function latestTokens(db: Db, provider: string): Promise<string | undefined> {
  const latest = await db
    .selectFrom("provider_tokens")
    .innerJoin("identities", "identities.id", "identity_id")
    .select("sealed")
    .where("provider", "=", provider)
    .orderBy("last_used_at", "desc")
    .limit(1)
    .executeTakeFirst();
  return latest?.sealed;
}

/** The sealed tokens of some other identities at the same provider. */
export async function sampleTokens(
  db: Db,
  { id, issuer, provider }: Pick<IdentityRow, "id" | "issuer" | "provider">,
  limit: number,
): Promise<string[]> {
  const rows = await db
    .selectFrom("provider_tokens")
    .innerJoin("identities", "identities.id", "identity_id")
    .select("sealed")
    .where((where) => where.and({ issuer, provider }))
    .where("id", "!=", id)
    .limit(limit)
    .execute();
  return rows.map(({ sealed }) => sealed);
}

/**
 * With `carriedFrom`, the new tokens hold that row's refresh token. If a refresh has spent it
 * since, or is doing so, the row is left to that refresh.
 */
export async function saveTokens(
  db: Db,
  identityId: string,
  { sealed, offline }: { sealed: string; offline: boolean },
  carriedFrom?: { sealed: string; now: number },
): Promise<void> {
  const row = { sealed, offline: offline ? 1 : 0, lease_until: 0 } as const;
  const whole = { identity_id: identityId, ...row };
  if (!carriedFrom) return upsertRow(db, "provider_tokens", "identity_id", whole, row);
  await db
    .insertInto("provider_tokens")
    .values(whole)
    .onConflict((conflict) =>
      conflict
        .column("identity_id")
        .doUpdateSet(row)
        .where("provider_tokens.sealed", "=", carriedFrom.sealed)
        .where("provider_tokens.lease_until", "<=", carriedFrom.now),
    )
    .execute();
}

/** Changes the row only if it still is as `seen`, so a late writer undoes no sign-in or logout. */
export function replaceTokens(
  db: Db,
  seen: Omit<ProviderTokenRow, "lease_until"> & { lease_until?: number },
  changes: Partial<ProviderTokenRow>,
): Promise<boolean> {
  return updateRows(db, "provider_tokens", seen, changes);
}

/**
 * Once a user has no live session, only tokens for offline access stay, and those of the
 * identities that are `needed`. Returns those that went.
 */
export async function dropTokensIfSignedOut(
  db: Db,
  userId: string,
  clock: Clock,
  needed: string[],
): Promise<ProviderTokenRow[]> {
  const identities = db.selectFrom("identities").select("id").where("user_id", "=", userId);
  const unneeded = db
    .selectFrom("provider_tokens")
    .select("sealed")
    .where("identity_id", "in", identities)
    .where("offline", "=", 0)
    .$if(needed.length > 0, (query) => query.where("identity_id", "not in", needed))
    .where(({ not, exists }) => not(exists(unexpiredSessionsOf(db, userId, clock).select("id"))));
  // By content, since on PostgreSQL a delete that waits for a sign-in sees its tokens but not its
  // session. A row that has changed meanwhile is spared, and judged afresh in the next round.
  const drop = db
    .deleteFrom("provider_tokens")
    .where("identity_id", "in", identities)
    .where("sealed", "in", unneeded)
    .returningAll();
  const dropped: ProviderTokenRow[] = [];
  while (await unneeded.executeTakeFirst()) dropped.push(...(await drop.execute()));
  return dropped;
}
