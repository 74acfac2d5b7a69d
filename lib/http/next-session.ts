import type { Route } from "next";
import { headers } from "next/headers";
import { forbidden, redirect, unauthorized } from "next/navigation";
import { connection } from "next/server";
import { cache } from "react";
import type { User } from "../accounts/users";
import { hasRole } from "../changes/actor";
import { isUnderApi, patternOf } from "../config/route-paths.mjs";
import type { ExactCode } from "../protocol/error-codes";
import { AuthError } from "../protocol/errors";
import { currentApp } from "../runtime/current-app";
import { currentSession, isRecent, type Session } from "../runtime/current-session";
import { report } from "../runtime/failures";
import { handlerBeingRun } from "../session/next-internals";
import {
  AUTHENTICATOR_PAGE,
  isWithin,
  PATH_HEADER,
  pathWith,
  safeReturnTo,
} from "../session/return-to";
import { noteImpersonated } from "./impersonated-requests";
import { noteRefusal } from "./refused-attempts";

/** The caller has to look at `mustEnrol`. Where the method is not known, a request with a body counts as a write. */
export async function checkSession(
  requestHeaders: Headers,
  isWrite = requestHeaders.has("content-length") || requestHeaders.has("transfer-encoding"),
): Promise<Session | "signed_out" | "store_down"> {
  const app = currentApp();
  try {
    const session = await currentSession(app, requestHeaders, { mayBeEnrolling: true });
    if (session?.impersonator) {
      // Without its query, which may hold anything.
      const path = isWrite ? ((await currentPath()) ?? "").replace(/\?.*/s, "") : undefined;
      await noteImpersonated(app, session, path);
    }
    return session ?? "signed_out";
  } catch (error) {
    if (error instanceof AuthError && error.code === "unauthenticated") return "signed_out";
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
  const session = await getEnrollingSession();
  return session && !session.mustEnrol ? session.user : null;
}

/** Also gives a session whose user has yet to set up a required second factor. */
export async function getEnrollingSession(): Promise<Session | undefined> {
  const session = await checkOnce();
  return typeof session === "string" ? undefined : session;
}

/** Like `requireUser`, with the linked identities, and how and when the user signed in. */
export async function requireSession(): Promise<Session> {
  const session = await requireEnrollingSession();
  if (session.mustEnrol) return (await isInHandler()) ? unauthorized() : detour(AUTHENTICATOR_PAGE);
  const { onboarding } = currentApp().config;
  if (onboarding && !onboarding.isDone(session.user)) await onboard(onboarding.path);
  return session;
}

/** For the page that sets a second factor up, which a session with `mustEnrol` can reach. */
export async function requireEnrollingSession(): Promise<Session> {
  const session = await checkOnce();
  if (typeof session !== "string") return session;
  if (session === "store_down") return leaveForOutage();
  return (await isInHandler()) ? unauthorized() : detour("/login");
}

/** For a check that could not read the store. */
export async function leaveForOutage(): Promise<never> {
  if (await isInHandler()) redirect(`${currentApp().settings.url}/api/auth/unavailable` as Route);
  return detour("/unavailable");
}

async function currentPath(): Promise<string | null> {
  const handler = patternOf(handlerBeingRun() ?? "");
  // The middleware may not have run for it, and then the header is the client's own.
  return isUnderApi(handler) ? `${handler}/` : (await headers()).get(PATH_HEADER);
}

export async function isInHandler(): Promise<boolean> {
  return Boolean((await currentPath())?.startsWith("/api/"));
}

/** Leads to `page`, which is told to lead back here. */
export async function detour(page: string, query: Record<string, string> = {}): Promise<never> {
  const { settings } = currentApp();
  const returnTo = safeReturnTo(await currentPath(), settings);
  redirect((settings.url + pathWith(page, { ...query, returnTo })) as Route);
}

/** What next-intl puts before a path, such as "/de" or "/pt-BR". */
const LOCALE_PREFIX = /^\/[a-z]{2,3}(-[a-z\d]+)*(?=\/)/i;

/** Settings stays open, so that someone who does not go on can still delete their account. */
async function onboard(page: string): Promise<void> {
  const path = await currentPath();
  if (!path || [page, "/settings", "/api"].some((open) => isWithin(path, open))) return;
  if (!isWithin(path.replace(LOCALE_PREFIX, ""), page)) await detour(page);
}

/** Call it in every protected page and server action. A layout is not enough: pages render alone. */
export async function requireUser(): Promise<User> {
  return (await requireSession()).user;
}

/**
 * Like `requireUser`, and has the user confirm who they are unless they signed in within `seconds`,
 * by default AUTH_RECENT_SIGN_IN_TTL. In a route handler it answers 401. To an impersonator it answers 403.
 */
export async function requireRecentSignIn(seconds?: number): Promise<User> {
  const session = await requireSession();
  if (isRecent(currentApp(), session, seconds && seconds * 1000)) return session.user;
  return askToSignInAgain(session);
}

export async function askToSignInAgain({ impersonator }: Session): Promise<never> {
  if (impersonator) return forbid("impersonating");
  if (await isInHandler()) unauthorized();
  return detour("/login", { error: "reauthentication_required" });
}

async function forbid(code: "forbidden" | "impersonating", detail?: string): Promise<never> {
  await noteClosedDoor(code, detail);
  forbidden();
}

/** For a page or an action that turns someone away. It is in the trail once, however many components have asked. */
export const noteClosedDoor = cache(
  (code: ExactCode | "forbidden", detail?: string, organizationId?: string) =>
    noteRefusal(currentApp(), "access", code, { organizationId, detail }),
);

const roleChecks = new WeakMap<object, { session: Session; roles: string[] }>();

/** Like `requireUser`, and answers 403 unless the user has one of these roles. */
export async function requireRole(...roles: [string, ...string[]]): Promise<User> {
  const session = await requireSession();
  if (!hasRole(session.user, roles)) return forbid("forbidden", roles.join(", "));
  roleChecks.set(session.user, { session, roles });
  return session.user;
}

/** What `requireRole` last checked for this user, so that a change can check it again. */
export function roleCheckOf(user: object): ReturnType<typeof roleChecks.get> {
  return roleChecks.get(user);
}
