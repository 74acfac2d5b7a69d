import Bowser from "bowser";
import {
  type Activity,
  type ActivityKind,
  CREDENTIAL_EVENTS,
  type CredentialEvent,
  isCredentialEvent,
  listActivity,
  MAX_ACTIVITY_PER_USER,
} from "../accounts/activity";
import { listFormerProviders } from "../accounts/former-providers";
import { type Identity, listIdentities, listUnlinked } from "../accounts/identities";
import { findUser, type User } from "../accounts/users";
import { listTokens } from "../features/api-tokens/records";
import { listMemberships } from "../features/organizations/records";
import { listPasskeys } from "../features/passkeys/records";
import { passwordStatus } from "../features/passwords/manage";
import { json } from "../http/responses";
import { english, type Translator } from "../messages/translator";
import { ISSUERS } from "../methods/method";
import type { App } from "../runtime/app";
import { currentSession, type Session } from "../runtime/current-session";
import { hookTools } from "../runtime/events";
import { secondFactorStatus } from "../second-factor/manage";
import { listLiveSessions, MAX_SESSIONS_PER_USER } from "../session/records";
import { findRows } from "../store/rows";
import { fallbackFor } from "./manage-account";

export interface Device {
  browser?: string;
  system?: string;
  isHandheld: boolean;
}

/** The limits under which a view has all that is kept. */
export const EVERYTHING = { sessions: MAX_SESSIONS_PER_USER, activity: MAX_ACTIVITY_PER_USER };

export interface AccountDetails {
  identities: Identity[];
  sessions: (Device & {
    id: string;
    provider: string;
    isCurrent: boolean;
    signedInAt: number;
    lastSeenAt: number;
  })[];
  activity: (Device & {
    id: string;
    kind: ActivityKind;
    /** Says more exactly than `kind` what happened to a credential. */
    event?: CredentialEvent;
    provider?: string;
    code?: string;
    at: number;
  })[];
}

export interface AccountView extends AccountDetails {
  user: User & { createdAt?: number; customName?: string };
  identities: (Identity & { suppliesProfile: boolean; canUnlink: boolean })[];
}

export async function viewAccount(
  app: App,
  session: Session,
  limits: typeof EVERYTHING,
  t = english,
): Promise<AccountView> {
  const db = await app.store.open();
  const [row, formerProviders, { identities, ...details }] = await Promise.all([
    findUser(db, session.user.id),
    listFormerProviders(db, session.user.id),
    accountDetails(app, session.user.id, limits, session.id, t),
  ]);
  return {
    user: {
      ...session.user,
      createdAt: row?.created_at,
      customName: row?.custom_name ?? undefined,
    },
    identities: identities.map((identity) => ({
      ...identity,
      suppliesProfile: identity.id === row?.profile_identity_id,
      canUnlink: fallbackFor(app, { identities, formerProviders }, identity) !== undefined,
    })),
    ...details,
  };
}

export async function accountDetails(
  app: App,
  userId: string,
  limits: typeof EVERYTHING,
  currentSessionId?: string,
  t = english,
): Promise<AccountDetails> {
  const db = await app.store.open();
  const [identities, sessions, activity] = await Promise.all([
    listIdentities(db, userId),
    listLiveSessions(db, userId, app.clock(), limits.sessions),
    listActivity(db, userId, app.now() - app.settings.activityMs, limits.activity),
  ]);

  return {
    identities: identities.map((identity) => withPasskeyName(identity, t)),
    sessions: sessions.map((row) => ({
      id: row.id,
      provider: row.foyer_first_factor ?? row.provider,
      isCurrent: row.id === currentSessionId,
      signedInAt: row.created_at,
      lastSeenAt: row.last_seen_at,
      ...deviceOf(row.user_agent),
    })),
    activity: activity.map((row) => ({
      id: row.id,
      ...kindOf(row.kind, row.provider ?? undefined),
      code: row.code ?? undefined,
      at: row.created_at,
      ...deviceOf(row.user_agent),
    })),
  };
}

export async function downloadAccount(app: App, session: Session): Promise<Response> {
  const account = await viewAccount(app, session, EVERYTHING);
  const [db, userId] = [await app.store.open(), session.user.id];
  const unlinkedIdentities = await listUnlinked(db, userId);
  const formerProviders = await listFormerProviders(db, userId);
  const passkeys = await listPasskeys(db, userId);
  const releases = await findRows(db, "foyer_releases", { user_id: userId });
  const releasedAddresses = releases.map(({ email, issuer, subject }) => ({
    email,
    issuer,
    subject,
  }));
  const formerly = await findRows(db, "foyer_former_members", { user_id: userId });
  const kept = {
    unlinkedIdentities,
    formerProviders,
    passkeys,
    releasedAddresses,
    password: await passwordStatus(app, userId),
    secondFactor: await secondFactorStatus(app, session.user),
    organizations: await listMemberships(db, userId),
    formerOrganizations: formerly.map(({ organization_id }) => organization_id),
    apiTokens: await listTokens(db, userId),
  };
  const owners = await app.config.hooks?.exportData?.({ userId }, await hookTools(app));
  // The database gives a large integer as a bigint, which JSON refuses.
  const asText = (_key: string, value: unknown): unknown =>
    typeof value === "bigint" ? String(value) : value;
  return json(JSON.parse(JSON.stringify({ ...account, ...kept, app: owners }, asText)), 200, {
    "content-disposition": 'attachment; filename="my-data.json"',
  });
}

/** For `useUser`. Signed out is no error here, since a browser would log a 401 in its console. */
export async function sessionState(app: App, request: Request): Promise<Response> {
  const session = await currentSession(app, request.headers, { countsAsUse: false });
  return json({ user: session?.user ?? null });
}

export async function me(_app: App, { user, identities }: Session): Promise<Response> {
  return json({ user, identities });
}

function kindOf(
  stored: Activity["kind"],
  provider?: string,
): Pick<AccountDetails["activity"][number], "kind" | "event" | "provider"> {
  if (!isCredentialEvent(stored)) return { kind: stored, provider };
  const [kind, credential] = CREDENTIAL_EVENTS[stored];
  return { kind, provider: credential, event: stored };
}

/** A store may also hold the English word as the name of a passkey that its user did not name. */
function withPasskeyName(identity: Identity, t: Translator): Identity {
  const { label } = identity.additionalClaims;
  if (identity.issuer !== ISSUERS.passkey || (label && label !== "Passkey")) return identity;
  return { ...identity, additionalClaims: { label: t("method.passkey") } };
}

function deviceOf(userAgent: string): Device {
  if (!userAgent) return { isHandheld: false };
  const { browser, os, platform } = Bowser.parse(userAgent);
  return {
    browser: browser.name || undefined,
    system: os.name,
    isHandheld: platform.type === "mobile" || platform.type === "tablet",
  };
}
