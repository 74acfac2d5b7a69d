import { headers } from "next/headers";
import { type Actor, requireShownTo } from "../runtime/authority";
import { currentApp } from "../runtime/current-app";
import type { Session } from "../runtime/current-session";
import { userAgentOf } from "./requests";

/** Who has sent this form. Throws if it was shown to another user. */
export async function actorOf(session: Session, form?: FormData): Promise<Actor> {
  requireShownTo(session, form?.get("shownTo"));
  return { app: currentApp(), session, userAgent: userAgentOf(await headers()) };
}
