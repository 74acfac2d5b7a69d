import { isDeepStrictEqual } from "node:util";
import { recordActivity } from "../accounts/activity";
import { addToCounts } from "../accounts/daily-counts";
import { rememberProvider } from "../accounts/former-providers";
import { refreshedClaims, saveIdentity, verifiedEmailOf } from "../accounts/identities";
import { acceptInvitation, endUnbackedInvitations } from "../accounts/invitations";
import { findTokens, saveTokens } from "../accounts/token-vault";
import { emailLock, identityLock, insertUser, takeProfile, userLock } from "../accounts/users";
import { AuthError } from "../protocol/errors";
import type { App } from "../runtime/app";
import { announce } from "../runtime/events";
import { bestEffort } from "../runtime/failures";
import { insertSession } from "../session/records";
import type { Db, ProviderTokenRow } from "../store/schema";
import { endSessions } from "./end-sessions";
import { runHooks, type Verdict } from "./hooks";
import { type Entrant, type Identification, identify } from "./identify";
import { recordRefusal, refusalCause } from "./refusals";

const MAX_ROUNDS = 5;
const ACTIVITY = { register: "registered", sign_in: "signed_in", link: "linked" } as const;

interface Plan extends Verdict {
  action: keyof typeof ACTIVITY;
  userId: string;
  sealedTokens?: string;
  sealedIdToken?: string;
  /** The row whose refresh token `sealedTokens` has taken over. */
  carriedFrom?: ProviderTokenRow;
}

export interface OpenedSession {
  id: string;
  expiresAt: number;
}

/**
 * Turns a proven identity into a user and, unless linking, a new session. Hooks must not run inside
 * a transaction, so the decision is made before them and again under lock, and has to be the same.
 */
export async function admit(
  app: App,
  arrived: Entrant,
  record?: (db: Db, session?: OpenedSession) => Promise<void>,
): Promise<OpenedSession | undefined> {
  const { provider, proof, current } = arrived;
  const email = verifiedEmailOf(proof.claims);
  const locks = [
    identityLock(proof.issuer, proof.claims.sub),
    ...(email ? [emailLock(email)] : []),
  ];

  for (let round = 0; round < MAX_ROUNDS; round++) {
    const before = await identify(app, await app.store.open(), arrived);
    const entrant = { ...arrived, proof: { ...proof, claims: before.claims } };
    const plan = await makePlan(app, entrant, before).catch(async (error: unknown) => {
      if (error instanceof AuthError)
        await bestEffort(app, "recording a refusal", () =>
          recordRefusal(app, entrant, before, error.code),
        );
      throw error;
    });
    const done = await app.store.transaction([...locks, userLock(plan.userId)], async (db) => {
      const locked = await identify(app, db, arrived);
      const isSame = isDeepStrictEqual(
        [locked.decision, locked.claims],
        [before.decision, before.claims],
      );
      if (!isSame) return undefined;
      const session = await write(app, db, entrant, plan, locked);
      await record?.(db, session);
      return { session };
    });
    if (!done) continue;

    const { issuer, claims, additionalClaims } = entrant.proof;
    const event = { userId: plan.userId, provider: provider.id, subject: claims.sub };
    if (plan.action === "link") await announce(app, "onLink", event);
    if (plan.action === "register")
      await announce(app, "onRegister", { ...event, issuer, claims, additionalClaims });
    if (current && done.session) await endSessions(app, { id: current.id });
    return done.session;
  }
  throw new AuthError("internal_error", "the account kept changing during the sign-in");
}

/** All the slow work that comes before the transaction. */
async function makePlan(
  app: App,
  entrant: Entrant,
  { decision, known, concernedUser }: Identification,
): Promise<Plan> {
  if (decision.action === "refuse")
    throw new AuthError(decision.code, refusalCause(decision.code, entrant, concernedUser));
  const { provider, proof } = entrant;
  const { action } = decision;
  const userId = decision.action === "register" ? crypto.randomUUID() : decision.userId;
  const { issuer, claims, additionalClaims, idToken } = proof;
  const arrival = { provider: provider.id, issuer, claims, additionalClaims, userId, action };
  const verdict = await runHooks(app, provider, arrival);

  // Some providers give a refresh token at the first consent only.
  let { tokens } = proof;
  let carriedFrom: ProviderTokenRow | undefined;
  if (tokens && !tokens.refreshToken && known?.provider === provider.id) {
    const row = await findTokens(await app.store.open(), known.id);
    const { refreshToken, remembered } = (await app.vault.open(row?.sealed)) ?? {};
    if (refreshToken) [tokens, carriedFrom] = [{ ...tokens, refreshToken, remembered }, row];
  }
  const [sealedTokens, sealedIdToken] = await Promise.all([
    tokens && app.vault.seal(tokens),
    idToken && app.vault.sealIdToken(idToken),
  ]);
  return { ...verdict, action, userId, sealedTokens, sealedIdToken, carriedFrom };
}

async function write(
  app: App,
  db: Db,
  entrant: Entrant,
  plan: Plan,
  { known, invitation }: Identification,
): Promise<OpenedSession | undefined> {
  const { provider, proof, linkSession, userAgent } = entrant;
  const { userId, action } = plan;
  const now = app.now();
  const identity = {
    id: known?.id ?? crypto.randomUUID(),
    userId,
    issuer: proof.issuer,
    subject: proof.claims.sub,
    provider: provider.id,
    claims: refreshedClaims(known?.claims, proof.claims),
    additionalClaims: proof.additionalClaims,
    roles: plan.roles,
    linkedAt: known?.linkedAt ?? now,
    lastUsedAt: now,
  };

  if (action === "register")
    await insertUser(db, { id: userId, custom_name: plan.name, created_at: now }, identity);
  await saveIdentity(db, identity);
  await entrant.alsoWrite?.(db, identity.id);
  if (known && known.provider !== provider.id) await rememberProvider(db, userId, known.provider);
  if (known) await takeProfile(db, userId, identity, identity.id);
  if (known?.roles.some((role) => !plan.roles.includes(role)))
    await endUnbackedInvitations(db, userId);
  if (invitation) await acceptInvitation(db, invitation, userId);
  if (plan.sealedTokens) {
    const tokens = { sealed: plan.sealedTokens, offline: provider.options.offlineAccess };
    const carriedFrom = plan.carriedFrom && { sealed: plan.carriedFrom.sealed, now };
    await saveTokens(db, identity.id, tokens, carriedFrom);
  }
  const kind = ACTIVITY[action];
  await recordActivity(db, { userId, kind, provider: provider.id, userAgent, at: now });
  if (linkSession) return undefined;

  const session = { id: crypto.randomUUID(), expiresAt: now + app.settings.sessionMs };
  await insertSession(db, {
    id: session.id,
    user_id: userId,
    identity_id: identity.id,
    provider: provider.id,
    sid: proof.sid ?? null,
    sealed_id_token: plan.sealedIdToken ?? null,
    user_agent: userAgent,
    created_at: now,
    last_seen_at: now,
    expires_at: session.expiresAt,
  });
  // Last, since other sign-ins may wait for this row.
  await addToCounts(db, now, { signIns: 1, registrations: Number(action === "register") });
  return session;
}
