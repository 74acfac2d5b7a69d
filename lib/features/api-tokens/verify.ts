// Judges one use of a token.
import { judge, type Refusal } from "../../access/judge";
import { withUserFields } from "../../accounts/user-fields";
import { personOf, type User } from "../../accounts/users";
import type { Concerned } from "../../protocol/errors";
import { afterResponse } from "../../runtime/after-response";
import type { App } from "../../runtime/app";
import type { Organization } from "../../runtime/auth-config";
import { forgetIfOver } from "../../runtime/current-session";
import { recheckIfDue } from "../../runtime/recheck";
import { run } from "../../store/rows";
import type { Db } from "../../store/schema";
import { checkedOrganization } from "../organizations/checked";
import { heldRoles } from "../organizations/roles";
import { type FoundToken, findToken } from "./lookup";
import { ACCESS_TOKEN_PREFIX, TOKEN_PREFIX, type TokenClient, type TokenGrant } from "./records";
import { heldScopes } from "./scopes";

const USE_INTERVAL_MS = 60_000;
const TOKEN = new RegExp(`^(${TOKEN_PREFIX}|${ACCESS_TOKEN_PREFIX})[A-Za-z\\d]{1,100}$`);

/** Who is calling with a token. */
export interface TokenCaller {
  /** Its `roles` are only those that an admin has granted. */
  user: User;
  /** For an OAuth client this is its grant, whose `id` outlasts a refresh. */
  token: { id: string; name: string; scopes: string[] };
  /** Absent for a personal token. */
  client?: TokenClient;
  /** These three are absent unless the token was made for an organization. */
  organization?: Organization;
  role?: string;
  roles?: string[];
}

/** Whose token it is, where that is known, is for the trail alone. */
export interface RefusedToken extends Concerned {
  refusal: Refusal | "other_resource";
}

/** Asks the judge about what `find` brings, after any recheck at its provider that is overdue. */
export async function judgeToken(
  app: App,
  find: (db: Db) => Promise<FoundToken | undefined>,
): Promise<FoundToken | RefusedToken> {
  const db = await app.store.open();
  let found = await find(db);
  let verdict = found && judge(app, found.grant, found.holder, app.now());
  const identity = found?.holder.identities.find(({ id }) => id === found?.grant.identityId);
  const isWorthAsking = identity && !verdict?.isOver && !found?.holder.isDisabled;
  const overdue = isWorthAsking && recheckIfDue(app, identity, found?.holder.backings);
  if (overdue) {
    found = await overdue.then(() => find(db));
    verdict = found && judge(app, found.grant, found.holder, app.now());
  }
  if (!found || !verdict) return { refusal: "unbacked" };

  forgetIfOver(app, { userId: found.row.user_id, verdict });
  return verdict.refusal ? refused(found, verdict.refusal) : found;
}

function refused({ row, grant }: FoundToken, refusal: RefusedToken["refusal"]): RefusedToken {
  return { refusal, userId: row.user_id, organizationId: grant.organization?.id };
}

/** One query. `isMeantFor` is given the token's resource, which for a personal one is the whole app. */
export async function verifyToken(
  app: App,
  token: string,
  isMeantFor: (resource: string) => boolean,
): Promise<FoundToken | RefusedToken> {
  if (!TOKEN.test(token)) return { refusal: "unbacked" };
  const found = await judgeToken(app, (db) => findToken(app, db, token));
  if ("refusal" in found) return found;

  if (app.now() >= expiryOf(found)) return refused(found, "expired");
  if (!isMeantFor(found.access?.resource ?? app.settings.url))
    return refused(found, "other_resource");
  noteUse(app, found.grant);
  return found;
}

export function callerOf({ config }: App, { grant, holder, row, access }: FoundToken): TokenCaller {
  const person = { ...personOf(row.user_id, row), roles: holder.grantedRoles };
  const scopes = heldScopes(config, (access ?? grant).scopes);
  const user = withUserFields(person, (field) => row[`field_${field}`], config.userFields);
  const [{ id, name, organization, client }, { role, all_roles }] = [grant, row];
  const caller = { user, token: { id, name, scopes }, ...(client && { client }) };
  if (!organization || !role) return caller;
  const roles = heldRoles({ role, all_roles });
  const checked = checkedOrganization({ ...organization, role, all_roles }, user);
  return { ...caller, organization: checked, role, roles };
}

/** Infinity if the token never expires. */
export function expiryOf({ grant, access }: FoundToken): number {
  return Math.min(access?.expiresAt ?? Infinity, grant.expiresAt ?? Infinity);
}

/** Now and then, and after the response. It is an update, so it cannot bring a revoked token back. */
function noteUse(app: App, { id, lastUsedAt }: TokenGrant): void {
  const now = app.now();
  if (now - Math.max(lastUsedAt ?? 0, app.usesNoted.get(id) ?? 0) < USE_INTERVAL_MS) return;
  app.usesNoted.set(id, now);
  const text = "update foyer_api_tokens set last_used_at = ? where id = ?";
  afterResponse(app, "recording a token's use", () =>
    app.store.write((db) => run(db, text, [now, id])),
  );
}
