import type { Generated, Kysely } from "kysely";
import type {
  DirectoryErrorRow,
  DirectoryGroupRow,
  DirectoryPersonRow,
  DirectoryRow,
  DirectoryTokenRow,
} from "./directory-rows";
import type { OAuthClientRow, OAuthRequestRow, OAuthTokenRow } from "./oauth-rows";

// Times are milliseconds since 1970, flags are 0 or 1, and JSON is text: the same in both dialects.

export type Flag = 0 | 1;

export interface UserRow {
  id: string;
  /** Supplies the email, the picture and the default name. It also proves that an identity exists. */
  profile_identity_id: string;
  name: string | null;
  /** The name that the user typed, which wins over `name`. */
  custom_name: string | null;
  email: string | null;
  email_verified: Flag;
  picture: string | null;
  created_at: number;
  /** Those that an admin has granted. */
  foyer_roles: string;
  foyer_disabled_at: number | null;
  /** The name and the address that its rows in `foyer_search_words` were made from. */
  foyer_indexed_text?: string;
}

export interface IdentityRow {
  id: string;
  user_id: string;
  issuer: string;
  subject: string;
  /** The provider that last signed this identity in. Two providers can share an issuer. */
  provider: string;
  claims: string;
  additional_claims: string;
  verified_email: string | null;
  roles: string;
  created_at: number;
  last_used_at: number;
  /** When its provider was last asked whether the grant still holds, and when that ended. */
  foyer_recheck_began_at?: number | null;
  foyer_rechecked_at?: number | null;
  /** An address that a customer's provider calls verified, and is not believed about everywhere. */
  foyer_claimed_email?: string | null;
  /** When its provider said what `claims` and `roles` hold. */
  foyer_asserted_at?: number | null;
}

export type SecondFactor = "authenticator" | "recovery_code" | "passkey" | "provider";

export interface SessionRow {
  id: string;
  user_id: string;
  /** The identity that opened the session, until it is unlinked. */
  identity_id: string | null;
  provider: string;
  sid: string | null;
  sealed_id_token: string | null;
  user_agent: string;
  created_at: number;
  last_seen_at: number;
  expires_at: number;
  /** Set where it was not the identity's own method that proved who this is. */
  foyer_first_factor?: "password" | null;
  foyer_second_factor?: SecondFactor | null;
  /** The passkey that was its second factor, where that is known. */
  foyer_factor_identity_id?: string | null;
  /** The sealed key of an authenticator app that this browser is setting up. */
  foyer_enrolment?: string | null;
  /** These three are set if an admin views the app as the user: their id, their label, and their own session. */
  foyer_impersonator_id?: string | null;
  foyer_impersonator?: string | null;
  foyer_impersonator_session_id?: string | null;
  /** Where it was opened from. */
  foyer_client_address?: string | null;
  /** It is over once `foyer_generations` has a later one. */
  foyer_generation?: number;
}

/** A sign-in that waits for its second factor. */
export interface PendingSignInRow
  extends Pick<SessionRow, "id" | "user_id" | "identity_id" | "provider" | "sid" | "expires_at"> {
  sealed: string;
}

export interface AuthenticatorRow {
  user_id: string;
  /** The key. One that does not open accepts no code, and the second factor is still asked for. */
  sealed: string;
  /** The time step of the last code that was accepted. */
  last_step: number;
  created_at: number;
}

export interface PasswordRow {
  user_id: string;
  /** Changes with the password, and not when its hash is upgraded. */
  id: string;
  hash: string;
  /** Long enough only beside a second factor. */
  is_short: Flag;
  created_at: number;
}

export interface ProviderTokenRow {
  identity_id: string;
  sealed: string;
  offline: Flag;
  /** Until when one process has the sole right to refresh. */
  lease_until: number;
}

export interface ActivityRow {
  id: string;
  user_id: string;
  kind: string;
  provider: string | null;
  code: string | null;
  /** What followed from it. Both logs have the same column. */
  foyer_effects?: string | null;
  /** The label of the admin who was viewing the app as the user. */
  foyer_impersonator?: string | null;
  foyer_client_address?: string | null;
  user_agent: string;
  created_at: number;
}

/** An identity that was refused because `user_id` has its email address. */
export interface ConflictRow
  extends Pick<
    IdentityRow,
    "id" | "user_id" | "issuer" | "subject" | "provider" | "claims" | "created_at"
  > {
  email: string;
  code: string;
}

