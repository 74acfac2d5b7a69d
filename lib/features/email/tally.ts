// Counts the mails of the last hour.
import type { App } from "../../runtime/app";
import type { Db, EmailCodeRow } from "../../store/schema";
import { EMAIL_WINDOW_MS } from "./window";

/**
 * In place of `client`, it marks a mail that was sent under rationing. Only an address with an
 * account gets such a row, so nothing that a stranger can see may depend on it.
 */
export const RATIONED = "rationed";

export const isRationed = ({ client }: Pick<EmailCodeRow, "client">): boolean =>
  client === RATIONED;

/** The sends and wrong tries that still count against a limit. Rationed ones count only if `filter` asks for them. */
export async function tally(
  app: App,
  db: Db,
  filter: Partial<Pick<EmailCodeRow, "email" | "client">>,
): Promise<Record<"sends" | "wrongTries", number>> {
  const { sends, wrongTries } = await db
    .selectFrom("foyer_email_codes")
    .select(({ fn }) => [fn.countAll().as("sends"), fn.sum("wrong_tries").as("wrongTries")])
    .where((where) => where.and(filter))
    .$if(filter.client === undefined, (rows) => rows.where("client", "<>", RATIONED))
    .where("created_at", ">", app.now() - EMAIL_WINDOW_MS)
    .executeTakeFirstOrThrow();
  return { sends: Number(sends), wrongTries: Number(wrongTries) };
}
