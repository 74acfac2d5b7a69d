import { isDeepStrictEqual } from "node:util";
import { recordActivity } from "../accounts/activity";
import {
  findByVerifiedEmail,
  findIdentity,
  type Identity,
  refreshedClaims,
  saveIdentity,
  verifiedEmailOf,
} from "../accounts/identities";
import { type Decision, decide } from "../accounts/policy";
import { findTokens, saveTokens } from "../accounts/token-vault";
import { insertUser, takeProfile, userLock } from "../accounts/users";
import { AuthError } from "../protocol/errors";
import type { Authentication } from "../protocol/strategy";
import { findLiveSession, insertSession } from "../session/records";
import type { Db } from "../store/schema";
import type { App } from "./app";
import { consultOwner, type Verdict } from "./consult-owner";
import type { Session } from "./current-session";
import { endSessions } from "./end-sessions";
import { bestEffort } from "./failures";
import { isWorking, type WorkingProvider } from "./providers";

const MAX_ROUNDS = 5;
const ACTIVITY = { register: "registered", sign_in: "signed_in", link: "linked" } as const;

export interface Entrant {
  provider: WorkingProvider;
  proof: Authentication;
  /** The browser's session so far. A link is made for it; a sign-in replaces it. */
  current?: Session;
  isLinking: boolean;
  userAgent: string;
}

interface Assessment {
  decision: Decision;
  known?: Identity;
}

interface Plan extends Verdict {
  action: keyof typeof ACTIVITY;
  userId: string;
  sealedTokens?: string;
  sealedIdToken?: string;
}

export interface OpenedSession {
  id: string;
  expiresAt: number;
}

/**
 * Turns a proven identity into a user and, unless linking, a new session. Hooks must not run inside
 * a transaction, so the decision is made before them and again under lock, and has to be the same.
 */
export async function admit(app: App, entrant: Entrant): Promise<OpenedSession | undefined> {
  const { provider, proof, current } = entrant;
  const email = verifiedEmailOf(proof.claims);
  const locks = [
    `identity:${proof.issuer} ${proof.claims.sub}`,
    ...(email ? [`email:${email}`] : []),
  ];

  for (let round = 0; round < MAX_ROUNDS; round++) {
    const before = await assess(app, await app.store.open(), entrant);
    const plan = await makePlan(app, entrant, before).catch(async (error: unknown) => {
      await bestEffort(app, "recording a refusal", () =>
        recordRefusal(app, entrant, before, error),
      );
      throw error;
    });
    const done = await app.store.transaction([...locks, userLock(plan.userId)], async (db) => {
      const { decision, known } = await assess(app, db, entrant);
      return (
        isDeepStrictEqual(decision, before.decision) && {
          session: await write(app, db, entrant, plan, known),
        }
      );
    });
    if (!done) continue;

    if (plan.action === "link") {
      const event = { userId: plan.userId, provider: provider.id, subject: proof.claims.sub };
      await bestEffort(app, "onLink", () => app.config.hooks?.onLink?.(event));
    }
    if (current && done.session) await endSessions(app, { id: current.id });
    return done.session;
  }
  throw new AuthError("internal_error", "the account kept changing during the sign-in");
}

async function assess(
  app: App,
  db: Db,
  { provider, proof, current, isLinking }: Entrant,
): Promise<Assessment> {
  if (isLinking && !(current && (await findLiveSession(db, current.id, app.clock())))) {
    return { decision: { action: "refuse", code: "link_session_changed" } };
  }
  const known = await findIdentity(db, proof.issuer, proof.claims.sub);
  const verifiedEmail = verifiedEmailOf(proof.claims);
  const sameEmail = verifiedEmail && !known ? await findByVerifiedEmail(db, verifiedEmail) : [];
  const isTrusted = (id: string): boolean => {
    const voucher = app.providers.get(id);
    return isWorking(voucher) && voucher.options.trustEmail;
  };

  const decision = decide({
    owner: known?.userId,
    linkingUser: isLinking ? current?.user.id : undefined,
    verifiedEmail,
    trustEmail: provider.options.trustEmail,
    sameEmail: sameEmail.map(({ userId, provider }) => ({
      userId,
      trustEmail: isTrusted(provider),
    })),
    registrationOpen: app.settings.registration && provider.options.registration,
    allowedDomains: app.config.allowedEmailDomains?.map((domain) => domain.toLowerCase()) ?? [],
  });
  return { decision, known };
}

/** All the slow work that comes before the transaction. */
async function makePlan(
  app: App,
  { provider, proof }: Entrant,
  { decision, known }: Assessment,
): Promise<Plan> {
  if (decision.action === "refuse") throw new AuthError(decision.code);
  const { action } = decision;
  const userId = decision.action === "register" ? crypto.randomUUID() : decision.userId;
  const { issuer, claims, additionalClaims, idToken } = proof;
  const arrival = { provider: provider.id, issuer, claims, additionalClaims, userId, action };
  const verdict = await consultOwner(app.config, arrival, provider.options.rolesClaim);

  // Some providers give a refresh token at the first consent only.
  let { tokens } = proof;
  if (tokens && !tokens.refreshToken && known?.provider === provider.id) {
    const old = await app.vault.open((await findTokens(await app.store.open(), known.id))?.sealed);
    if (old?.refreshToken)
      tokens = { ...tokens, refreshToken: old.refreshToken, remembered: old.remembered };
  }
  const [sealedTokens, sealedIdToken] = await Promise.all([
    tokens && app.vault.seal(tokens),
    idToken && app.vault.sealIdToken(idToken),
  ]);
  return { ...verdict, action, userId, sealedTokens, sealedIdToken };
}

async function write(
  app: App,
  db: Db,
  entrant: Entrant,
  plan: Plan,
  known?: Identity,
): Promise<OpenedSession | undefined> {
  const { provider, proof, isLinking, userAgent } = entrant;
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
  if (known) await takeProfile(db, userId, identity, identity.id);
  if (plan.sealedTokens)
    await saveTokens(db, identity.id, plan.sealedTokens, provider.options.offlineAccess);
  await recordActivity(db, {
    userId,
    kind: ACTIVITY[action],
    provider: provider.id,
    userAgent,
    at: now,
  });
  if (isLinking) return undefined;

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
  return session;
}

/** Tells whoever it concerns: the user who was linking, the identity's owner, or the address's. */
async function recordRefusal(
  app: App,
  entrant: Entrant,
  { known }: Assessment,
  error: unknown,
): Promise<void> {
  if (!(error instanceof AuthError)) return;
  const { provider, proof, current, isLinking, userAgent } = entrant;
  const db = await app.store.open();
  const [holder] =
    error.code === "email_in_use"
      ? await findByVerifiedEmail(db, proof.claims.email ?? "")
      : [known];
  const userId = isLinking ? current?.user.id : holder?.userId;
  if (userId) {
    await recordActivity(db, {
      userId,
      kind: "refused",
      provider: provider.id,
      code: error.code,
      userAgent,
      at: app.now(),
    });
  }
}