export interface AdminLogRow {
  id: string;
  action: string;
  /** Null for the command line or a job. */
  actor_id: string | null;
  /** `actor` and `subject` are the names that the two had at the time. */
  actor: string;
  user_id: string | null;
  subject: string;
  detail: string;
  effects?: string | null;
  created_at: number;
}

/** One mail with a code and a link. It outlives both, to count against the limits. */
export interface EmailCodeRow {
  id: string;
  email: string;
  /** This and the two hashes are keyed with the app's secret. */
  client: string;
  code_hash: string;
  link_hash: string;
  intent: string;
  /** The cookie of the browser that asked. Where it is null, that cookie holds `id`. */
  asker: string | null;
  /** What the code is derived from. Mails that share it have the same code. */
  seed: string | null;
  wrong_tries: number;
  /** The last wrong code, which costs no second try. */
  last_wrong_hash: string | null;
  spent: Flag;
  created_at: number;
}

export interface InvitationRow {
  email: string;
  roles: string;
  /** Null for the command line or a job. */
  sender_id: string | null;
  /** The sender must keep one of these roles, or the invitation ends. */
  sender_roles: string | null;
  created_at: number;
  expires_at: number;
}

export interface PasskeyRow {
  identity_id: string;
  credential_id: string;
  public_key: string;
  counter: number;
}

export interface OrganizationRow {
  id: string;
  slug: string;
  name: string;
  /** Whoever signs in with this provider joins. */
  provider: string | null;
  /** Whether they may register while registration is closed. */
  opens_registration?: Flag;
  /** The admin who tied it, and who must not get in by that. */
  tied_by?: string | null;
  requires_provider: Flag;
  requires_second_factor: Flag;
  /** Goes up with every change to the organization or its members. */
  revision: number;
  /** Which of its provider's or its directory's groups bring which role. */
  group_roles?: string;
  /** Set on a deleted one whose rows are still going. */
  deleted_at?: number | null;
  created_at: number;
}

export interface DomainRow {
  organization_id: string;
  /** In lower case and ASCII. */
  domain: string;
  /** What its TXT record has to say. */
  token: string;
  /** Null while it is only claimed. */
  verified_at: number | null;
  created_at: number;
}

/** A provider that an organization has set up for itself. */
export interface ConnectionRow {
  /** Sessions and identities have it as their provider. It is never used again. */
  id: string;
  organization_id: string;
  /** All that the judge needs of it, so that a check stays one query. */
  backing: string;
  settings: string;
  sealed_secret: string | null;
  /** Goes up when the settings or the secret change. */
  revision: number;
  /** How its last test went. */
  trial: string | null;
  /** The last warning about a certificate that its owners have had. */
  warning: string | null;
  /** When its certificates are next looked at. */
  review_at: number | null;
  /** Set from when it loses a domain until no identity has a verified address there. */
  narrowed_at: number | null;
  removed_at: number | null;
  created_at: number;
}

export interface RoleColumns {
  /** A rank above member, or else the first of the app's roles, or else "member". */
  role: string;
  /** A JSON list, which counts only while it starts with `role`. */
  all_roles?: string;
}

export interface MemberRow extends RoleColumns {
  organization_id: string;
  user_id: string;
  created_at: number;
}

/** A foreign key ends it when its sender stops being a member. */
export interface MemberInvitationRow extends RoleColumns {
  id: string;
  organization_id: string;
  email: string;
  sender_id: string;
  created_at: number;
  expires_at: number;
}

export interface OrganizationLogRow {
  id: string;
  organization_id: string;
  action: string;
  /** `actor` and `subject` are the names that the two had at the time. */
  actor: string;
  by_app_admin: Flag;
  /** The admin who was viewing the app as `actor`. */
  impersonator?: string | null;
  subject: string;
  detail: string;
  effects?: string | null;
  created_at: number;
}

export interface FormerMemberRow extends Pick<MemberRow, "organization_id" | "user_id"> {
  /** As opposed to having been removed. */
  has_left: Flag;
  /** An invitation from before this does not bring them back. */
  ended_at: number;
}

/** Foreign keys end it with its identity, and with its user's membership of its organization. */
export interface ApiTokenRow {
  id: string;
  hash: string;
  user_id: string;
  /** These three say how the session that made it was proven. */
  identity_id: string;
  second_factor: SecondFactor | null;
  factor_identity_id?: string | null;
  organization_id: string | null;
  name: string;
  scopes: string;
  created_at: number;
  expires_at: number | null;
  last_used_at: number | null;
  /** When a recheck last failed. The token does not work until its identity signs in again. */
  refused_at: number | null;
  /** As for a session. */
  generation?: number;
  /** These two make it an OAuth grant. Its `hash` is then that of the part that its refresh tokens share. */
  client?: string | null;
  resource?: string | null;
}

