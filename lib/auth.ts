import { headers } from "next/headers";
import { forbidden, redirect, unauthorized } from "next/navigation";
import { cache } from "react";
import type { AccessTokenResult } from "./accounts/live-tokens";
import type { User } from "./accounts/users";
import { currentApp } from "./flows/current-app";
import { currentSession, type Session } from "./flows/current-session";
import { report } from "./flows/failures";
import { accessTokenFor } from "./flows/provider-tokens";
import { isFromOurSite } from "./flows/requests";
import { NO_STORE, refusal } from "./flows/responses";
import { PATH_HEADER, pathWith, safeReturnTo } from "./session/return-to";
import type { Db } from "./store/schema";

export type { AccessTokenResult, Session, User };

async function check(requestHeaders: Headers): Promise<Session | "signed_out" | "store_down"> {
  const app = currentApp();
  try {
    return (await currentSession(app, requestHeaders)) ?? "signed_out";
  } catch (error) {
    await report(app, "session check failed", error);
    return "store_down";
  }
}

/** One query a request, however many layouts and components ask. */
const checkOnce = cache(async () => check(await headers()));

/** The signed-in user, or null. For public pages. */
export async function getUser(): Promise<User | null> {
  const session = await checkOnce();
  return typeof session === "string" ? null : session.user;
}

/** Like `requireUser`, with the linked identities, and how and when the user signed in. */
export async function requireSession(): Promise<Session> {
  const session = await checkOnce();
  if (typeof session !== "string") return session;

  const path = (await headers()).get(PATH_HEADER);
  const { settings } = currentApp();
  if (path?.startsWith("/api/")) {
    if (session === "signed_out") unauthorized();
    redirect(`${settings.url}/api/auth/unavailable`);
  }
  const page = session === "signed_out" ? "/login" : "/unavailable";
  redirect(settings.url + pathWith(page, { returnTo: safeReturnTo(path, settings) }));
}

/** Call it in every protected page and server action. A layout is not enough: pages render alone. */
export async function requireUser(): Promise<User> {
  return (await requireSession()).user;
}

/** Like `requireUser`, and answers 403 unless the user has one of these roles. */
export async function requireRole(...roles: [string, ...string[]]): Promise<User> {
  const user = await requireUser();
  if (!roles.some((role) => user.roles.includes(role))) forbidden();
  return user;
}

/**
 * Protects a route handler: 401 when signed out, 503 when the store is down, 403 for a write that
 * comes from another site. The response is marked as not cacheable.
 */
export function withUser<Context>(
  handler: (request: Request, user: User, context: Context) => Response | Promise<Response>,
): (request: Request, context: Context) => Promise<Response> {
  return async (request, context) => {
    const session = await check(request.headers);
    if (typeof session === "string")
      return refusal(session === "signed_out" ? "unauthenticated" : "store_unavailable");
    const isRead = request.method === "GET" || request.method === "HEAD";
    if (!isRead && !isFromOurSite(request.headers, currentApp().settings))
      return refusal("cross_site_request");

    const answer = await handler(request, session.user, context);
    // A copy, since the headers of a fetched or redirecting response cannot be changed.
    const response = new Response(answer.body, answer);
    response.headers.set("cache-control", NO_STORE["cache-control"]);
    return response;
  };
}

/** A live token for the provider's API. Pass `userId` where there is no request, as in a job. */
export async function getAccessToken(
  provider: string,
  userId?: string,
): Promise<AccessTokenResult> {
  return accessTokenFor(currentApp(), userId ?? (await requireUser()).id, provider);
}

/** The store, for tables of your own. */
export function getDatabase(): Promise<Db> {
  return currentApp().store.open();
}
