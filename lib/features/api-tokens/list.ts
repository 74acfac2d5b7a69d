// The personal tokens and connected apps of many users, a page at a time.
import { type Person, personOf } from "../../accounts/users";
import type { App } from "../../runtime/app";
import { currentGeneration } from "../../session/generations";
import { type Page, pageOf } from "../../store/paging";
import { findTokens } from "./lookup";
import { type ApiToken, viewOfToken } from "./records";

export interface ListedToken extends ApiToken {
  user: Person;
  /** Its user's, in the organization that it is for. */
  role?: string;
}

export interface TokenFilter {
  organizationId?: string;
  userIds?: string[];
  after?: string;
}

/**
 * Those that work or may work again, the newest first. The judge has the last word, so a page may be
 * short, or even empty, and still have a `next`.
 */
export async function pageOfTokens(
  app: App,
  { organizationId, userIds, after }: TokenFilter,
): Promise<Page<ListedToken>> {
  if (userIds?.length === 0) return { items: [] };
  const db = await app.store.open();
  // None is of a later generation. With "=", an index has these in order and skips the earlier ones.
  let rows = db
    .selectFrom("foyer_api_tokens")
    .select(["id", "created_at"])
    .where("generation", "=", await currentGeneration(db, "token"))
    .where((row) => row.or([row("expires_at", "is", null), row("expires_at", ">", app.now())]));
  if (organizationId !== undefined) rows = rows.where("organization_id", "=", organizationId);
  if (userIds) rows = rows.where("user_id", "in", userIds);
  const { items, next } = await pageOf(rows, after);

  const ids = items.map(({ id }) => id);
  const listed = (await findTokens(app, db, ids))
    .map(({ grant, holder, row }) => ({
      ...viewOfToken(app, grant, holder),
      user: personOf(row.user_id, row),
      role: row.role ?? undefined,
    }))
    .filter(({ isOver }) => !isOver);
  return { items: listed.sort((a, b) => ids.indexOf(a.id) - ids.indexOf(b.id)), next };
}
