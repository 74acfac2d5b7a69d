// The judge's query for a session. It reads other folders' tables, so that a check is one query.
import type { Backings } from "../accounts/connections";
import { withUserFields } from "../accounts/user-fields";
import { type Impersonator, type LinkedIdentity, personOf, type User } from "../accounts/users";
import type { App } from "../runtime/app";
import {
  findSessionRow,
  IS_OF_THIS_GENERATION,
  type SessionGrant,
  sessionGrantOf,
} from "../session/records";
import { BATCH_SIZE } from "../store/limits";
import { run } from "../store/rows";
import type { Db, IdentityRow, SecondFactor, SessionRow, UserRow } from "../store/schema";
import {
  type HeldIdentity,
  type Holder,
  judge,
  linkedProvider,
  type Proof,
  type Verdict,
} from "./judge";

export interface Session {
  id: string;
  user: User;
  identities: LinkedIdentity[];
  provider: string;
  signedInAt: number;
  /** "password" if that took the place of an emailed code. */
  firstFactor?: "password";
  secondFactor?: SecondFactor;
  /** Its user has to set up a second factor, and until then counts as signed out everywhere else. */
  mustEnrol?: true;
  /** Set if an admin is viewing the app as `user`. Then `provider` and `secondFactor` are the admin's own. */
  impersonator?: Impersonator;
  /** Where this request has come from, if AUTH_TRUSTED_PROXIES makes that known. */
  clientAddress?: string;
}

export interface JudgedSession {
  userId: string;
  grant: SessionGrant;
  identities: CheckedHolder["identities"];
  backings?: Backings;
  verdict: Verdict;
  /** Absent if it is over. */
  session?: Session;
  /** For an impersonation: the admin's own. */
  admin?: JudgedSession;
}

/** One of a user's identities, with the user beside it. Both of the judge's queries give such rows. */
export type HolderRow = Omit<UserRow, "id" | "profile_identity_id" | "created_at"> &
  Pick<IdentityRow, "user_id" | "issuer" | "claims" | "roles" | "foyer_rechecked_at"> & {
    linked_id: string;
    linked_provider: string;
    signed_in_at: number;
    enrolled_at: number | null;
    former_providers?: string | null;
    backing?: string | null;
    [field: `field_${string}`]: unknown;
  };

export interface CheckedHolder extends Holder {
  identities: (HeldIdentity & { recheckedAt: number | null })[];
}

type Row = HolderRow &
  Omit<SessionRow, "id" | "sid" | "sealed_id_token" | "user_agent"> & { linked_at: number };

/** From `users as u` and `identities as i`. */
export const HOLDER_COLUMNS = `u.name, u.custom_name, u.email, u.email_verified, u.picture,
  u.foyer_roles, u.foyer_disabled_at, i.id as linked_id, i.provider as linked_provider, i.issuer,
  i.claims, i.roles, i.last_used_at as signed_in_at, i.foyer_rechecked_at`;
export const ENROLLED_AT =
  "(select a.created_at from foyer_authenticators as a where a.user_id = u.id)";
export const FORMER_PROVIDERS =
  "(select string_agg(f.provider, ',') from foyer_former_providers as f where f.user_id = u.id)";

const BACKING = `case when i.issuer like 'sso:%'
  then (select c.backing from foyer_connections as c where c.id = i.provider) end`;

/** The app's own columns of `users`, whose names were checked at start, and what connections need. */
export function furtherColumns({ config, connections }: App): string {
  const fields = Object.keys(config.userFields ?? {}).map(
    (name) => `, u."${name}" as "field_${name}"`,
  );
  return fields.join("") + (connections ? `, ${BACKING} as backing` : "");
}

const lookups = new WeakMap<App, string>();

/** It reads nothing that this app's rules cannot turn on. */
function lookupFor(app: App): string {
  const known = lookups.get(app);
  if (known) return known;
  const hasBans = [...app.providers.values()].some(
    ({ allows }) => !allows.email || !allows.passkey,
  );
  const enrolledAt = app.settings.twoFactor
    ? ENROLLED_AT
    : `case when s.foyer_second_factor is not null then ${ENROLLED_AT} end`;
  const text = `select s.user_id, s.identity_id, s.provider, s.created_at, s.last_seen_at, s.expires_at,
    s.foyer_first_factor, s.foyer_second_factor, s.foyer_factor_identity_id, s.foyer_impersonator_session_id,
    ${HOLDER_COLUMNS}, i.created_at as linked_at, ${enrolledAt} as enrolled_at
    ${hasBans ? `, ${FORMER_PROVIDERS} as former_providers` : ""} ${furtherColumns(app)}
    from sessions as s join users as u on u.id = s.user_id join identities as i on i.user_id = s.user_id
    where s.id = ? and ${IS_OF_THIS_GENERATION}`;
  lookups.set(app, text);
  return text;
}

