// Counts the mails of the last hour.
import type { App } from "../../runtime/app";
import type { Db, EmailCodeRow } from "../../store/schema";
import { EMAIL_WINDOW_MS } from "./window";

/**
 * A mail that was sent under rationing has its address marked so as `client`, and its browser as `asker`.
 * Only an address with an account gets such a row, so no lookup that a stranger can see may meet it.
 */
export const rationed = (name: string): string => `rationed ${name}`;

export const isRationed = ({ client, email }: Pick<EmailCodeRow, "client" | "email">): boolean =>
  client === rationed(email);

/** The sends and wrong tries that still count against a limit. An address's leave its rationed mails out. */
export async function tally(
  app: App,
  db: Db,
  filter: { email: string } | { client: string },
): Promise<Record<"sends" | "wrongTries", number>> {
  const leftOut = rationed("email" in filter ? filter.email : "");
  const { sends, wrongTries } = await db
    .selectFrom("foyer_email_codes")
    .select(({ fn }) => [fn.countAll().as("sends"), fn.sum("wrong_tries").as("wrongTries")])
    .where((where) => where.and(filter))
    .where("client", "<>", leftOut)
    .where("created_at", ">", app.now() - EMAIL_WINDOW_MS)
    .executeTakeFirstOrThrow();
  return { sends: Number(sends), wrongTries: Number(wrongTries) };
}
