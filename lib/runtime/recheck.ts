// Asks a provider, by a token refresh, whether someone whom it signed in is still welcome there.

import { setTimeout as sleep } from "node:timers/promises";
import { emailKey } from "../accounts/email-key";
import { type Identity, identityOf, saveIdentity } from "../accounts/identities";
import { endUnbackedInvitations } from "../accounts/invitations";
import { findTokens } from "../accounts/token-vault";
import { userLock } from "../accounts/users";
import { variableName } from "../config/variable-name";
import { isWorking } from "../methods/method";
import type { StandardClaims } from "../protocol/claims";
import { AuthError } from "../protocol/errors";
import type { OnRefresh } from "../protocol/strategy";
import { deleteSessions, type LiveSession } from "../session/records";
import { findRow, updateRows } from "../store/rows";
import type { IdentityRow } from "../store/schema";
import { afterResponse } from "./after-response";
import type { App } from "./app";
import { claimedBy } from "./claimed-roles";
import { tidyAfter } from "./end-sessions";
import { bestEffort, report } from "./failures";
import { runHooks } from "./hooks";
import { liveTokenOf, longestRefreshMs } from "./provider-tokens";
import type { WorkingProvider } from "./providers";
import { isRefreshTokenExpected } from "./refresh-expectation";

/** A check that is late by a whole interval, and by at least this, holds its request up. */
const MIN_GRACE_MS = 60_000;
/** A provider that has not answered by then is taken to be down, and the request is served. */
const MAX_WAIT_MS = 5000;
const POLL_MS = 50;

/** "no_grant" is one that was gone before this check, or never came, so the provider was not asked. */
type Finding = "refused" | "no_grant" | Pick<Identity, "roles" | "additionalClaims"> | undefined;

/** A sign-in counts as a check. */
const checkedAt = (row: Pick<IdentityRow, "last_used_at" | "foyer_rechecked_at">): number =>
  Math.max(row.last_used_at, row.foyer_rechecked_at ?? 0);

/** Returns a promise only if the session must not be served before it settles. */
export function recheckIfDue(app: App, session: LiveSession): Promise<unknown> | undefined {
  const { identities, identity_id, provider } = session;
  // A session outlives the unlinking of its identity, and counts as that provider's once it is linked again.
  const opener = identities.find(({ linked_id, linked_provider }) =>
    identity_id === null ? linked_provider === provider : linked_id === identity_id,
  );
  return opener && recheckIdentityIfDue(app, { ...opener, id: opener.linked_id });
}

/** The same for whatever else rests on an identity's sign-in, as an API token does. */
export function recheckIdentityIfDue(
  app: App,
  identity: Pick<IdentityRow, "id" | "provider" | "last_used_at" | "foyer_rechecked_at">,
): Promise<unknown> | undefined {
  const provider = app.providers.get(identity.provider);
  if (!isWorking(provider) || provider.options.recheckSeconds === undefined) return undefined;
  const intervalMs = provider.options.recheckSeconds * 1000;
  const lateMs = app.now() - checkedAt(identity) - intervalMs;
  if (lateMs < 0) return undefined;

  const check = (): Promise<void> => recheck(app, provider, identity.id, checkedAt(identity));
  if (lateMs < Math.max(intervalMs, MIN_GRACE_MS)) {
    afterResponse(app, "rechecking a session", check);
    return undefined;
  }
  const checking = bestEffort(app, "rechecking a session", check);
  afterResponse(app, "rechecking a session", () => checking);
  return Promise.race([checking, sleep(MAX_WAIT_MS, undefined, { ref: false })]);
}

/** Whoever first marks the check as begun makes it. Everyone else waits for its end. */
async function recheck(
  app: App,
  provider: WorkingProvider,
  id: string,
  seenAt: number,
): Promise<void> {
  const db = await app.store.open();
  const deadline = performance.now() + MAX_WAIT_MS;
  for (; performance.now() < deadline; await sleep(POLL_MS)) {
    const row = await findRow(db, "identities", { id });
    if (!row || checkedAt(row) !== seenAt) return;
    const beganAt = row.foyer_recheck_began_at ?? null;
    // A process that died in the middle of a check holds nobody up for good.
    if (beganAt !== null && app.now() < beganAt + 2 * longestRefreshMs(provider)) {
      if (app.now() > beganAt + MAX_WAIT_MS) return;
      continue;
    }
    const { numUpdatedRows } = await db
      .updateTable("identities")
      .set({ foyer_recheck_began_at: app.now() })
      .where((where) =>
        where.and({
          id,
          foyer_recheck_began_at: beganAt,
          foyer_rechecked_at: row.foyer_rechecked_at,
        }),
      )
      .executeTakeFirstOrThrow();
    if (numUpdatedRows === 0n) continue;
    const identity = identityOf(row);
    return apply(app, provider, identity, await ask(app, provider, identity));
  }
}

