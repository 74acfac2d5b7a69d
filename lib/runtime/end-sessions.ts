import { type ActivityKind, recordActivity } from "../accounts/activity";
import { dropTokensIfSignedOut } from "../accounts/token-vault";
import { deleteSessions, type EndedSession, type SessionFilter } from "../session/records";
import type { ProviderTokenRow } from "../store/schema";
import type { App } from "./app";
import { announce } from "./events";
import { bestEffort } from "./failures";
import { recheckedProviders } from "./providers";

export async function endSessions(
  app: App,
  filter: SessionFilter,
  activity?: { kind: ActivityKind; userAgent: string },
): Promise<EndedSession[]> {
  const sessions = await deleteSessions(await app.store.open(), filter);
  await tidyAfter(app, sessions, activity);
  return sessions;
}

/** Every way of signing out ends here. It cannot fail, and returns the tokens that it dropped. */
export async function tidyAfter(
  app: App,
  sessions: EndedSession[],
  activity?: { kind: ActivityKind; userAgent: string },
): Promise<ProviderTokenRow[]> {
  const dropped: ProviderTokenRow[] = [];
  const providerByUser = new Map(sessions.map(({ user_id, provider }) => [user_id, provider]));
  for (const [userId, provider] of providerByUser) {
    await bestEffort(app, "tidying after a sign-out", async () => {
      const db = await app.store.open();
      dropped.push(
        ...(await dropTokensIfSignedOut(
          db,
          userId,
          app.clock(),
          recheckedProviders(app.providers),
        )),
      );
      if (activity) await recordActivity(db, { ...activity, userId, provider, at: app.now() });
    });
  }
  for (const { user_id: userId, provider } of sessions) {
    await announce(app, "onSignOut", { userId, provider });
  }
  return dropped;
}
