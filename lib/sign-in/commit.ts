import { isDeepStrictEqual } from "node:util";
import { judge } from "../access/judge";
import { addToCounts } from "../accounts/daily-counts";
import { type Identity, refreshedClaims, verifiedEmailOf } from "../accounts/identities";
import { saveTokens } from "../accounts/token-vault";
import { emailLock, identityLock, insertUser, userLock } from "../accounts/users";
import type { AccountChange } from "../changes/account";
import { changeAddress, proveAddress } from "../changes/address-edits";
import { editAccount } from "../changes/change-account";
import type { Event } from "../changes/event";
import { amendSession } from "../changes/grants";
import { putIdentity } from "../changes/identity-edits";
import { record } from "../changes/record";
import { addToTrail } from "../changes/trail";
import { type Transaction, transact } from "../changes/transaction";
import type { App } from "../runtime/app";
import { insertSession } from "../session/records";
import { renewSessionId } from "../session/renewals";
import type { Db } from "../store/schema";
import { endSession } from "./end-session";
import { lacksSecondFactor } from "./gate";
import { type Identification, identify, isOutdated } from "./identify";
import type { Plan } from "./plan";

export interface OpenedSession {
  id: string;
  expiresAt: number;
}

/** How a sign-in has ended. A link has none of these, unless it has renewed its session. */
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

  const { userAgent, clientAddress } = signIn;
  const actor = { app, provenUserId: userId, userAgent, clientAddress };
  const outcome = await transact(actor, locks, async (transaction) => {
    const { db } = transaction;
    const locked = await identify(app, db, signIn);
    if (
      !isDeepStrictEqual([locked.decision, locked.claims], [identified.decision, identified.claims])
    )
      return "outdated";
    if (await lacksSecondFactor(app, db, plan)) return "gated";
    const session = await write(transaction, plan, locked);
    const admission = { session, isNewUser: plan.action === "register" };
    await onCommit?.(db, admission);
    return admission;
  });
  if (typeof outcome === "string") return outcome;

  const { additionalClaims, claims: kept } = identityFor(plan, identified, app.now());
  const assertion = {
    userId,
    methodId: signIn.method.id,
    email: verifiedEmailOf(kept),
    additionalClaims,
  };
  for (const feature of app.features) await feature.afterSignIn?.(app, assertion);
  if (signIn.current && outcome.session) await endSession(actor, signIn.current, true);
  return outcome;
}

function identityFor(
  plan: Plan,
  { known, claims, claimedEmail }: Identification,
  now: number,
): Identity {
  const { method, proof, provenAt = now } = plan.signIn;
  // The provider's newer word wins.
  if (known && isOutdated(plan.signIn, known)) return { ...known, lastUsedAt: now };
  return {
    id: known?.id ?? crypto.randomUUID(),
    userId: plan.userId,
    issuer: proof.issuer,
    subject: proof.claims.sub,
    provider: method.id,
    claims: refreshedClaims(known?.claims, claims),
    additionalClaims: proof.additionalClaims,
    roles: plan.roles,
    linkedAt: known?.linkedAt ?? now,
    lastUsedAt: now,
    claimedEmail,
    assertedAt: provenAt,
  };
}

/** All of an identity that anything can rest on. */
const backingOf = ({ provider, roles, claims }: Identity): unknown => [
  provider,
  roles,
  claims.email,
  claims.email_verified,
];

/** Resolves to nothing for a routine sign-in. */
async function saveToAccount(
  transaction: Transaction,
  plan: Plan,
  identity: Identity,
  old?: Identity,
): Promise<AccountChange | undefined> {
  const { signIn, userId, action } = plan;
  const further: Event[] =
    signIn.secondFactor === "recovery_code" ? [{ kind: "recovery_code_used" }] : [];
  if (signIn.changesAddress || (signIn.joinsUser && !old)) {
    const edit = signIn.changesAddress
      ? changeAddress(identity, signIn.linkSession)
      : proveAddress(identity);
    return editAccount(transaction, userId, (change) => {
      edit(change);
      change.events.push(...further);
    });
  }

  const by = signIn.passwordId ? "password" : signIn.method.id;
  const events: Event[] = [
    old
      ? { kind: "signed_in", identity, old, by }
      : { kind: action === "link" ? "linked" : "registered", identity },
    ...further,
  ];

  // Most sign-ins make no difference that could be reconciled, and are spared loading the account.
  const isRoutine = old
    ? isDeepStrictEqual(backingOf(old), backingOf(identity))
    : action === "register";
  if (isRoutine && events.length === 1) {
    await record(transaction, events, { userId });
    return undefined;
  }
  return editAccount(transaction, userId, (change) => {
    putIdentity(change, identity);
    change.events.push(...events);
    keepLinkingSession(change, plan, identity);
  });
}

