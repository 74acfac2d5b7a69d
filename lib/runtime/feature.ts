import type { Grant, Holder, Refusal, Rules } from "../access/judge";
import type { Voucher } from "../access/vouching";
import type { Identity } from "../accounts/identities";
import type { Account, AccountChange, Locking } from "../changes/account";
import type { Event, EventTable, Saving } from "../changes/event";
import type { Environment } from "../config/environment";
import type { Settings } from "../config/settings";
import type { SignInMethod } from "../methods/method";
import type { JsonObject } from "../protocol/json";
import type { ProviderWatch } from "../protocol/watch/provider-watch";
import type { Proven } from "../sign-in/identify";
import type { Pruner } from "../store/prune";
import type { Db } from "../store/schema";
import type { App } from "./app";
import type { AuthConfig } from "./auth-config";
import type { Connections } from "./connections";

export interface MethodParts {
  env: Environment;
  config: AuthConfig;
  settings: Pick<Settings, "origin" | "passkeys" | "passwords">;
  watchOf(id: string): ProviderWatch;
}

/** Someone who has proven an identity that is no user's yet. */
export interface Newcomer extends Pick<Identity, "issuer" | "subject"> {
  voucher: Voucher;
  /** The address that their method calls verified, however far that is believed. */
  email?: string;
}

/** An account that has no verified hold on a newcomer's address, and is theirs all the same. */
export interface Awaiting {
  identity: Identity;
  /** Nothing else can sign in to it, so proving the address is enough. Otherwise they have to link. */
  mayJoin: boolean;
}

/** What a provider has just said of someone, at a sign-in or a recheck. */
export interface Assertion {
  userId: string;
  methodId: string;
  /** The address that a sign-in has verified. */
  email?: string;
  additionalClaims: JsonObject;
}

/** An account has an address that it has never proven, and a password to show whose account it is. */
export interface Claim {
  /** Throws unless this is that password. `client` is whom a wrong guess counts against. */
  prove(typed: string, client: string): Promise<Pick<Proven, "joinsUser" | "passwordId">>;
}

/**
 * The questions that the core asks of every feature. Each answers those that concern it, also while
 * it is off, since its rows are still there. Nothing that an answer imports may load a handler.
 */
export interface Feature {
  /** Its folder in lib/features. */
  name: string;
  /** The features whose code it may import. */
  buildsOn?: string[];

  /** Its way to sign in, if that is on. `earlier` are those of the features before it in the list. */
  method?(parts: MethodParts, earlier: SignInMethod[]): SignInMethod | undefined;
  /** Who may not use that method. What it has opened is held to this also while it is off. */
  methodRules?: { issuer: string } & Pick<SignInMethod, "restriction">;

  /** The providers that organizations set up for themselves, if that is on. */
  connections?(settings: Settings): Connections | undefined;
  /** If a customer runs this provider: the organizations that it serves. */
  servedBy?(db: Db, provider: string): Promise<string[] | undefined>;
  /** Asked only while registration is closed. */
  mayRegister?(app: App, db: Db, newcomer: Newcomer): Promise<boolean>;
  /** Asked only if the newcomer's method is authoritative for their address. `holders` have verified that too. */
  awaiting?(
    app: App,
    db: Db,
    newcomer: Required<Newcomer>,
    holders: Identity[],
  ): Promise<Awaiting | undefined>;
  /** Asked before an emailed code signs in. */
  claimTo?(app: App, email: string): Promise<Claim | undefined>;
  /** Whether a credential of its own that this sign-in has used is no longer its user's. */
  isProofStale?(db: Db, proven: Proven, userId?: string): Promise<boolean>;
  /** It runs after the commit, and cannot fail the sign-in. */
  afterSignIn?(app: App, assertion: Assertion): Promise<void>;
  /** The same for a recheck that has brought new claims. */
  afterRecheck?(app: App, assertion: Assertion): Promise<void>;

  /** Part of the judge, and so pure. */
  refuseGrant?(rules: Rules, grant: Grant, holder: Holder): Refusal | undefined;
  /** Whether this identity could not sign in, although its method works and allows it. */
  isUnusable?(app: App, account: Account, identity: Identity): boolean;
  /** The identities behind its grants, which have to stay recheckable after a sign-out. */
  identitiesInUse?(db: Db, userId: string): Promise<string[]>;

  /** Its part of an account. That has the parts of the core and of the earlier features by now. */
  loadAccount?(app: App, db: Db, account: Account, locking: Locking): Promise<Partial<Account>>;
  /** Adds what follows from the difference that a change has made. It is pure, and asked until nothing is added. */
  reconcile?(change: AccountChange): void;
  /** An address is about to give way to `heir`, which takes over what has rested on it. It is pure. */
  handOver?(change: AccountChange, old: Identity, heir: Identity): void;
  /** Writes an event to a log of its own. */
  log?(event: Event, saving: Saving): Promise<void>;

  /** Its part of "Download my data". */
  exportData?(app: App, db: Db, account: Account): Promise<object>;
  /** For its rows that are no longer needed. */
  pruners?(now: number): Pruner[];
  /** Some users whose account may be out of date because a setting has changed, and not the account itself. */
  usersToReconcile?(app: App, db: Db): Promise<string[]>;
  /** Its part of the cleanup that needs more than one transaction, or calls out. */
  tend?(app: App): Promise<void>;
}

/** The static list, which lib/features/index.ts has. */
export interface Features {
  features: Feature[];
  events: EventTable;
}