export function holderOf(row: HolderRow, rows: HolderRow[]): CheckedHolder {
  const identities = rows.map((one) => ({
    id: one.linked_id,
    issuer: one.issuer,
    provider: one.linked_provider,
    claims: JSON.parse(one.claims),
    roles: JSON.parse(one.roles),
    lastUsedAt: one.signed_in_at,
    recheckedAt: one.foyer_rechecked_at ?? null,
  }));
  const backings: Backings = {};
  for (const { linked_provider, backing } of rows)
    if (backing) backings[linked_provider] = JSON.parse(backing);
  return {
    identities,
    backings,
    formerProviders: row.former_providers?.split(",") ?? [],
    isDisabled: row.foyer_disabled_at !== null,
    grantedRoles: JSON.parse(row.foyer_roles),
    enrolledAt: row.enrolled_at ?? undefined,
  };
}

/** The one query that a protected request makes. An impersonation takes two more. */
export async function judgeSession(
  app: App,
  db: Db,
  id: string,
): Promise<JudgedSession | undefined> {
  const { rows } = await run<Row>(db, lookupFor(app), [id]);
  const [row] = rows.sort((a, b) => a.linked_at - b.linked_at);
  if (!row) return undefined;
  const holder = holderOf(row, rows);
  const { identities, backings } = holder;
  const adminSessionId = row.foyer_impersonator_session_id;
  const admin = adminSessionId ? await judgeSession(app, db, adminSessionId) : undefined;
  const whole = (admin && (await findSessionRow(db, id))) ?? row;
  const grant = sessionGrantOf(id, whole, app.settings.sessionIdleMs);
  grant.adminVerdict = admin?.verdict;
  const verdict = judge(app, grant, holder, app.now());
  const session = verdict.isOver ? undefined : sessionOf(app, row, grant, identities, verdict);
  return { userId: row.user_id, grant, identities, backings, verdict, session, admin };
}

/** Gives an impersonation what the judge needs besides its user's account. */
export async function withAdminVerdict(
  app: App,
  db: Db,
  grant: SessionGrant,
): Promise<SessionGrant> {
  if (!grant.impersonator) return grant;
  const admin = await judgeSession(app, db, grant.impersonator.sessionId);
  return { ...grant, adminVerdict: admin?.verdict };
}

function sessionOf(
  { config }: App,
  row: Row,
  grant: SessionGrant,
  identities: HeldIdentity[],
  { roles, proof, refusal }: Verdict,
): Session {
  const viewed = grant.impersonator && {
    impersonator: { id: grant.impersonator.id, label: grant.impersonator.label },
  };
  const user = { ...personOf(row.user_id, row), roles, ...viewed };
  return {
    ...viewed,
    id: grant.id,
    user: withUserFields(user, (name) => row[`field_${name}`], config.userFields),
    identities: identities.map(({ provider, claims }) => ({
      provider,
      subject: claims.sub,
      claims,
    })),
    provider: grant.provider,
    signedInAt: grant.createdAt,
    firstFactor: grant.firstFactor ?? undefined,
    secondFactor: proof.secondFactor,
    mustEnrol: refusal === "second_factor_required" || undefined,
  };
}

/** Undefined unless the judge lets it go on. The caller has to look at `mustEnrol`. */
export async function findSession(app: App, db: Db, id: string): Promise<Session | undefined> {
  return (await judgeSession(app, db, id))?.session;
}

export function proofOf({ provider, identities, secondFactor, impersonator }: Session): Proof {
  return {
    provider: impersonator ? undefined : linkedProvider(provider, identities),
    secondFactor,
  };
}

/** Some of the users who have an authenticator app, and a session that was never asked for its code. */
export async function usersWhoSkipped(db: Db): Promise<string[]> {
  const text = `select a.user_id from foyer_authenticators as a where exists (
    select 1 from sessions as s where s.user_id = a.user_id and s.foyer_second_factor is null
    and s.foyer_impersonator_id is null and ${IS_OF_THIS_GENERATION}) limit ?`;
  return (await run<{ user_id: string }>(db, text, [BATCH_SIZE])).rows.map((row) => row.user_id);
}
