// Asks a provider, by a token refresh, whether someone whom it signed in is still welcome there.

import { setTimeout as sleep } from "node:timers/promises";
import { voucherOf, vouchingFor } from "../access/vouching";
import type { Backings } from "../accounts/connections";
import type { Identity } from "../accounts/identities";
import {
  beginRecheck,
  endRecheck,
  findRecheckState,
  type RecheckState,
} from "../accounts/recheck-state";
import { findTokens } from "../accounts/token-vault";
import { userLock } from "../accounts/users";
import type { AccountChange } from "../changes/account";
import { has } from "../changes/change";
import { editIfThere } from "../changes/change-account";
import { putIdentity } from "../changes/identity-edits";
import { transact } from "../changes/transaction";
import { variableName } from "../config/variable-name";
import { emailKey } from "../mail/email-key";
import { isWorking } from "../methods/method";
import type { StandardClaims } from "../protocol/claims";
import { AuthError } from "../protocol/errors";
import type { OnRefresh } from "../protocol/strategy";
import { afterResponse } from "./after-response";
import type { App } from "./app";
import { claimedBy } from "./claimed-roles";
import { findProvider } from "./connections";
import { bestEffort, report } from "./failures";
import { liveTokenOf, longestRefreshMs } from "./provider-tokens";
import type { WorkingProvider } from "./providers";
import { isRefreshTokenExpected } from "./refresh-expectation";
import { runHooks } from "./sign-in-hooks";

/** A check that is late by a whole interval, and by at least this, holds its request up. */
const MIN_GRACE_MS = 60_000;
/** A provider that has not answered by then is taken to be down, and the request is served. */
const MAX_WAIT_MS = 5000;
const POLL_MS = 50;

/** "no_grant" is one that was gone before this check, or never came, so the provider was not asked. */
type Finding =
  "refused" | "no_grant" | Pick<Identity, "roles" | "additionalClaims" | "assertedAt"> | undefined;

type Checked = Pick<RecheckState, "id" | "provider" | "lastUsedAt" | "recheckedAt">;

/** A sign-in counts as a check. */
const checkedAt = ({ lastUsedAt, recheckedAt }: Checked): number =>
  Math.max(lastUsedAt, recheckedAt ?? 0);

/** For the identity behind a grant. Returns a promise only if that must not be served before it settles. */
export function recheckIfDue(
  app: App,
  identity: Checked,
  backings?: Backings,
): Promise<unknown> | undefined {
  const listed = app.providers.get(identity.provider);
  const { recheckSeconds } =
    (isWorking(listed) ? listed.options : backings?.[identity.provider]) ?? {};
  if (recheckSeconds === undefined) return undefined;
  const intervalMs = recheckSeconds * 1000;
  const lateMs = app.now() - checkedAt(identity) - intervalMs;
  if (lateMs < 0) return undefined;

  const check = async (): Promise<void> => {
    const provider = await findProvider(app, identity.provider);
    if (isWorking(provider)) await recheck(app, provider, identity.id, checkedAt(identity));
  };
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
    const identity = await findRecheckState(db, id);
    if (!identity || checkedAt(identity) !== seenAt) return;
    const { beganAt } = identity;
    // A process that died in the middle of a check holds nobody up for good.
    if (beganAt !== null && app.now() < beganAt + 2 * longestRefreshMs(provider)) {
      if (app.now() > beganAt + MAX_WAIT_MS) return;
      continue;
    }
    if (!(await beginRecheck(db, identity, app.now()))) continue;
    return apply(app, identity, await ask(app, provider, identity));
  }
}

/** Undefined if nothing was learnt, as in an outage. */
async function ask(app: App, provider: WorkingProvider, identity: Identity): Promise<Finding> {
  const db = await app.store.open();
  const storedTokens = async () => app.vault.open((await findTokens(db, identity.id))?.sealed);
  const [tokens, assertedAt] = [await storedTokens(), app.now()];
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
    const voucher = await voucherOf(app, db, provider.id);
    if (vouchingFor(app, voucher, claims.email ?? "") === "unverified") {
      if (provider.connection) return "refused";
      claims.email_verified = false;
    }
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
    return { roles, additionalClaims, assertedAt };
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

async function apply(app: App, identity: Identity, finding: Finding): Promise<void> {
  const { id, userId, provider } = identity;
  const change = await transact({ app }, [userLock(userId)], async (transaction) => {
    await endRecheck(transaction.db, id, app.now());
    return (
      finding && editIfThere(transaction, userId, (one) => takeFinding(one, identity, finding))
    );
  });
  if (change && has(change, "sessions_ended"))
    app.log("info", "sessions ended by a recheck", { provider, userId });
  if (!change || !has(change, "rechecked") || typeof finding !== "object") return;
  const assertion = { userId, methodId: provider, additionalClaims: finding.additionalClaims };
  for (const feature of app.features) await feature.afterRecheck?.(app, assertion);
}

function takeFinding(change: AccountChange, asked: Identity, finding: NonNullable<Finding>): void {
  const { state, now } = change;
  const current = state.identities.find(({ id }) => id === asked.id);
  // A sign-in in the meantime has brought newer word.
  if (current?.lastUsedAt !== asked.lastUsedAt) return;
  // A suspended token meets the old refusal at every check, which must not end a new sign-in at the gate.
  const isNews =
    finding === "refused" ||
    state.sessions.some(({ kind, identityId }) => kind === "session" && identityId === asked.id);
  const refusedAt = Math.max(isNews ? now : 0, asked.lastUsedAt);
  const identity = {
    ...current,
    ...(typeof finding === "string" ? { roles: [], refusedAt } : finding),
  };
  putIdentity(change, identity);
  change.events.push({ kind: "rechecked", identity, isRefused: typeof finding === "string" });
}
