import Bowser from "bowser";
import { judge } from "../access/judge";
import {
  type ActivityKind,
  type CredentialEvent,
  listActivity,
  MAX_ACTIVITY_PER_USER,
  nearestKind,
} from "../accounts/activity";
import { type Identity, listUnlinked } from "../accounts/identities";
import { listReleases } from "../accounts/releases";
import { findUser, type User } from "../accounts/users";
import { type Account, loadAccount, usableIdentities } from "../changes/account";
import { refuseImpersonator } from "../changes/actor";
import { previewAccount } from "../changes/change-account";
import { type Effect, storedEffects } from "../changes/effects";
import { unlink } from "../changes/identity-edits";
import { json } from "../http/responses";
import { english, type Translator } from "../messages/translator";
import { ISSUERS } from "../methods/method";
import type { App } from "../runtime/app";
import { currentSession, type Session } from "../runtime/current-session";
import { hookTools } from "../runtime/hooks";
import { secondFactorStatus } from "../second-factor/manage";
import { MAX_SESSIONS_PER_USER } from "../session/records";

export interface Device {
  browser?: string;
  system?: string;
  isHandheld: boolean;
  /** Only where AUTH_TRUSTED_PROXIES has made it known. */
  clientAddress?: string;
  /** In place of all that: the label of an admin who was viewing the app as the user. */
  impersonator?: string;
}

/** The limits under which a view has all that is kept. */
export const EVERYTHING = { sessions: MAX_SESSIONS_PER_USER, activity: MAX_ACTIVITY_PER_USER };

export interface AccountDetails {
  /** One that is not usable would not sign its user in now. */
  identities: (Identity & { isUsable: boolean })[];
  sessions: (Device & {
    id: string;
    provider: string;
    isCurrent: boolean;
    signedInAt: number;
    lastSeenAt: number;
  })[];
  activity: (Device & {
    id: string;
    /** Exactly what happened. A later version may add to these. */
    name: string;
    /** What followed from it, for `describeEffects`. */
    effects: Effect[];
    /** The nearest of these to `name`. */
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
  identities: (AccountDetails["identities"][number] & {
    suppliesProfile: boolean;
    canUnlink: boolean;
  })[];
}

/** For an app's own settings page. */
export async function viewAccount(
  app: App,
  session: Session,
  limits: typeof EVERYTHING,
  t = english,
): Promise<AccountView> {
  const account = await loadAccount(app, await app.store.open(), session.user.id);
  return viewOf(app, session, account, limits, t);
}

export async function viewOf(
  app: App,
  session: Session,
  account: Account,
  limits: typeof EVERYTHING,
  t = english,
): Promise<AccountView> {
  const row = await findUser(await app.store.open(), account.id);
  const { identities, ...details } = await accountDetails(app, account, limits, session.id, t);
  return {
    user: {
      ...session.user,
      createdAt: row?.created_at,
      customName: row?.custom_name ?? undefined,
    },
    identities: identities.map((identity) => ({
      ...identity,
      suppliesProfile: identity.id === account.profileIdentityId,
      canUnlink: !previewAccount({ app }, account, unlink(identity.id), t).refusal,
    })),
    ...details,
  };
}

export async function accountDetails(
  app: App,
  account: Account,
  limits: typeof EVERYTHING,
  currentSessionId?: string,
  t = english,
): Promise<AccountDetails> {
  const [db, now, usable] = [await app.store.open(), app.now(), usableIdentities(app, account)];
  const activity = await listActivity(
    db,
    account.id,
    now - app.settings.activityMs,
    limits.activity,
  );
  const sessions = account.sessions.filter(
    (grant) => grant.kind !== "pending" && !judge(app, grant, account, now).isOver,
  );

  return {
    identities: account.identities.map((identity) => ({
      ...withPasskeyName(identity, t),
      isUsable: usable.includes(identity),
    })),
    sessions: sessions.slice(0, limits.sessions).map((session) => ({
      id: session.id,
      provider: session.impersonator?.label ?? session.firstFactor ?? session.provider,
      isCurrent: session.id === currentSessionId,
      signedInAt: session.createdAt,
      lastSeenAt: session.lastSeenAt,
      ...deviceOf(session.userAgent),
      clientAddress: session.clientAddress,
      impersonator: session.impersonator?.label,
    })),
    activity: activity.map((row) => ({
      id: row.id,
      name: row.kind,
      effects: storedEffects(row.foyer_effects),
      ...nearestKind(row),
      code: row.code ?? undefined,
      at: row.created_at,
      ...deviceOf(row.user_agent),
      clientAddress: row.foyer_client_address ?? undefined,
      impersonator: row.foyer_impersonator ?? undefined,
    })),
  };
}

export async function downloadAccount(app: App, session: Session): Promise<Response> {
  refuseImpersonator(session);
  const [db, userId] = [await app.store.open(), session.user.id];
  const account = await loadAccount(app, db, userId);
  const data = {
    ...(await viewOf(app, session, account, EVERYTHING)),
    unlinkedIdentities: await listUnlinked(db, userId),
    formerProviders: account.formerProviders,
    releasedAddresses: await listReleases(db, userId),
    secondFactor: await secondFactorStatus(app, session.user),
  };
  for (const feature of app.features)
    Object.assign(data, await feature.exportData?.(app, db, account));
  const own = await app.config.hooks?.exportData?.({ userId }, await hookTools(app));
  // The database gives a large integer as a bigint, which JSON refuses.
  const asText = (_key: string, value: unknown): unknown =>
    typeof value === "bigint" ? String(value) : value;
  return json(JSON.parse(JSON.stringify({ ...data, app: own }, asText)), 200, {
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

/** A store may also hold the English word as the name of a passkey that its user did not name. */
function withPasskeyName(identity: Identity, t: Translator): Identity {
  const { label } = identity.additionalClaims;
  if (identity.issuer !== ISSUERS.passkey || (label && label !== "Passkey")) return identity;
  return { ...identity, additionalClaims: { label: t("method.passkey") } };
}

function deviceOf(userAgent?: string): Device {
  if (!userAgent) return { isHandheld: false };
  const { browser, os, platform } = Bowser.parse(userAgent);
  return {
    browser: browser.name || undefined,
    system: os.name,
    isHandheld: platform.type === "mobile" || platform.type === "tablet",
  };
}
