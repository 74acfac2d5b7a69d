import { headers } from "next/headers";
import { getEnrollingSession, getUser } from "../../http/next-session";
import { currentApp } from "../../runtime/current-app";
import { purposeOf } from "../../sign-in/intent";
import { type BotCheckWidget, widgetOf } from "../bot-check/widget";
import { awaitedMail, isTicket } from "./asked";
import { takesCodes } from "./codes";

export interface CodePage {
  email: string;
  /** The fields that name this mail, to enter its code or to ask for another like it. */
  again: Record<string, string>;
  /** Where a new address was typed, to go back and correct it. */
  formPath?: string;
  /**
   * With "unsent", the last email could not be sent, though an earlier one may have been. With
   * "link_only", the address has had too many wrong codes.
   */
  state?: "unsent" | "link_only";
  /** Only people who have an account are being mailed, and the page is not told whether this is one. */
  isRationed?: boolean;
  /** The check that asking for another email has to pass. */
  botCheck?: BotCheckWidget;
}

/** What the login page needs to ask for a code, if this browser is waiting for one. */
export async function codePage(query: {
  step?: string;
  sent?: string;
  error?: string;
}): Promise<CodePage | undefined> {
  if (query.step !== "code") return undefined;
  // While the store is down the page still shows, with its usual form.
  const which = new URLSearchParams(query.sent ? { sent: query.sent } : {});
  const sent = await awaitedMail(currentApp(), await headers(), which).catch(() => undefined);
  if (!sent) return undefined;
  const { email, intent } = sent;
  const [purpose, shownTo] = [purposeOf(intent), (await getUser())?.id ?? ""];
  const again = { email, returnTo: intent.returnTo, purpose, shownTo };
  const formPath = intent.changesAddress ? intent.returnTo : undefined;
  const botCheck = purpose === "sign_in" ? widgetOf(currentApp().settings) : undefined;
  const page = { email, again, formPath, botCheck };
  if (!isTicket(sent)) return { ...page, state: await stateOf(email, query.error) };
  // A ticket does not know that its code has been used.
  const hasSignedInSince = ((await getEnrollingSession())?.signedInAt ?? 0) > sent.created_at;
  return hasSignedInSince ? undefined : { ...page, isRationed: true };
}

async function stateOf(email: string, error?: string): Promise<CodePage["state"]> {
  if (!(await takesCodes(currentApp(), email))) return "link_only";
  return error === "mail_unavailable" ? "unsent" : undefined;
}
