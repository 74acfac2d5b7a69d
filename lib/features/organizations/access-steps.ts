// How a member gets a sign-in that meets one of their organization's requirements.

import { isWorking } from "../../methods/method";
import type { App } from "../../runtime/app";
import { findProvider } from "../../runtime/connections";
import type { Session } from "../../runtime/current-session";
import { AUTHENTICATOR_PAGE, pathWith } from "../../session/return-to";

/** A `link` path takes a form. Each function gives undefined if the app no longer offers what it takes. */
export interface AccessStep {
  kind: "sign_in" | "link" | "enrol";
  path: string;
}

export function secondFactorStep(app: App, returnTo: string): AccessStep | undefined {
  if (!app.settings.twoFactor) return undefined;
  return { kind: "enrol", path: pathWith(AUTHENTICATOR_PAGE, { returnTo }) };
}

export async function providerStep(
  app: App,
  session: Session,
  provider: string,
  returnTo: string,
): Promise<AccessStep | undefined> {
  if (!isWorking(await findProvider(app, provider))) return undefined;
  return session.identities.some((one) => one.provider === provider)
    ? { kind: "sign_in", path: pathWith(`/api/auth/login/${provider}`, { returnTo, confirm: "1" }) }
    : { kind: "link", path: `/api/auth/link/${provider}` };
}

export function ssoPath(slug: string): string {
  return `/org/${slug}/settings/sso`;
}
