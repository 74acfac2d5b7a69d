import { isDeepStrictEqual } from "node:util";
import { recordActivity } from "../accounts/activity";
import { addToCounts } from "../accounts/daily-counts";
import { rememberProvider } from "../accounts/former-providers";
import { refreshedClaims, saveIdentity, verifiedEmailOf } from "../accounts/identities";
import { acceptInvitation, endUnbackedInvitations } from "../accounts/invitations";
import { saveTokens } from "../accounts/token-vault";
import { emailLock, identityLock, insertUser, takeProfile, userLock } from "../accounts/users";
import { joinByProvider } from "../features/organizations/provider";
import { sendSecurityEmail } from "../notices/security";
import type { App } from "../runtime/app";
import { endSessions } from "../runtime/end-sessions";
import { announce } from "../runtime/events";
import { insertSession } from "../session/records";
import type { Db } from "../store/schema";
import { lacksSecondFactor } from "./gate";
import { type Identification, identify } from "./identify";
import type { Plan } from "./plan";

const ACTIVITY = { register: "registered", sign_in: "signed_in", link: "linked" } as const;

export interface OpenedSession {
  id: string;
  expiresAt: number;
}

/** How a sign-in has ended. A link has none of these. */
export interface Admission {
  session?: OpenedSession;
  isNewUser?: boolean;
  /** It waits for a second factor. */
  pendingId?: string;
}

/** Runs in the transaction that signs in or links. */
export type OnCommit = (db: Db, admission: Admission) => Promise<void>;

/**
 * Writes the account and, unless linking, opens a session. The policy decides again under lock, and
 * if it now decides otherwise, nothing is written and the answer is "outdated". Nor is anything
 * written for a sign-in that is "gated" by a second factor.
 */
export async function commit(
  app: App,
  plan: Plan,
  onCommit?: OnCommit,
): Promise<Admission | "outdated" | "gated"> {
  const { signIn, identified, userId } = plan;
  const { issuer, claims } = signIn.proof;
  const email = verifiedEmailOf(claims);
  const locks = [
    identityLock(issuer, claims.sub),
    userLock(userId),
    ...(email ? [emailLock(email)] : []),
  ];

  const outcome = await app.store.transaction(locks, async (db) => {
    const locked = await identify(app, db, signIn);
    if (
      !isDeepStrictEqual([locked.decision, locked.claims], [identified.decision, identified.claims])
    )
      return "outdated";
    if (await lacksSecondFactor(app, db, plan)) return "gated";
    const session = await write(app, db, plan, locked);
    const admission = { session, isNewUser: plan.action === "register" };
    await onCommit?.(db, admission);
    return admission;
  });
  if (typeof outcome === "string") return outcome;

  const event = { userId, provider: signIn.method.id, subject: claims.sub };
  const { additionalClaims } = signIn.proof;
  if (plan.action === "link") {
    await announce(app, "onLink", event);
    const identity = { provider: event.provider, issuer, claims: identified.claims };
    await sendSecurityEmail(app, userId, { kind: "linked", identity });
  }
  if (signIn.secondFactor === "recovery_code")
    await sendSecurityEmail(app, userId, { kind: "recovery_code_used" });
  if (plan.action === "register")
    await announce(app, "onRegister", {
      ...event,
      issuer,
      claims: identified.claims,
      additionalClaims,
    });
  await joinByProvider(app, userId, signIn.method.id);
  if (signIn.current && outcome.session) await endSessions(app, { id: signIn.current.id });
  return outcome;
}

async function write(
  app: App,
  db: Db,
  plan: Plan,
  { known, invitation, claims, claimedEmail }: Identification,
): Promise<OpenedSession | undefined> {
  const { method, proof, linkSession, userAgent, passwordId, secondFactor } = plan.signIn;
  const { userId, action } = plan;
  const now = app.now();
  const identity = {
    id: known?.id ?? crypto.randomUUID(),
    userId,
    issuer: proof.issuer,
    subject: proof.claims.sub,
    provider: method.id,
    claims: refreshedClaims(known?.claims, claims),
    additionalClaims: proof.additionalClaims,
    roles: plan.roles,
    linkedAt: known?.linkedAt ?? now,
    lastUsedAt: now,
    claimedEmail,
  };

  if (action === "register")
    await insertUser(db, { id: userId, custom_name: plan.name, created_at: now }, identity);
  await saveIdentity(db, identity);
  await plan.signIn.alsoWrite?.(db, identity.id);
  if (known && known.provider !== method.id) await rememberProvider(db, userId, known.provider);
  if (known) await takeProfile(db, userId, identity, identity.id);
  if (known?.roles.some((role) => !plan.roles.includes(role)))
    await endUnbackedInvitations(db, userId);
  if (invitation) await acceptInvitation(db, invitation, userId);
  if (plan.sealedTokens) {
    const tokens = { sealed: plan.sealedTokens, offline: plan.signIn.keepsTokens ?? false };
    const carriedFrom = plan.carriedFrom && { sealed: plan.carriedFrom.sealed, now };
    await saveTokens(db, identity.id, tokens, carriedFrom);
  }
  const kind = ACTIVITY[action];
  const provider = passwordId ? "password" : method.id;
  await recordActivity(db, { userId, kind, provider, userAgent, at: now });
  if (linkSession) return undefined;

  const session = { id: crypto.randomUUID(), expiresAt: now + app.settings.sessionMs };
  await insertSession(db, {
    id: session.id,
    user_id: userId,
    identity_id: identity.id,
    provider: method.id,
    sid: proof.sid ?? null,
    sealed_id_token: plan.sealedIdToken ?? null,
    user_agent: userAgent,
    created_at: now,
    last_seen_at: now,
    expires_at: session.expiresAt,
    foyer_first_factor: passwordId ? "password" : null,
    foyer_second_factor: secondFactor ?? null,
  });
  // Last, since other sign-ins may wait for this row.
  await addToCounts(db, now, { signIns: 1, registrations: Number(action === "register") });
  return session;
}
