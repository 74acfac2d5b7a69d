import { findIdentity } from "../../accounts/identities";
import type { Person } from "../../accounts/users";
import { paramsOf, requireOurSite } from "../../http/requests";
import { json } from "../../http/responses";
import { ISSUERS, working } from "../../methods/method";
import { methodOfKind } from "../../methods/methods";
import type { App } from "../../runtime/app";
import { currentSession } from "../../runtime/current-session";
import { listPasskeys } from "./records";
import { rpIdOf, subjectOf } from "./verify";

/** What a device stores about the user with each of their passkeys. */
export function passkeyUser({
  id,
  name,
  email,
}: Person): Record<"userId" | "name" | "displayName", string> {
  const userId = Buffer.from(id).toString("base64url");
  return { userId, name: email ?? name ?? id, displayName: name ?? "" };
}

/**
 * The arguments for WebAuthn's signal methods, by method. A device drops a passkey on their word,
 * so the browser asks just before it calls them, and never takes them from a page or a URL.
 * `credential` is the id of the passkey that it used last.
 */
export async function passkeySignals(app: App, request: Request): Promise<Response> {
  requireOurSite(request, app.settings);
  working(methodOfKind(app, "passkey"));
  const credentialId = (await paramsOf(request)).get("credential");
  const [db, rpId] = [await app.store.open(), rpIdOf(app)];
  const signals: Record<string, object> = {};

  if (credentialId && !(await findIdentity(db, ISSUERS.passkey, subjectOf(credentialId))))
    signals.signalUnknownCredential = { rpId, credentialId };

  const session = await currentSession(app, request.headers);
  // An admin's device is none of the user's.
  if (session && !session.impersonator) {
    const user = passkeyUser(session.user);
    const allAcceptedCredentialIds = (await listPasskeys(db, session.user.id)).map(({ id }) => id);
    signals.signalAllAcceptedCredentials = { rpId, userId: user.userId, allAcceptedCredentialIds };
    signals.signalCurrentUserDetails = { rpId, ...user };
  }
  return json(signals);
}
