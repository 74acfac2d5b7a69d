import { headers } from "next/headers";
import { requireShownTo, type SignedInActor } from "../changes/actor";
import { currentApp } from "../runtime/current-app";
import type { Session } from "../runtime/current-session";
import { userAgentOf } from "./requests";

/** Who has sent this form. Throws if it was shown to another user. */
export async function actorOf(session: Session, form?: FormData): Promise<SignedInActor> {
  requireShownTo(session, form?.get("shownTo"));
  const userAgent = userAgentOf(await headers());
  return { app: currentApp(), session, userAgent, announced: announcedIn(form) };
}

/** An app's own form need not have the field, and is then not held to anything. */
export function announcedIn(form?: FormData): string | undefined {
  const announced = form?.get("announced");
  return typeof announced === "string" ? announced : undefined;
}
