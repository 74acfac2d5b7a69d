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
import { checkedOrganization } from "../organizations/checked";
import { heldRoles } from "../organizations/roles";
import { type FoundToken, findToken } from "./lookup";
import { BASE_SCOPE, hashOf, type TokenGrant } from "./records";

const USE_INTERVAL_MS = 60_000;

/** Who is calling with a token. */
export interface TokenCaller {
  /** Its `roles` are only those that an admin has granted. */
  user: User;
  token: { id: string; name: string; scopes: string[] };
  /** These three are absent unless the token was made for an organization. */
  organization?: Organization;
  role?: string;
  roles?: string[];
}

/** Whose token it is, where that is known, is for the trail alone. */
export interface RefusedToken extends Concerned {
  refusal: Refusal;
}

/** One query. */
export async function verifyToken(app: App, token: string): Promise<TokenCaller | RefusedToken> {
  const [db, hash] = [await app.store.open(), hashOf(token)];
  let found = await findToken(app, db, hash);
  let verdict = found && judge(app, found.grant, found.holder, app.now());
  const identity = found?.holder.identities.find(({ id }) => id === found?.grant.identityId);
  const isWorthAsking = identity && !verdict?.isOver && !found?.holder.isDisabled;
  const overdue = isWorthAsking && recheckIfDue(app, identity, found?.holder.backings);
  if (overdue) {
    found = await overdue.then(() => findToken(app, db, hash));
    verdict = found && judge(app, found.grant, found.holder, app.now());
  }
  if (!found || !verdict) return { refusal: "unbacked" };

  forgetIfOver(app, { userId: found.row.user_id, verdict });
  const { refusal } = verdict;
  if (refusal)
    return { refusal, userId: found.row.user_id, organizationId: found.grant.organization?.id };
  noteUse(app, found.grant);
  return callerOf(app, found);
}

function callerOf({ config }: App, { grant, holder, row }: FoundToken): TokenCaller {
  const person = { ...personOf(row.user_id, row), roles: holder.grantedRoles };
  const scopes = grant.scopes.filter((scope) =>
    Object.hasOwn(config.apiTokens?.scopes ?? {}, scope),
  );
  const user = withUserFields(person, (field) => row[`field_${field}`], config.userFields);
  const [{ id, name, organization }, { role, all_roles }] = [grant, row];
  const caller = { user, token: { id, name, scopes: [BASE_SCOPE, ...scopes] } };
  if (!organization || !role) return caller;
  const roles = heldRoles({ role, all_roles });
  return { ...caller, organization: checkedOrganization(organization, user), role, roles };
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
