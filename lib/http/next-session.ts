import type { Route } from "next";
import { headers } from "next/headers";
import { forbidden, redirect, unauthorized } from "next/navigation";
import { connection } from "next/server";
import { cache } from "react";
import type { User } from "../accounts/users";
import { type Authority, hasRole } from "../runtime/authority";
import { currentApp } from "../runtime/current-app";
import { currentSession, type Session } from "../runtime/current-session";
import { report } from "../runtime/failures";
import { PATH_HEADER, pathWith, safeReturnTo } from "../session/return-to";

export async function checkSession(
  requestHeaders: Headers,
): Promise<Session | "signed_out" | "store_down"> {
  const app = currentApp();
  try {
    return (await currentSession(app, requestHeaders)) ?? "signed_out";
  } catch (error) {
    await report(app, "session check failed", error);
    return "store_down";
  }
}

/** One query a request, however many layouts and components ask. */
const checkOnce = cache(async () => {
  // With `cacheComponents`, a prefetch may read headers, and the browser would keep the answer.
  await connection();
  return checkSession(await headers());
});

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
    redirect(`${settings.url}/api/auth/unavailable` as Route);
  }
  const page = session === "signed_out" ? "/login" : "/unavailable";
  redirect((settings.url + pathWith(page, { returnTo: safeReturnTo(path, settings) })) as Route);
}

/** Call it in every protected page and server action. A layout is not enough: pages render alone. */
export async function requireUser(): Promise<User> {
  return (await requireSession()).user;
}

const authorities = new WeakMap<object, Authority>();

/** Like `requireUser`, and answers 403 unless the user has one of these roles. */
export async function requireRole(...roles: [string, ...string[]]): Promise<User> {
  const session = await requireSession();
  if (!hasRole(session.user, roles)) forbidden();
  authorities.set(session.user, { session, roles });
  return session.user;
}

/** What `requireRole` last checked for this user, so that a change can check it again. */
export function authorityOf(user: object): Authority | undefined {
  return authorities.get(user);
}
