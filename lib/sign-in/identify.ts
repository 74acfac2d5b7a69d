import {
  findIdentity,
  findOthersWithEmail,
  type Identity,
  listIdentities,
  listUnlinked,
  standingOf,
  verifiedEmailOf,
} from "../accounts/identities";
import { findInvitation, type Invitation } from "../accounts/invitations";
import { type Decision, decide, type Host } from "../accounts/policy";
import { isReleased } from "../accounts/releases";
import { isDisabled } from "../accounts/users";
import type { StandardClaims } from "../protocol/claims";
import type { Authentication } from "../protocol/strategy";
import type { App } from "../runtime/app";
import type { Session } from "../runtime/current-session";
import { isWorking, type WorkingProvider } from "../runtime/providers";
import { barrierTo, speaksFor } from "../runtime/way-rules";
import type { Attempt } from "../session/attempt-cookies";
import { findLiveSession } from "../session/records";
import type { Db } from "../store/schema";

/** Someone whom a provider has just vouched for. */
export interface Entrant extends Pick<Attempt, "linkSession" | "confirmUser"> {
  provider: WorkingProvider;
  proof: Authentication;
  /** The browser's session so far. A sign-in replaces it. */
  current?: Session;
  userAgent: string;
  /** Commits together with the identity. */
  alsoWrite?(db: Db, identityId: string): Promise<void>;
}

export interface Identification {
  decision: Decision;
  /** The proof's, but an address that an admin has released is unverified. */
  claims: StandardClaims;
  known?: Identity;
  /** Whom a refusal concerns: the user who asked, the identity's owner, or the address's. */
  concernedUser?: string;
  invitation?: Invitation;
}

/** Gathers the facts from the store, and has the policy decide. */
export async function identify(app: App, db: Db, entrant: Entrant): Promise<Identification> {
  const { provider, proof, linkSession, confirmUser } = entrant;
  const { issuer, claims } = proof;
  const self = { issuer, subject: claims.sub };
  const linkingUser = linkSession && (await findLiveSession(db, linkSession, app.clock()))?.user_id;
  if (linkSession && !linkingUser)
    return { decision: { action: "refuse", code: "link_session_changed" }, claims };

  const known = await findIdentity(db, issuer, claims.sub);
  const vouched = verifiedEmailOf(claims);
  const released = vouched && (await isReleased(db, vouched, self, linkingUser ?? known?.userId));
  // Linked, it would lead the address's new holder into this account.
  if (released && provider.way)
    return {
      decision: { action: "refuse", code: "account_not_allowed" },
      claims,
      concernedUser: linkingUser,
    };
  const verifiedEmail = released ? undefined : vouched;
  const sameEmail =
    verifiedEmail && !known ? await findOthersWithEmail(db, verifiedEmail, self) : [];
  const namesake = sameEmail.find((identity) => identity.issuer === issuer) ?? sameEmail[0];
  const hostUser = linkingUser ?? namesake?.userId;
  const holder = known?.userId ?? hostUser;
  const isNewAddress = verifiedEmail && verifiedEmail !== (known && verifiedEmailOf(known.claims));
  const invitation =
    isNewAddress && speaksFor(app, provider.id, verifiedEmail)
      ? await findInvitation(db, verifiedEmail, app.now(), holder)
      : undefined;
  const isTrusted = (id: string): boolean => {
    const voucher = app.providers.get(id);
    return isWorking(voucher) && voucher.options.trustEmail;
  };

  const verdict = decide({
    owner: known?.userId,
    linkingUser,
    confirmingUser: confirmUser,
    verifiedEmail,
    trustEmail: provider.options.trustEmail,
    sameEmail: sameEmail.map(({ userId, provider }) => ({
      userId,
      trustEmail: isTrusted(provider),
    })),
    host: hostUser && !known ? await describeHost(db, hostUser, entrant) : undefined,
    isDisabled: holder !== undefined && (await isDisabled(db, holder)),
    registrationOpen:
      (app.settings.registration || invitation !== undefined) && provider.options.registration,
    // A passkey has no address of its own, and is judged by its user's below.
    allowedDomains: provider.way === "passkey" ? [] : (app.config.allowedEmailDomains ?? []),
  });
  const barrier =
    provider.way &&
    verdict.action !== "refuse" &&
    barrierTo(app, provider, claims.sub, await standingOf(db, holder));
  const decision: Decision = barrier ? { action: "refuse", code: barrier } : verdict;
  return {
    decision,
    claims: released ? { ...claims, email_verified: false } : claims,
    known,
    invitation,
    concernedUser: linkingUser ?? confirmUser ?? known?.userId ?? namesake?.userId,
  };
}

async function describeHost(
  db: Db,
  userId: string,
  { provider, proof: { issuer, claims } }: Entrant,
): Promise<Host> {
  const [linked, unlinked] = [await listIdentities(db, userId), await listUnlinked(db, userId)];
  return {
    linked: linked.length,
    unlinked: unlinked.length,
    hasUnlinkedIt: unlinked.some((one) => one.issuer === issuer && one.subject === claims.sub),
    // Two email addresses are two subjects, and may well be one person.
    hasOtherSubject:
      !provider.way &&
      [...linked, ...unlinked].some((one) => one.issuer === issuer && one.subject !== claims.sub),
  };
}