/** Linking a provider can forbid the method that this browser came by. It has just proven the provider, though. */
function keepLinkingSession(
  change: AccountChange,
  { signIn }: Plan,
  { id, provider }: Identity,
): void {
  const { app, state, now } = change;
  const session = state.sessions.find((one) => one.id === signIn.linkSession);
  if (!session || judge(app, session, state, now).refusal !== "forbidden") return;
  const sid = signIn.proof.sid ?? null;
  amendSession(change, session.id, { identityId: id, provider, sid, firstFactor: null });
}

/** Whether the session has moved to an identity with another provider, or with more roles. */
function hasGainedStrength({ app, before, state, now }: AccountChange, id: string): boolean {
  const [was, is] = [before, state].map((account) => {
    const session = account.sessions.find((one) => one.id === id);
    return session && { ...session, roles: judge(app, session, account, now).roles };
  });
  if (!was || !is || was.identityId === is.identityId) return false;
  return was.provider !== is.provider || is.roles.some((role) => !was.roles.includes(role));
}

async function write(
  transaction: Transaction,
  plan: Plan,
  identified: Identification,
): Promise<OpenedSession | undefined> {
  const { method, proof, linkSession, userAgent, passwordId, secondFactor } = plan.signIn;
  const [{ db, actor }, { userId, action }] = [transaction, plan];
  const { app } = actor;
  const now = app.now();
  const identity = identityFor(plan, identified, now);

  if (action === "register")
    await insertUser(db, { id: userId, custom_name: plan.name, created_at: now }, identity);
  const change = await saveToAccount(transaction, plan, identity, identified.known);
  await plan.signIn.alsoWrite?.(db, identity.id);
  const { invitation } = identified;
  if (invitation)
    await record(transaction, [{ kind: "invitation_accepted", invitation, userId }], { userId });
  if (plan.sealedTokens) {
    const tokens = { sealed: plan.sealedTokens, offline: plan.signIn.keepsTokens ?? false };
    const carriedFrom = plan.carriedFrom && { sealed: plan.carriedFrom.sealed, now };
    await saveTokens(db, identity.id, tokens, carriedFrom);
  }
  if (linkSession)
    return change && hasGainedStrength(change, linkSession)
      ? renewSessionId(db, linkSession)
      : undefined;

  const session = { id: crypto.randomUUID(), expiresAt: now + app.settings.sessionMs };
  await insertSession(db, {
    id: session.id,
    user_id: userId,
    identity_id: identity.id,
    provider: method.id,
    sid: proof.sid ?? null,
    sealed_id_token: plan.sealedIdToken ?? null,
    user_agent: userAgent,
    foyer_client_address: (app.settings.keepsAddresses && plan.signIn.clientAddress) || null,
    created_at: now,
    last_seen_at: now,
    expires_at: session.expiresAt,
    foyer_first_factor: passwordId ? "password" : null,
    foyer_second_factor: secondFactor ?? null,
    foyer_factor_identity_id: plan.signIn.factorIdentityId ?? null,
  });
  // Its event is `linked`, which alone would not tell that a session was opened.
  if (!identified.known && action !== "register") {
    const who = { actorId: userId, userId, clientAddress: actor.clientAddress };
    const facts = { provider: method.id, email: verifiedEmailOf(identity.claims) };
    transaction.afterCommit(() =>
      addToTrail(app, [{ name: "signed_in", at: now, ...who, ...facts }]),
    );
  }
  // Last, since other sign-ins may wait for this row.
  await addToCounts(db, now, { signIns: 1, registrations: Number(action === "register") });
  return session;
}
