import { connection } from "next/server";
import { currentApp } from "../../runtime/current-app";
import type { TokenCaller } from "../api-tokens/verify";
import type { Membership } from "../organizations/require-member";
import { claimsOf } from "./claims";
import { DEFAULT_SECONDS, MAX_AUDIENCE_LENGTH, MAX_SECONDS } from "./limits";
import { findSubject } from "./subject";

interface Options {
  /** A membership adds its organization. It has to be one that Foyer has given in this request. */
  for?: Membership | TokenCaller;
  /** How long it lasts: 300 by default, and 3600 at most. */
  seconds?: number;
}

/**
 * A short-lived JWT that tells another backend of yours who is signed in or, within `withToken`, who
 * is calling. It cannot be revoked before it expires.
 */
export async function signJwt(audience: string, options: Options = {}): Promise<string> {
  // The request comes first, since a build goes no further than that, and has no settings.
  await connection();
  const app = currentApp();
  if (!app.settings.oauthServer) throw new Error("signJwt() needs AUTH_OAUTH_SERVER=true");

  const { seconds = DEFAULT_SECONDS } = options;
  if (!isAudience(audience))
    throw new TypeError(
      `signJwt() needs an audience, such as the backend's URL, of up to ${MAX_AUDIENCE_LENGTH} characters and with no spaces`,
    );
  if (!Number.isInteger(seconds) || seconds < 1 || seconds > MAX_SECONDS)
    throw new RangeError(`signJwt() takes a whole number of seconds from 1 to ${MAX_SECONDS}`);

  const claims = claimsOf(app, await findSubject(options.for), audience, seconds);
  return (await import("./signer")).sign(app, claims);
}

function isAudience(text: unknown): boolean {
  return (
    typeof text === "string" && text.length <= MAX_AUDIENCE_LENGTH && /^[^\s\p{C}]+$/u.test(text)
  );
}
