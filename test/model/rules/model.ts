// What the model remembers. Nothing under rules/ imports from lib/, so it cannot share a mistake.
import type { Authenticator } from "../../support/authenticator";
import type { Visitor } from "../../support/visitor";
import { USUAL_SETTINGS } from "../world/settings";
import type { Client, OAuthRequest } from "./oauth-model";

/** What a sign-in has shown. */
export interface Proof {
  /**
   * A provider, a connection's id, "email", "passkey", "password" for an imported address that nobody
   * verified, or "SCIM" for a placeholder's identity, which nothing proves.
   */
  method: string;
  subject: string;
  address?: string;
  roles?: string[];
  /** Those that a connection has named. */
  groups?: string[];
  /** When the provider said so. */
  at?: number;
  sid?: string;
  hasRefreshToken?: boolean;
  password?: Password;
  /** The account that had this address unproven, and whose password has been given too. */
  joins?: Account;
  factor?: "app" | "passkey" | "provider";
  /** The passkey that was the second factor, or both factors. */
  passkey?: Identity;
  device?: Authenticator;
}

/** A record's `id` is the app's, and is read from the store after the step that made it. */
export interface Identity extends Pick<Proof, "method" | "subject" | "address" | "device"> {
  id?: string;
  account: Account;
  /** When it last signed in, its method was believed about its address. */
  isVerified: boolean;
  /** Believed or not, it lays claim to its address, which no admin has released. */
  isClaimed: boolean;
  roles: string[];
  /** Those that its connection has last named. */
  groups?: string[];
  /** When its provider gave those. */
  wordAt: number;
  /** When it last signed in, or was rechecked. */
  checkedAt: number;
  /** When it was last proven as a first factor, to sign in or to be linked. */
  usedAt: number;
  /** The secret that its refresh token is sealed with. */
  refreshSecret?: number;
  /** The address that a refresh names, which is that of the sign-in that brought the token. */
  refreshAddress?: string;
  /** It was imported, so the first provider that proves its address joins it. */
  awaitsProvider?: boolean;
}

export interface Password {
  text: string;
  isShort: boolean;
}

export interface Account {
  id?: string;
  name: string;
  person: string;
  /** The name that was typed in settings. */
  chosenName?: string;
  identities: Identity[];
  unlinked: Identity[];
  /** Those that were granted. */
  roles: string[];
  password?: Password;
  oldPassword?: string;
  app?: { key: string; recoveryCodes: string[]; secret: number };
  spentCodes: string[];
  /** The address that other members see. */
  shownAddress?: string;
  isDisabled?: boolean;
  isDeleted?: boolean;
}

/** A session or a token, with all that backs it. */
export interface Grant extends Pick<Proof, "method" | "factor" | "passkey"> {
  id?: string;
  name: string;
  account: Account;
  /** Absent for a session that has itself unlinked it. */
  identity?: Identity;
  createdAt: number;
  /** Set for an admin's view of the app as this user: the admin's own session. */
  impersonator?: Session;
  /** In words that follow "ended when". */
  endedWhen?: string;
}

export interface Session extends Grant {
  browser: Visitor;
  secret: number;
  seenAt: number;
  sid?: string;
  byPassword: boolean;
  /** The present step has given it a new id. */
  isRenewed?: boolean;
  /** The id that the admin's session had when this view began. */
  impersonatorId?: string;
  /** The next sign-in in its browser, or the session that its admin has gone back to. */
  successor?: Session;
}

export interface Token extends Grant {
  /** Absent for an OAuth grant. */
  value?: string;
  expiresAt: number;
  organization?: Organization;
  /** An app was its second factor, whether or not that still counts. */
  hadApp: boolean;
  /** It was made without a second factor, by a user who had an app. */
  skippedApp: boolean;
  /** Until the next sign-in at its provider. */
  isRefused?: boolean;
}

export interface Waiting extends Pick<Session, "name" | "account" | "identity" | "browser"> {
  id?: string;
  proof: Proof;
  replaces?: Session;
  secret: number;
  createdAt: number;
  endedWhen?: string;
}

export interface Invitation {
  id?: string;
  address: string;
  /** To an organization, the first is a rank. */
  roles: string[];
  sender?: Account;
  sentAt: number;
}

export interface Connection {
  id: string;
  name: string;
  organization: Organization;
  setUpBy?: Account;
  /** Since it was last saved. */
  hasPassedTest?: boolean;
  /** When it last lost a domain. */
  lostAt?: number;
  /** For each domain that it has gained since a loss, the time of that loss. */
  backsFrom: Map<string, number | undefined>;
  /** Registration was open to it when an owner turned it off. */
  wasOpen?: boolean;
}