/** Something that an import has brought, whether or not it is still here. */
export interface ImportedRow {
  /** A hash of what it was at the source. */
  key: string;
  record_id: string;
  /** Tells it from a record of another source that has the same id. */
  fingerprint: string;
  run: string;
}

/** The columns that the developer has added to `users`. docs/extending.md shows how. */
// biome-ignore lint/suspicious/noEmptyInterface: a developer's code adds to it, which a type does not allow.
export interface UserFields {}

type WithDefaults<Row, Names> = {
  [Name in keyof Row]: Name extends Names ? Generated<Row[Name]> : Row[Name];
};

/** A key that signs JWTs for the app's other backends. Both of its halves are JWKs. */
export interface SigningKeyRow {
  id: string;
  public_key: string;
  sealed_key: string;
  /** The end of its turn, which begins when that of the key before it ends. */
  signs_until: number;
}

export interface Tables {
  users: WithDefaults<UserRow & UserFields, "foyer_roles" | keyof UserFields>;
  identities: IdentityRow;
  /** Kept so that an identity which its user has cut off is not linked back by its address. */
  unlinked_identities: Pick<IdentityRow, "user_id" | "issuer" | "subject">;
  sessions: SessionRow;
  provider_tokens: ProviderTokenRow;
  activity: ActivityRow;
  /** `foyer_use` says how a sign-in's proof was used, so that a double click can end the same way. */
  spent_values: { key: string; expires_at: number; foyer_use: string | null };
  provider_documents: { url: string; body: string; fetched_at: number; expires_at: number };
  migrations: { name: string };
  foyer_invitations: InvitationRow;
  foyer_conflicts: ConflictRow;
  foyer_releases: Pick<ConflictRow, "user_id" | "email" | "issuer" | "subject">;
  foyer_email_codes: EmailCodeRow;
  foyer_passkeys: PasskeyRow;
  foyer_passwords: PasswordRow;
  foyer_authenticators: AuthenticatorRow;
  foyer_recovery_codes: { user_id: string; hash: string };
  foyer_pending_sign_ins: PendingSignInRow;
  foyer_organizations: OrganizationRow;
  /** Those that an admin has tied to an organization. Its owner cannot undo that by deleting it. */
  foyer_customer_providers: { provider: string };
  foyer_members: MemberRow;
  /** Kept so that the organization's provider does not bring back someone who left or was removed. */
  foyer_former_members: FormerMemberRow;
  /** The same for the accounts and addresses of someone who was removed, and may return as another user. */
  foyer_removed_identities: { hash: string; organization_id: string; ended_at: number };
  foyer_member_invitations: MemberInvitationRow;
  foyer_organization_log: OrganizationLogRow;
  foyer_domains: DomainRow;
  foyer_connections: ConnectionRow;
  foyer_directories: DirectoryRow;
  foyer_directory_tokens: DirectoryTokenRow;
  foyer_directory_people: DirectoryPersonRow;
  foyer_directory_groups: DirectoryGroupRow;
  foyer_directory_memberships: { group_id: string; person_id: string };
  foyer_directory_errors: DirectoryErrorRow;
  foyer_api_tokens: ApiTokenRow;
  foyer_oauth_tokens: OAuthTokenRow;
  foyer_oauth_clients: OAuthClientRow;
  foyer_oauth_requests: OAuthRequestRow;
  foyer_signing_keys: SigningKeyRow;
  foyer_former_providers: { user_id: string; provider: string };
  foyer_search_words: { user_id: string; word: string };
  foyer_imported: ImportedRow;
  foyer_expected_providers: { identity_id: string; provider: string };
  foyer_rate_limits: { key: string; count: number; expires_at: number };
  foyer_admin_log: AdminLogRow;
  /** How often everyone has been signed out. With no row, that is never. */
  foyer_generations: { kind: "session" | "token"; generation: number };
  foyer_daily_counts: Record<"day" | "slot" | "sign_ins" | "registrations" | "refusals", number>;
}

/** The database, or a transaction on it. */
export type Db = Kysely<Tables>;

export type DialectName = "sqlite" | "postgres";

export interface Migration {
  (db: Db, dialect: DialectName): Promise<void>;
  /** Set it if code from before this migration must not start, as when it drops a column. */
  stopsOlderCode?: boolean;
}
