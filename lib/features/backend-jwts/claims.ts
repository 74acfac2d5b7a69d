import type { JWTPayload } from "jose";
import type { App } from "../../runtime/app";
import { DEFAULT_SECONDS } from "./limits";
import type { Subject } from "./subject";

/** The names are those that introspection answers with, so that a backend can take either. */
export function claimsOf(app: App, subject: Subject, aud: string, seconds: number): JWTPayload {
  const { user, token, client, organization, roles, expiresAt = Infinity } = subject;
  const { email, emailVerified, impersonator } = user;
  const now = app.now();
  if (expiresAt <= now) throw new Error("signJwt() was called after the caller's token expired");
  const iat = Math.floor(now / 1000);
  // An admin is not to take an hour of the user's access away from a view that has ended.
  const lasts = impersonator ? Math.min(seconds, DEFAULT_SECONDS) : seconds;
  return {
    iss: app.settings.url,
    aud,
    sub: user.id,
    iat,
    exp: Math.min(iat + lasts, Math.floor(expiresAt / 1000)),
    jti: crypto.randomUUID(),
    roles: user.roles,
    ...(email && { email, email_verified: emailVerified }),
    ...(impersonator && { act: { sub: impersonator.id } }),
    ...(token && { scope: token.scopes.join(" ") }),
    ...(client && { client_id: client.id }),
    ...(organization && { org_id: organization.id, org_slug: organization.slug, org_roles: roles }),
  };
}
