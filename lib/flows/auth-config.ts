import type { Log } from "../config/log";
import type { Profile } from "../protocol/claims";
import type { Fetch } from "../protocol/http";
import type { JwtAdapter } from "../protocol/jwt/adapter";
import type { ProviderDefinition } from "../protocol/provider";

type Awaitable<T> = T | Promise<T>;

/** An identity that a provider has just proven. */
export interface Arrival extends Profile {
  provider: string;
  issuer: string;
}

export interface IdentityEvent {
  userId: string;
  provider: string;
  subject: string;
}

export interface Hooks {
  // These run before anything is written. Return true or an object, or the sign-in is refused.

  /** `userId` is the id that the new user will have. */
  beforeRegister?(arrival: Arrival & { userId: string }): Awaitable<boolean | { name: string }>;
  /** For every identity that is about to be used: at registration, sign-in and linking. */
  beforeSignIn?(
    arrival: Arrival & { userId: string; action: "register" | "sign_in" | "link" },
  ): Awaitable<boolean | { roles: string[] }>;

  // These run afterwards. If one throws, that is logged and nothing is undone.

  onLink?(event: IdentityEvent): Awaitable<void>;
  onUnlink?(event: IdentityEvent): Awaitable<void>;
  /** For each session that is signed out, revoked or replaced. Not at expiry or deletion. */
  onSignOut?(event: { userId: string; provider: string }): Awaitable<void>;
  onDelete?(event: { userId: string }): Awaitable<void>;
}

/** The shape of auth.config.ts. */
export interface AuthConfig {
  /** By id. Variables such as AUTH_<ID>_SECRET apply to these too, and win over code. */
  providers?: Record<string, ProviderDefinition>;
  /** If set, only verified addresses at exactly these domains get in. */
  allowedEmailDomains?: string[];
  /** Runs at every sign-in. `groups` is the claim of that name, as a list. */
  roles?(arrival: Arrival & { groups: string[] }): Awaitable<string[]>;
  hooks?: Hooks;
  /** Carries every call to a provider. */
  fetch?: Fetch;
  jwt?: JwtAdapter;
  /** The wait before fetching metadata again, after this many failures in a row. */
  retryDelaySeconds?(failures: number): number;
  log?: Log;
}
