import { findSession } from "../access/session-lookup";
import { voucherOf, vouchingFor } from "../access/vouching";
import { isConnectionId } from "../accounts/connections";
import { isExpected } from "../accounts/expected-providers";
import {
  findIdentity,
  findOthersWithEmail,
  type Identity,
  linksOf,
  listIdentities,
  listUnlinked,
  verifiedEmailOf,
} from "../accounts/identities";
import { findInvitation, type Invitation } from "../accounts/invitations";
import { type Decision, decide, type Host } from "../accounts/policy";
import { isReleased } from "../accounts/releases";
import { isDisabled } from "../accounts/users";
import { ISSUERS, type SignInMethod } from "../methods/method";
import { findMethod } from "../methods/methods";
import type { StandardClaims } from "../protocol/claims";
import type { Authentication } from "../protocol/strategy";
import type { App } from "../runtime/app";
import type { Claimed } from "../runtime/claimed-roles";
import type { Session } from "../runtime/current-session";
import type { Awaiting, Newcomer } from "../runtime/feature";
import type { Intent } from "../session/attempt-cookies";
import type { Db, SecondFactor } from "../store/schema";
import { connectionRefusal } from "./connection-rules";

/** What a sign-in method hands over once it has proven something. */
export interface Proven {
  method: SignInMethod;
  proof: Authentication;
  /** The roles and groups in a provider's claims. */
  claimed?: Claimed;
  /** Whether the proof's tokens are to outlive the user's sessions. */
  keepsTokens?: boolean;
  secondFactor?: SecondFactor;
  /** The passkey that was the second factor. */
  factorIdentityId?: string;
  /** When the method proved it, if it has waited for a second factor since. */
  provenAt?: number;
  /** The password that stood in for the identity's own proof. It must still be its user's. */
  passwordId?: string;
  /** The only user who may result, where a credential of theirs has been checked. */
  expectedUser?: string;
  /** The user who had this address unproven. Their password has been given too, so it joins them. */
  joinsUser?: string;
  /** Commits together with the identity. */
  alsoWrite?(db: Db, identityId: string): Promise<void>;
}

export interface VerifiedSignIn
  extends Proven,
    Pick<Intent, "linkSession" | "changesAddress" | "confirmUser"> {
  /** The browser's session so far. A sign-in replaces it. */
  current?: Session;
  userAgent: string;
  clientAddress?: string;
}

export interface Identification {
  decision: Decision;
  /** The proof's, but an address that was released, or is not its provider's to vouch for, is unverified. */
  claims: StandardClaims;
  /** The address, where it is unverified only because a customer runs its provider. */
  claimedEmail?: string;
  known?: Identity;
  /** Whom a refusal concerns: the user who asked, the identity's, or the address's. */
  concernedUser?: string;
  invitation?: Invitation;
}

/** Whether its provider has spoken again, in a recheck or another sign-in, while this one waited. */
export function isOutdated({ provenAt }: Proven, known?: Identity): boolean {
  return provenAt !== undefined && (known?.assertedAt ?? 0) > provenAt;
}

