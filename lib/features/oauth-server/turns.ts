import { clientOf } from "../../rate-limits/client-address";
import type { App } from "../../runtime/app";
import { OAuthError } from "./errors";

/** For a request by which a stranger makes us write. It is counted like the start of a sign-in. */
export function requireTurn(app: App, { headers }: Request): void {
  const { attemptsPerMinute, trustedProxies } = app.settings;
  const waitSeconds = app.limiter.take(
    `oauth ${clientOf(headers, trustedProxies)}`,
    attemptsPerMinute,
    app.now(),
  );
  if (waitSeconds > 0)
    throw new OAuthError(
      "too_many_requests",
      "Too many requests have been made. Wait a minute.",
      waitSeconds,
    );
}