/** Undefined if nothing was learnt, as in an outage. */
async function ask(app: App, provider: WorkingProvider, identity: Identity): Promise<Finding> {
  const db = await app.store.open();
  const storedTokens = async () => app.vault.open((await findTokens(db, identity.id))?.sealed);
  const tokens = await storedTokens();
  try {
    if (!provider.strategy.refresh || (tokens && !tokens.refreshToken))
      return await withoutRefreshToken(app, provider, identity);
    let readProfile: Parameters<OnRefresh>[0] | undefined;
    await liveTokenOf(app, provider, identity, (read) => {
      readProfile = read;
    });
    // A refused grant loses its tokens, whether it was this refresh that met it or an earlier one.
    if (!(await storedTokens())) return tokens ? "refused" : "no_grant";
    const fresh = await readProfile?.();
    if (fresh?.claims.sub !== identity.subject) return undefined;

    const { additionalClaims } = fresh;
    const { issuer, userId } = identity;
    const claims = currentClaims(identity.claims, fresh.claims);
    const { roles } = await runHooks(
      app,
      { method: provider, claimed: claimedBy(provider, additionalClaims) },
      {
        provider: provider.id,
        issuer,
        claims,
        additionalClaims,
        userId,
        action: "sign_in",
        isRecheck: true,
      },
    );
    return { roles, additionalClaims };
  } catch (error) {
    await report(app, "recheck failed", error, provider.id);
    return error instanceof AuthError && error.code === "account_not_allowed"
      ? "refused"
      : undefined;
  }
}

async function withoutRefreshToken(
  app: App,
  provider: WorkingProvider,
  identity: Identity,
): Promise<Finding> {
  const variable = (option: string): string => variableName(provider.id, option);
  if (await isRefreshTokenExpected(app, provider, identity)) {
    app.log("warn", "sign-in ended, since it cannot be rechecked", {
      provider: provider.id,
      userId: identity.userId,
      cause: `it brought no refresh token. If none ever does, allow the refresh_token grant there, try ${variable("offlineParams")}=prompt=consent, or unset ${variable("recheckSeconds")}`,
    });
    return "no_grant";
  }
  app.log("warn", "session not rechecked", {
    provider: provider.id,
    cause: `the sign-in brought no refresh token. Try ${variable("offlineAccess")}=true`,
  });
  return undefined;
}

/** A refresh may leave claims out. Only a sign-in judges whether a new address counts as verified. */
function currentClaims(stored: StandardClaims, fresh: StandardClaims): StandardClaims {
  const given = Object.entries(fresh).filter(([, value]) => value !== undefined);
  const isSameAddress = !fresh.email || emailKey(fresh.email) === emailKey(stored.email ?? "");
  return {
    ...stored,
    ...Object.fromEntries(given),
    email_verified: isSameAddress && stored.email_verified,
  };
}

async function apply(
  app: App,
  provider: WorkingProvider,
  identity: Identity,
  finding: Finding,
): Promise<void> {
  const { id, userId, lastUsedAt } = identity;
  const ended = await app.store.transaction([userLock(userId)], async (db) => {
    const done = { foyer_recheck_began_at: null, foyer_rechecked_at: app.now() };
    await updateRows(db, "identities", { id }, done);
    // A sign-in in the meantime has brought newer word.
    const row = await findRow(db, "identities", { id, last_used_at: lastUsedAt });
    if (!finding || !row) return [];
    const isRefused = typeof finding === "string";
    await saveIdentity(db, { ...identityOf(row), ...(isRefused ? { roles: [] } : finding) });
    await endUnbackedInvitations(db, userId);
    if (!isRefused) return [];
    // They are only suspended, since a grant also ends with a sign-out at the provider.
    const refused_at = Math.max(app.now(), lastUsedAt);
    await updateRows(db, "foyer_api_tokens", { identity_id: id }, { refused_at });
    const unlinked = await deleteSessions(db, { userId, identityId: null, provider: provider.id });
    // A suspended token meets the old refusal at every check, which must not end a new sign-in at the gate.
    if (finding === "no_grant" && !(await findRow(db, "sessions", { identity_id: id })))
      return unlinked;
    return [...unlinked, ...(await deleteSessions(db, { identityId: id }))];
  });
  if (ended.length === 0) return;
  app.log("info", "sessions ended by a recheck", { provider: provider.id, userId });
  await tidyAfter(app, ended, { kind: "provider_signed_out", userAgent: "" });
}
