import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { AuthError } from "../protocol/errors";
import { EXPIRY_MARGIN_MS, type Keep, type Tokens } from "../protocol/strategy";
import { deleteRows } from "../store/rows";
import type { Db, ProviderTokenRow } from "../store/schema";
import { findTokens, replaceTokens, type StoredTokens, type TokenVault } from "./token-vault";

const POLL_MS = 50;
const WRITE_RETRY_MS = 250;

export type AccessTokenResult =
  | ({ ok: true; accessToken: string } & Pick<Tokens, "tokenSecret" | "expiresAt" | "scope">)
  | { ok: false; reason: "not_linked" | "sign_in_again" | "provider_unavailable" };

export interface Refresher {
  db: Db;
  vault: TokenVault;
  now(): number;
  /** Longer than a refresh can take. It ends by itself, so a crash blocks nobody for good. */
  leaseMs: number;
  /** Refreshes even a token that has time left. */
  isForced?: boolean;
  refresh?(tokens: Tokens, keep: Keep): Promise<Tokens>;
}

/** Whoever wins the row's lease refreshes; everyone else waits and reads the result. */
export async function liveAccessToken(
  refresher: Refresher,
  identityId: string,
): Promise<AccessTokenResult> {
  const { db, vault, now, leaseMs, refresh } = refresher;
  let row = await findTokens(db, identityId);
  const first = await vault.open(row?.sealed);
  const isDue = now() >= (first?.refreshAt ?? (first?.expiresAt ?? Infinity) - EXPIRY_MARGIN_MS);
  if (!row || !first?.refreshToken || !refresh || !(isDue || refresher.isForced))
    return resultOf(first, now(), "sign_in_again");

  const { sealed } = row;
  for (let hasWaited = false; row?.sealed === sealed; hasWaited = true) {
    // The holder gave the lease back with nothing to show: the provider is down.
    if (hasWaited && row.lease_until === 0) return resultOf(first, now(), "provider_unavailable");
    const leased = { ...row, lease_until: now() + leaseMs };
    if (row.lease_until <= now() && (await replaceTokens(db, row, leased))) {
      return refreshUnderLease(refresher, leased, first, (keep) => refresh(first, keep));
    }
    await sleep(POLL_MS);
    row = await findTokens(db, identityId);
  }
  const latest = await vault.open(row?.sealed);
  // Cleanup has only moved them to a newer secret.
  if (isDeepStrictEqual(latest, first)) return liveAccessToken(refresher, identityId);
  return resultOf(latest, now(), latest ? "provider_unavailable" : "sign_in_again");
}

async function refreshUnderLease(
  refresher: Refresher,
  leased: ProviderTokenRow,
  old: Tokens,
  refresh: (keep: Keep) => Promise<Tokens>,
): Promise<AccessTokenResult> {
  const { db, now } = refresher;
  let fresh: Tokens;
  let kept: Tokens | undefined;
  try {
    fresh = await refresh((tokens) => {
      kept = tokens;
    });
  } catch (error) {
    if (error instanceof AuthError && error.code === "grant_rejected") {
      await deleteRows(db, "provider_tokens", leased);
      return { ok: false, reason: "sign_in_again" };
    }
    if (kept) await storeRefreshed(refresher, leased, kept);
    else await replaceTokens(db, leased, { lease_until: 0 });
    return resultOf(old, now(), "provider_unavailable");
  }
  // A very short-lived token would otherwise be due at once, and refreshed by every request.
  const { expiresAt } = fresh;
  const refreshAt = expiresAt && expiresAt - Math.min(EXPIRY_MARGIN_MS, (expiresAt - now()) / 2);
  await storeRefreshed(refresher, leased, { ...fresh, refreshAt });
  return resultOf(fresh, now(), "sign_in_again");
}

/** The stored refresh token may be spent, so this is the only copy of the grant. */
async function storeRefreshed(
  { db, vault, now }: Refresher,
  { lease_until, ...row }: ProviderTokenRow,
  tokens: StoredTokens,
): Promise<void> {
  const sealed = await vault.seal(tokens);
  for (;;) {
    try {
      // Whoever has taken over a lapsed lease holds the spent token, so the lease is not compared.
      await replaceTokens(db, row, { sealed, lease_until: 0 });
      return;
    } catch (error) {
      if (now() >= lease_until) throw error;
      await sleep(WRITE_RETRY_MS);
    }
  }
}

function resultOf(
  tokens: Tokens | undefined,
  now: number,
  reason: "sign_in_again" | "provider_unavailable",
): AccessTokenResult {
  const { accessToken, tokenSecret, expiresAt, scope } = tokens ?? {};
  if (!accessToken || (expiresAt ?? Infinity) <= now) return { ok: false, reason };
  return { ok: true, accessToken, tokenSecret, expiresAt, scope };
}
