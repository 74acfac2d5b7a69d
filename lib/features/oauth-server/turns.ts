import { clientOf } from "../../rate-limits/client-address";
import type { App } from "../../runtime/app";
import { OAuthError } from "./errors";
import { SENDERS_AT_THE_LIMIT } from "./limits";

/** For a request by which a stranger makes us write. A sender can pass for many, so there is a total too. */
export function requireTurn({ settings, limiter, now }: App, { headers }: Request): void {
  const { attemptsPerMinute, trustedProxies } = settings;
  const waitSeconds =
    limiter.take(`oauth ${clientOf(headers, trustedProxies)}`, attemptsPerMinute, now()) ||
    limiter.take("oauth", attemptsPerMinute * SENDERS_AT_THE_LIMIT, now());
  if (waitSeconds > 0)
    throw new OAuthError(
      "too_many_requests",
      "Too many requests have been made. Wait a minute.",
      waitSeconds,
    );
}