/** A user of a directory. Their address is also their userName. */
export interface Person {
  id: string;
  address: string;
  isActive: boolean;
  account?: Account;
}

export interface DirectoryToken {
  id?: string;
  name: string;
  value: string;
  organization: Organization;
  expiresAt: number;
  endedWhen?: string;
}

export interface Organization {
  id?: string;
  slug: string;
  name: string;
  /** With their rank. */
  members: Map<Account, string>;
  /** The app's roles that each holds, in the order in which they got them. */
  further: Map<Account, string[]>;
  /** The app's own events in its log. */
  notes: string[];
  invitations: Invitation[];
  /** With those that have ended, whose links people still have. */
  everSent: Invitation[];
  provider?: string;
  opensRegistration?: boolean;
  requires: { provider?: boolean; secondFactor?: boolean };
  /** The app's admin who has tied its provider. */
  tiedBy?: Account;
  departures: Map<Account, { at: number; wasRemoved: boolean }>;
  /** When someone with each provider account or address was removed. It outlasts their account. */
  barred: Map<string, number>;
  /** Those that it has claimed, and whether each is proven. */
  domains: Map<string, boolean>;
  connection?: Connection;
  groupRoles: { group: string; role: string }[];
  /** Those who have joined in the present step, and whom its directory has yet to recognise. */
  newcomers: Account[];
  /** These two are its directory's. */
  people: Person[];
  groups: { id: string; name: string; people: Set<Person> }[];
  isDeleted?: boolean;
}

export const keyOf = ({ method, subject }: Pick<Proof, "method" | "subject">) =>
  `${method} ${subject}`;

export class Model {
  settings = USUAL_SETTINGS;
  accounts: Account[] = [];
  organizations: Organization[] = [];
  invitations: Invitation[] = [];
  /** These three keep what has ended too, since none of it may come back. */
  readonly sessions: Session[] = [];
  readonly tokens: Token[] = [];
  readonly waiting: Waiting[] = [];
  readonly releases: { account: Account; address: string; key?: string }[] = [];
  /** The providers that have been tied to an organization, and not trusted since. */
  readonly distrusted = new Set<string>();
  /** When a code or a link for each address was last used. */
  readonly mailUsedAt = new Map<string, number>();
  /** These two keep what has been removed or has ended too. */
  readonly connections: Connection[] = [];
  readonly directoryTokens: DirectoryToken[] = [];
  /** The clients that have registered, and what any client has asked, with what has been forgotten. */
  readonly clients: Client[] = [];
  readonly requests: OAuthRequest[] = [];
  /** Those of deleted organizations, until the cleanup. */
  readonly abandoned: Person[] = [];
  /** The situations that the rules have come across, for a run's goals. */
  readonly met = new Set<string>();
  private named = 0;

  constructor(private readonly clock: { time: number }) {}

  get now() {
    return this.clock.time;
  }

  get identities() {
    return this.accounts.flatMap(({ identities }) => identities);
  }

  /** The one that seals now. */
  get secret() {
    return this.settings.secrets[0];
  }

  canOpen(secret?: number) {
    return this.settings.secrets.includes(secret);
  }

  find(proof: Pick<Proof, "method" | "subject">) {
    return this.identities.find((identity) => keyOf(identity) === keyOf(proof));
  }

  newName(kind: string) {
    return `${kind} ${++this.named}`;
  }
}

export class Refusal extends Error {
  constructor(readonly codes: string[]) {
    super(codes.join(" or "));
  }
}

/** Several codes are for a case in which the manual does not say which it is. */
export function refuseIf(isSo: unknown, ...codes: string[]) {
  if (isSo) throw new Refusal(codes);
}

export const isLive = ({ endedWhen }: { endedWhen?: string }) => endedWhen === undefined;

/** The live ones of its directory. */
export const tokensOf = ({ directoryTokens }: Model, organization: Organization) =>
  directoryTokens.filter((one) => one.organization === organization && isLive(one));

/** The session that signing in or out in this browser ends. A view's cookie names its admin's. */
export function ownBehind(session: Session) {
  const { impersonator: own, impersonatorId } = session;
  if (!own) return session;
  return own.id === impersonatorId && !own.isRenewed ? own : undefined;
}

export function end(grants: { endedWhen?: string }[], when: string) {
  for (const grant of grants) grant.endedWhen ??= when;
}
