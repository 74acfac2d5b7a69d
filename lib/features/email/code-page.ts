import { headers } from "next/headers";
import { getUser } from "../../http/next-session";
import { currentApp } from "../../runtime/current-app";
import { purposeOf } from "../../sign-in/intent";
import { awaitedMail } from "./sign-in";

export interface CodePage {
  email: string;
  /** The fields that name this mail, to enter its code or to ask for another like it. */
  again: Record<string, string>;
}

/** What the login page needs to ask for a code, if this browser is waiting for one. */
export async function codePage(query: {
  step?: string;
  sent?: string;
}): Promise<CodePage | undefined> {
  if (query.step !== "code") return undefined;
  // While the store is down the page still shows, with its usual form.
  const which = new URLSearchParams(query.sent ? { sent: query.sent } : {});
  const sent = await awaitedMail(currentApp(), await headers(), which).catch(() => undefined);
  if (!sent) return undefined;
  const { email, intent } = sent;
  const [purpose, shownTo] = [purposeOf(intent), (await getUser())?.id ?? ""];
  return { email, again: { email, returnTo: intent.returnTo, purpose, shownTo } };
}
