import { listIdentities } from "../accounts/identities";
import type { App } from "./app";
import { currentSession } from "./current-session";
import { json, refusal } from "./responses";

export async function me(app: App, request: Request): Promise<Response> {
  const session = await currentSession(app, request.headers);
  if (!session) return refusal("unauthenticated");
  const identities = await listIdentities(await app.store.open(), session.user.id);
  return json({
    user: session.user,
    identities: identities.map(({ provider, subject, claims }) => ({ provider, subject, claims })),
  });
}
