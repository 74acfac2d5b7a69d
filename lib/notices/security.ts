// Tells a user by email that their account can now be entered in another way, or no longer in one.

import { headers } from "next/headers";
import type { CredentialEvent } from "../accounts/activity";
import { listIdentities, verifiedEmailOf } from "../accounts/identities";
import { translatorFor } from "../http/language";
import { mailboxOf } from "../mail/address";
import type { Translator } from "../messages/translator";
import { ISSUERS, isWorking, nameOf } from "../methods/method";
import { findMethod } from "../methods/methods";
import type { StandardClaims } from "../protocol/claims";
import { takeFromLimit } from "../rate-limits/shared-limit";
import { afterResponse } from "../runtime/after-response";
import type { App } from "../runtime/app";
import { bestEffort } from "../runtime/failures";
import { compose, siteNameOf, utcTime } from "./compose";

/** For each user. Whoever has had this many has been warned. */
const LIMIT = { limit: 20, seconds: 3600 };

interface Changed {
  provider: string;
  issuer: string;
  claims: StandardClaims;
}

export type SecurityEvent =
  | { kind: Exclude<CredentialEvent, "api_token_revoked"> | "second_factor_reset" }
  | { kind: "linked" | "unlinked"; identity: Changed };

/** Sends after the response, and cannot fail. An admin's language is not taken for the user's. */
export async function sendSecurityEmail(
  app: App,
  userId: string,
  event: SecurityEvent,
  by: "user" | "admin" = "user",
): Promise<void> {
  const { email } = app;
  if (!isWorking(email) || !email.options.securityNotices) return;
  const [t, at] = [by === "user" ? await requestLanguage(app) : app.languages.fallback, app.now()];

  const send = async (): Promise<void> => {
    const addresses = await addressesOf(app, userId, event);
    if (addresses.length === 0) return;
    const { ok } = await app.store.write((db) => takeFromLimit(db, ["notice", userId], LIMIT, at));
    if (!ok) return app.log("warn", "security email not sent", { userId, cause: "too many" });
    const site = siteNameOf(app);
    const wording = compose(t, t("mail.security.subject", { site }), [
      sentenceFor(app, t, event),
      t("mail.security.text", { site, time: utcTime(t, at) }),
      { link: `${app.settings.url}/settings` },
    ]);
    for (const to of addresses)
      await bestEffort(app, "a security email", () => email.mailer.send({ to, ...wording }));
  };
  // The command line has no response, and ends as soon as its work is done.
  if (by === "admin") await bestEffort(app, "a security email", send);
  else afterResponse(app, "a security email", send);
}

async function requestLanguage(app: App): Promise<Translator> {
  try {
    return await translatorFor(app, await headers());
  } catch {
    // Next throws outside a request.
    return app.languages.fallback;
  }
}

/** Those that the user had before the change, since a new one may be an intruder's. */
async function addressesOf(app: App, userId: string, event: SecurityEvent): Promise<string[]> {
  const changed = "identity" in event ? event.identity : undefined;
  const others = (await listIdentities(await app.store.open(), userId)).filter(
    ({ issuer, subject }) => issuer !== changed?.issuer || subject !== changed.claims.sub,
  );
  const before = event.kind === "unlinked" ? [...others, event.identity] : others;
  return [
    ...new Set(before.flatMap(({ claims }) => mailboxOf(verifiedEmailOf(claims) ?? "") ?? [])),
  ];
}

function sentenceFor(app: App, t: Translator, event: SecurityEvent): string {
  if (!("identity" in event)) return t(`mail.security.${event.kind}`);
  const { provider: id, issuer, claims } = event.identity;
  if (issuer === ISSUERS.passkey) return t(`mail.security.passkey.${event.kind}`);
  const method = findMethod(app, id);
  const provider = method ? nameOf(method, t) : id;
  // Not a name, which whoever made the change could choose to mislead.
  const account = verifiedEmailOf(claims);
  return account
    ? t(`mail.security.address.${event.kind}`, { provider, account })
    : t(`mail.security.${event.kind}`, { provider });
}
