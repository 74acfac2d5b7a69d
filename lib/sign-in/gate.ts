// The one place that decides whether a sign-in has to show a second factor.
import { linksOf, listIdentities } from "../accounts/identities";
import { findAuthenticator, isSecondFactorRequired } from "../accounts/second-factors";
import { findUser, joinRoles } from "../accounts/users";
import { isPasskey } from "../methods/method";
import { workingIdentities } from "../methods/methods";
import type { JsonObject } from "../protocol/json";
import type { CommonOptions } from "../protocol/provider";
import type { App } from "../runtime/app";
import type { Db, SecondFactor } from "../store/schema";
import type { Plan } from "./plan";

/** Call it under the user's lock. Linking is not gated, since it takes a session that has passed. */
export async function lacksSecondFactor(app: App, db: Db, plan: Plan): Promise<boolean> {
  const { signIn, userId, action, identified } = plan;
  const { settings } = app;
  if (!settings.twoFactor || signIn.linkSession || action === "register") return false;
  // Whoever holds the mailbox could open an account at a provider, with a second factor of their own.
  const isUsersOwn = signIn.secondFactor !== "provider" || identified.known;
  if (signIn.secondFactor && isUsersOwn) return false;
  if (await findAuthenticator(db, userId)) return true;
  if (!settings.twoFactorRequired) return false;

  // Or whoever has a first factor alone could set up an authenticator, and so avoid the passkey.
  // That holds for each of the user's methods, also one that does not bring the role.
  const others = (await listIdentities(db, userId)).filter(({ id }) => id !== identified.known?.id);
  const roles = [
    ...plan.roles,
    ...others.flatMap((identity) => identity.roles),
    ...joinRoles((await findUser(db, userId))?.foyer_roles ?? "[]"),
    ...(identified.invitation?.roles ?? []),
  ];
  return isSecondFactorRequired(settings, roles) && hasUsablePasskey(app, db, userId);
}

export async function hasUsablePasskey(app: App, db: Db, userId: string): Promise<boolean> {
  return workingIdentities(app, await linksOf(db, userId)).some(isPasskey);
}

/** A provider's own second factor counts only by the values that the developer has listed. */
export function providersSecondFactor(
  { secondFactorAmr, secondFactorAcr }: CommonOptions,
  { amr, acr }: JsonObject,
): SecondFactor | undefined {
  const isListed =
    secondFactorAmr.some((value) => [amr].flat().includes(value)) ||
    secondFactorAcr.some((value) => value === acr);
  return isListed ? "provider" : undefined;
}