/** Gathers the facts from the store, and has the policy decide. */
export async function identify(app: App, db: Db, signIn: VerifiedSignIn): Promise<Identification> {
  const { method, proof, linkSession, confirmUser } = signIn;
  const { issuer, claims } = proof;
  const self = { issuer, subject: claims.sub };
  const linkingUser = linkSession
    ? (await findSession(app, db, linkSession))?.user.id
    : signIn.joinsUser;
  if (linkSession && !linkingUser)
    return { decision: { action: "refuse", code: "link_session_changed" }, claims };

  const known = await findIdentity(db, issuer, claims.sub);
  const { expectedUser } = signIn;
  for (const feature of app.features)
    if (
      feature.isProofStale &&
      (await feature.isProofStale(db, signIn, known?.userId ?? linkingUser))
    )
      return { decision: { action: "refuse", code: "attempt_expired" }, claims };

  const vouched = verifiedEmailOf(claims);
  const released = vouched && (await isReleased(db, vouched, self, linkingUser ?? known?.userId));
  // Linked, it would lead the address's new holder into this account.
  if (released && method.proves === "mailbox")
    return {
      decision: { action: "refuse", code: "account_not_allowed" },
      claims,
      concernedUser: linkingUser,
    };
  const asserted = released ? undefined : vouched;
  const voucher = await voucherOf(app, db, method.id);
  const barred = await connectionRefusal(app, db, signIn, voucher, { known, linkingUser });
  if (barred)
    return {
      decision: { action: "refuse", code: barred },
      claims: { ...claims, email_verified: false },
      concernedUser: linkingUser ?? known?.userId,
    };
  const vouching = asserted && vouchingFor(app, voucher, asserted);
  const verifiedEmail = vouching === "unverified" ? undefined : asserted;
  let sameEmail: Identity[] = [];
  if (verifiedEmail && !known)
    for (const other of await findOthersWithEmail(db, verifiedEmail, self))
      if (
        vouchingFor(app, await voucherOf(app, db, other.provider), verifiedEmail) !== "unverified"
      )
        sameEmail.push(other);
  const awaiting =
    verifiedEmail && vouching === "authoritative" && !known && !linkingUser
      ? await findAwaiting(app, db, { ...self, voucher, email: verifiedEmail }, sameEmail)
      : undefined;
  if (awaiting) {
    const { identity } = awaiting;
    sameEmail = [identity, ...sameEmail.filter(({ userId }) => userId === identity.userId)];
  }
  const namesake = sameEmail.find((identity) => identity.issuer === issuer) ?? sameEmail[0];
  const hostUser = linkingUser ?? namesake?.userId;
  const holder = known?.userId ?? hostUser;
  if (expectedUser && holder !== expectedUser)
    return { decision: { action: "refuse", code: "attempt_expired" }, claims };

  const isNewAddress = verifiedEmail && verifiedEmail !== (known && verifiedEmailOf(known.claims));
  const invitable =
    isNewAddress && !isOutdated(signIn, known) && vouching === "authoritative" ? verifiedEmail : "";
  const found = invitable ? await findInvitation(db, invitable, app.now(), holder) : undefined;
  // It stays open for a method that the app itself trusts.
  const invitation = method.connection && found?.roles.length ? undefined : found;
  const mayRegister =
    app.settings.registration ||
    invitation !== undefined ||
    (!holder && (await isLetIn(app, db, { ...self, voucher, email: asserted })));

  const imported = sameEmail.find((identity) => identity.issuer === ISSUERS.email);
  const isAwaited =
    awaiting?.mayJoin ||
    (imported !== undefined &&
      method.proves === "account" &&
      !method.connection &&
      vouching === "authoritative" &&
      (await isExpected(db, imported, method.id)));

  const host = hostUser && !known ? await describeHost(db, hostUser, signIn) : undefined;
  const verdict = decide({
    knownUser: known?.userId,
    linkingUser,
    changesAddress: signIn.changesAddress,
    confirmingUser: confirmUser,
    verifiedEmail,
    trustEmail: isAwaited || method.trustEmail,
    sameEmail: sameEmail.map(({ userId, provider }) => ({
      userId,
      trustEmail: isAwaited || (findMethod(app, provider)?.trustEmail ?? false),
    })),
    host: host && awaiting?.mayJoin ? { ...host, hasUnlinkedIt: false } : host,
    isDisabled: holder !== undefined && (await isDisabled(db, holder)),
    registrationOpen: mayRegister && method.canRegister,
    // A credential has no address of its own, and its restriction judges it by its user's.
    allowedDomains: method.proves === "credential" ? [] : (app.config.allowedEmailDomains ?? []),
  });
  // The policy has already judged all that could bar an account, so that saves two queries.
  const restriction =
    method.proves !== "account" &&
    verdict.action !== "refuse" &&
    method.restriction(app, claims, await linksOf(db, holder));
  const decision: Decision = restriction ? { action: "refuse", code: restriction } : verdict;
  return {
    decision,
    claims: vouched && !verifiedEmail ? { ...claims, email_verified: false } : claims,
    claimedEmail: vouching === "unverified" ? asserted : undefined,
    known,
    invitation,
    concernedUser: linkingUser ?? confirmUser ?? known?.userId ?? namesake?.userId,
  };
}

/** Another user who has verified the address comes first, unless that was only by a customer's word. */
async function findAwaiting(
  app: App,
  db: Db,
  newcomer: Required<Newcomer>,
  holders: Identity[],
): Promise<Awaiting | undefined> {
  for (const feature of app.features) {
    const awaiting = await feature.awaiting?.(app, db, newcomer, holders);
    const givesWay = ({ userId, provider }: Identity): boolean =>
      userId === awaiting?.identity.userId ||
      (isConnectionId(provider) && !isConnectionId(newcomer.voucher.id));
    if (awaiting && holders.every(givesWay)) return awaiting;
  }
  return undefined;
}

async function isLetIn(app: App, db: Db, newcomer: Newcomer): Promise<boolean> {
  for (const feature of app.features)
    if (await feature.mayRegister?.(app, db, newcomer)) return true;
  return false;
}

async function describeHost(
  db: Db,
  userId: string,
  { method, proof: { issuer, claims } }: VerifiedSignIn,
): Promise<Host> {
  const [linked, unlinked] = [await listIdentities(db, userId), await listUnlinked(db, userId)];
  return {
    linked: linked.length,
    unlinked: unlinked.length,
    hasUnlinkedIt: unlinked.some((one) => one.issuer === issuer && one.subject === claims.sub),
    // Two email addresses are two subjects, and may well be one person.
    hasOtherSubject:
      method.proves === "account" &&
      [...linked, ...unlinked].some((one) => one.issuer === issuer && one.subject !== claims.sub),
  };
}
