import { checkUserFields, type UserFieldList } from "../accounts/user-fields";
import type { User } from "../accounts/users";
import type { TrailEntry } from "../changes/trail";
import type { Log } from "../config/log";
import { type Settings, SettingsError } from "../config/settings";
import type { EmailConfig } from "../mail/options";
import type { Email } from "../mail/own-email";
import type { MessagesByLocale } from "../messages/languages";
import type { Profile } from "../protocol/claims";
import type { Fetch } from "../protocol/http";
import type { JwtAdapter } from "../protocol/jwt/adapter";
import type { ProviderDefinition } from "../protocol/provider";
import { DEFAULT_AFTER_SIGN_IN, returnPathIn } from "../session/return-to";
import type { Db, Migration } from "../store/schema";
import { type OAuthServerOptions, oauthServerProblems } from "./oauth-options";
import { type OrganizationOptions, organizationProblems } from "./organization-options";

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

export interface Organization {
  id: string;
  /** Its name in URLs. It can change, so refer to an organization by `id`. */
  slug: string;
  name: string;
}

export interface MemberEvent {
  organization: Organization;
  userId: string;
}

export interface JoinEvent extends MemberEvent {
  role: string;
  /** Their rank, and then the app's roles. */
  roles: string[];
  by: "creation" | "invitation" | "provider" | "admin";
}

export interface InviteEvent extends Pick<JoinEvent, "organization" | "role" | "roles"> {
  senderId: string;
  email: string;
  members: number;
  /** The open ones to other addresses, so that one which is sent again does not count twice. */
  invitations: number;
  /** This address has an open invitation already. */
  isRenewal: boolean;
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
  onCreateOrganization: MemberEvent;
  onJoin: JoinEvent;
  /** When a member leaves, is removed or is deleted. Not when the organization itself goes. */
  onLeave: MemberEvent;
  onDeleteOrganization: { organization: Organization };
  /** For each event and each refused attempt. It runs after the response. */
  onEvent: TrailEntry;
}

export type Listeners = { [Name in keyof Events]?: Hook<Events[Name]> };

/** These run first. Return true, or the change is refused. */
export interface Proposals {
  /** Runs while the user's rows are still there. */
  beforeDelete: { userId: string; by: "user" | "admin" };
  beforeCreateOrganization: MemberEvent;
  /** `members` counts those there are now. If that changes before the join, the hook is asked again. */
  beforeJoin: JoinEvent & { members: number };
  /** If the organization changes before the invitation is made, the hook is asked again. */
  beforeInvite: InviteEvent;
  beforeDeleteOrganization: { organization: Organization };
  /** Before an owner is offered single sign-on or a directory, and before each step that sets one up. */
  beforeSetUpSso: { organization: Organization; feature: "sso" | "scim" };
  /** Before any email with a code, whether or not the address has an account. */
  beforeSendCode: { email: string };
}

export type Vetoes = { [Name in keyof Proposals]?: Hook<Proposals[Name], boolean> };

export interface Hooks extends Listeners, Vetoes {
  // These two run before anything is written. Return true or an object, or the sign-in is refused.

  /** `userId` is the id that the new user will have. */
  beforeRegister?: Hook<VerifiedIdentity & { userId: string }, boolean | { name: string }>;
  /** For every identity that is about to be used: at registration, sign-in and linking. */
  beforeSignIn?: Hook<SignInEvent, boolean | { roles: string[] }>;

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
  /** Runs at every sign-in, except by a customer's connection. `groups` is the claim of that name, as a list. */
  roles?: Hook<VerifiedIdentity & { groups: string[] }, string[]>;
  hooks?: Hooks;
  paths?: {
    /** Where a sign-in ends if it names no `returnTo`. Without the base path. */
    afterSignIn?: string;
  };
  /** Until `isDone`, every page that needs a session leads to `path`, with a `returnTo`. */
  onboarding?: { path: string; isDone(user: User): boolean };
  /** These apply with AUTH_ORGANIZATIONS=true. */
  organizations?: OrganizationOptions;
  /** These apply with AUTH_API_TOKENS=true. */
  apiTokens?: {
    /** Each name has the description that a user reads when choosing it. */
    scopes?: Record<string, string>;
    /** A scope, and the narrower ones that come with it. */
    implies?: Record<string, string[]>;
    /** The sites whose scripts may call a token's routes, such as "https://example.com", or "*". */
    origins?: string[];
  };
  /** These apply with AUTH_OAUTH_SERVER=true. */
  oauthServer?: OAuthServerOptions;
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

/** Throws a SettingsError for what the app cannot start with. The caller checks the messages, since that loads the catalogues. */
export function checkAuthConfig(config: AuthConfig, messageProblems: string[]): void {
  checkUserFields(config.userFields);
  const site = { origin: "http://localhost", basePath: "" };
  afterSignInOf(config, site);
  const problems = [
    ...messageProblems,
    ...providerProblems(config),
    ...listProblems(config),
    ...organizationProblems(config.organizations),
    ...oauthServerProblems(config.oauthServer),
  ];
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

/** A provider with wrong options only disables itself. These entries are no providers at all. */
function providerProblems({ providers = {} }: AuthConfig): string[] {
  return Object.entries(providers)
    .filter(([, definition]) => typeof definition?.create !== "function")
    .map(
      ([id]) => `providers.${id} in auth.config.ts must be a call, such as github() or oidc({ … })`,
    );
}

function listProblems({ organizations, apiTokens }: AuthConfig): string[] {
  const isName = (name: string): boolean => /^[a-z\d][\w:.-]{0,63}$/i.test(name);
  const isOrigin = (text: string): boolean => text === "*" || URL.parse(text)?.origin === text;
  const isScope = (name: string): boolean => Object.hasOwn(apiTokens?.scopes ?? {}, name);
  const NAME = "letters, digits and the marks _ : . -";
  const lists = [
    ["organizations.roles", organizations?.roles, isName, NAME],
    ["organizations.permissions", Object.keys(organizations?.permissions ?? {}), isName, NAME],
    ["organizations.events", Object.keys(organizations?.events ?? {}), isName, NAME],
    ["apiTokens.scopes", Object.keys(apiTokens?.scopes ?? {}), isName, NAME],
    [
      "apiTokens.implies",
      Object.entries(apiTokens?.implies ?? {}).flat(2),
      isScope,
      "the names in apiTokens.scopes",
    ],
    ["apiTokens.origins", apiTokens?.origins, isOrigin, "a scheme and a host, with no final slash"],
  ] as const;
  return lists.flatMap(([option, values = [], isValid, shape]) =>
    values
      .filter((value) => !isValid(value))
      .map(
        (value) =>
          `${option} in auth.config.ts has ${JSON.stringify(value)}, but takes only ${shape}`,
      ),
  );
}
