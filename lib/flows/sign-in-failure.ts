import type { Attempt } from "../session/attempt-cookies";
import { pathWith } from "../session/return-to";
import type { App } from "./app";
import { report } from "./failures";
import { redirect, refusal } from "./responses";

type Failed = Pick<Attempt, "provider"> & Partial<Pick<Attempt, "returnTo" | "linkSession">>;

/** The one exit for a sign-in or link that fails: the cause to the log, its code to the page. */
export async function signInFailure(
  app: App,
  error: unknown,
  attempt: Failed,
  cookies?: string[],
): Promise<Response> {
  const { provider, returnTo, linkSession } = attempt;
  const code = await report(app, linkSession ? "link refused" : "sign-in refused", error, provider);
  if (code === "request_too_large") return refusal(code);

  const needsSignIn =
    !linkSession || code === "reauthentication_required" || code === "link_session_changed";
  const path = needsSignIn
    ? pathWith("/login", { error: code, provider: linkSession ? undefined : provider, returnTo })
    : pathWith("/settings", { error: code, provider });
  return redirect(app.settings.url + path, cookies);
}
