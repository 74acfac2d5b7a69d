import { setTimeout as sleep } from "node:timers/promises";
import { findUser, userLock } from "../../accounts/users";
import { AuthError } from "../../protocol/errors";
import type { JoinEvent } from "../../runtime/auth-config";
import { announce, requireConsent } from "../../runtime/events";
import { deleteRows, findRow, findRows, insertRow } from "../../store/rows";
import type { Db, MemberRow } from "../../store/schema";
import { type Agent, beginChange, type Change } from "./change";
import { labelOfUser } from "./log";
import {
  countMembers,
  MAX_ORGANIZATIONS_PER_USER,
  organizationOf,
  unknownOrganization,
} from "./records";
import { forgetRemoval } from "./removed-identities";

/** In each round at least one of those who race gets in. */
const MAX_ROUNDS = 50;
const MAX_PAUSE_MS = 50;
const LOGGED = { invitation: "joined", provider: "joined_by_provider", admin: "added" } as const;

interface Joining extends Pick<JoinEvent, "userId" | "role"> {
  by: keyof typeof LOGGED;
  /** Runs under the lock, and throws unless what lets the user in still holds. */
  spend?(change: Change): Promise<void>;
}

/**
 * Resolves to false if the user is a member already. No hook runs in a transaction, so `beforeJoin`
 * is asked again whenever the organization has changed since its answer.
 */
export async function join(agent: Agent, id: string, joining: Joining): Promise<boolean> {
  const [{ app }, { userId, role, by, spend }] = [agent, joining];
  const key = { organization_id: id, user_id: userId };
  const hasHook = app.config.hooks?.beforeJoin !== undefined;

  for (let round = 0; round < MAX_ROUNDS; round++) {
    const store = await app.store.open();
    const seen = await findRow(store, "foyer_organizations", { id });
    if (!seen) throw unknownOrganization(id);
    const event = { organization: organizationOf(seen), userId, role, by };
    if (hasHook) {
      const members = await countMembers(store, id);
      if (await findRow(store, "foyer_members", key)) return false;
      await requireConsent(app, "beforeJoin", { ...event, members }, "join_refused");
    }

    const outcome = await agent
      .transaction([userLock(userId)], async (db) => {
        const change = await beginChange(agent, db, id);
        if (await findRow(db, "foyer_members", key)) return false;
        // Thrown, so that this round's own revision is undone and outdates nobody else.
        if (hasHook && change.organization.revision !== seen.revision + 1) throw new Outdated();
        await spend?.(change);
        await insertMember(db, { ...key, role, created_at: app.now() });
        await change.log(LOGGED[by], await labelOfUser(db, userId), role);
        return true;
      })
      .catch((error: unknown) => (error instanceof Outdated ? error : Promise.reject(error)));
    if (outcome === true) await announce(app, "onJoin", event);
    if (typeof outcome === "boolean") return outcome;
    await sleep(Math.random() * MAX_PAUSE_MS);
  }
  throw new AuthError("internal_error", "the organization kept changing during the join");
}

class Outdated extends Error {}

/** Call it under the user's lock. */
export async function insertMember(db: Db, member: MemberRow): Promise<void> {
  const { organization_id, user_id } = member;
  const user = await findUser(db, user_id);
  if (!user) throw new AuthError("user_unknown");
  if (user.foyer_disabled_at) throw new AuthError("account_disabled", "that user is disabled");
  if ((await findRows(db, "foyer_members", { user_id })).length >= MAX_ORGANIZATIONS_PER_USER)
    throw new AuthError(
      "too_many_organizations",
      `a user can be in ${MAX_ORGANIZATIONS_PER_USER} organizations`,
    );
  await insertRow(db, "foyer_members", member);
  await deleteRows(db, "foyer_former_members", { organization_id, user_id });
  await forgetRemoval(db, member);
  // Or one of these would bring them back after a removal.
  const addresses = db
    .selectFrom("identities")
    .select("verified_email")
    .where("user_id", "=", user_id);
  await db
    .deleteFrom("foyer_member_invitations")
    .where("organization_id", "=", organization_id)
    .where("email", "in", addresses.$narrowType<{ verified_email: string }>())
    .execute();
}
