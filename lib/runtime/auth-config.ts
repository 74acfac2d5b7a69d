import { checkUserFields, type UserFieldList } from "../accounts/user-fields";
import type { User } from "../accounts/users";
import type { Log } from "../config/log";
import { type Settings, SettingsError } from "../config/settings";
import type { Email } from "../mail/own-email";
import type { MessagesByLocale } from "../messages/languages";
import { messageProblems } from "../messages/problems";
import type { EmailConfig } from "../methods/email";
import type { Profile } from "../protocol/claims";
import type { Fetch } from "../protocol/http";
import type { JwtAdapter } from "../protocol/jwt/adapter";
import type { ProviderDefinition } from "../protocol/provider";
import { DEFAULT_AFTER_SIGN_IN, returnPathIn } from "../session/return-to";
import type { Db, Migration } from "../store/schema";

type Awaitable<T> = T | Promise<T>;

/** An identity that a sign-in method has just proven. */
export interface VerifiedIdentity extends Profile {
  provider: string;
  issuer: string;
}

/** @deprecated Use `VerifiedIdentity`. */
export type Arrival = VerifiedIdentity;

export interface SignInEvent extends VerifiedIdentity {
  userId: string;
  action: "register" | "sign_in" | "link";
  /** Nobody is signing in: the provider has been asked again about a session in use. */
  isRecheck?: true;
}

export interface IdentityEvent {
  userId: string;
  provider: string;
  subject: string;
}

/** What a hook is handed, since auth.config.ts cannot import these from lib/auth. */
export interface HookTools {
  db: Db;
  sendEmail(email: Email): Promise<void>;
}

/** No hook runs inside a transaction, so each is free to query, write and call other services. */
export type Hook<Event, Result = void> = (event: Event, tools: HookTools) => Awaitable<Result>;

/** These run afterwards. If one throws, that is logged and nothing is undone. */
export interface Events {
  /** Once for each new user, whose row exists by now. */
  onRegister: VerifiedIdentity & IdentityEvent;
  onLink: IdentityEvent;
  onUnlink: IdentityEvent;
  /** For each session that is signed out, revoked or replaced. Not at expiry or deletion. */
  onSignOut: { userId: string; provider: string };
  onDelete: { userId: string };
}

export type Listeners = { [Name in keyof Events]?: Hook<Events[Name]> };

export interface Hooks extends Listeners {
  // These two run before anything is written. Return true or an object, or the sign-in is refused.

  /** `userId` is the id that the new user will have. */
  beforeRegister?: Hook<VerifiedIdentity & { userId: string }, boolean | { name: string }>;
  /** For every identity that is about to be used: at registration, sign-in and linking. */
  beforeSignIn?: Hook<SignInEvent, boolean | { roles: string[] }>;

  /** Runs while the user's rows are still there. Return true, or the account is not deleted. */
  beforeDelete?: Hook<{ userId: string; by: "user" | "admin" }, boolean>;

  /** What it returns joins "Download my data" as `app`. If it throws, the download fails. */
  exportData?: Hook<{ userId: string }, unknown>;
}

/** The shape of auth.config.ts. */
export interface AuthConfig {
  /** By id. Variables such as AUTH_<ID>_SECRET apply to these too, and win over code. */
  providers?: Record<string, ProviderDefinition>;
  /** The emailed code. `send` turns it on, as AUTH_EMAIL_SERVER does. Variables win over code. */
  email?: EmailConfig;
  /** If set, only verified addresses at exactly these domains get in. */
  allowedEmailDomains?: string[];
  /** Runs at every sign-in. `groups` is the claim of that name, as a list. */
  roles?: Hook<VerifiedIdentity & { groups: string[] }, string[]>;
  hooks?: Hooks;
  paths?: {
    /** Where a sign-in ends if it names no `returnTo`. Without the base path. */
    afterSignIn?: string;
  };
  /** Until `isDone`, every page that needs a session leads to `path`, with a `returnTo`. */
  onboarding?: { path: string; isDone(user: User): boolean };
  /** Yours, from db/. Each runs once, in this order, after Foyer's. */
  migrations?: Record<string, Migration>;
  /** Columns of yours in `users`, to put on the user. Only a "browser" field is ever sent there. */
  userFields?: UserFieldList;
  /** Your rewordings and further languages, by locale. docs/languages.md shows both. */
  messages?: MessagesByLocale;
  /** Picks one of AUTH_LOCALES for a request. With no answer, its cookie or its browser decides. */
  locale?(request: {
    headers: Headers;
    getUser(): Promise<User | null>;
  }): Awaitable<string | null | undefined>;
  /** Carries every call to a provider. */
  fetch?: Fetch;
  jwt?: JwtAdapter;
  /** The wait before fetching metadata again, after this many failures in a row. */
  retryDelaySeconds?(failures: number): number;
  log?: Log;
}

export function afterSignInOf({ paths }: AuthConfig, { origin }: Pick<Settings, "origin">): string {
  const given = paths?.afterSignIn ?? DEFAULT_AFTER_SIGN_IN;
  const path = given.startsWith("/") && returnPathIn(given, { origin, basePath: "" });
  if (path) return path;
  throw new SettingsError([
    'paths.afterSignIn in auth.config.ts must be a page of this app other than the login page, such as "/dashboard"',
  ]);
}

/** Throws a SettingsError for what the app cannot start with. */
export function checkAuthConfig(config: AuthConfig, locales: string[]): void {
  checkUserFields(config.userFields);
  const site = { origin: "http://localhost", basePath: "" };
  afterSignInOf(config, site);
  const problems = messageProblems(locales, config.messages);
  const path = config.onboarding?.path;
  if (
    config.onboarding &&
    !(path && /^\/[^?#]*[^?#/]$/.test(path) && returnPathIn(path, site) === path)
  )
    problems.push(
      'onboarding.path in auth.config.ts must be the path of a page of yours, such as "/welcome"',
    );
  if (problems.length > 0) throw new SettingsError(problems);
}
