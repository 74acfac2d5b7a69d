import { setTimeout as sleep } from "node:timers/promises";
import { working } from "../methods/method";
import { AuthError } from "../protocol/errors";
import type { App } from "../runtime/app";
import { findProvider } from "../runtime/connections";
import type { WorkingProvider } from "../runtime/providers";
import type { SessionRow } from "../store/schema";

/** How long a sign-out waits for a provider that was already failing. */
const PROBE_WAIT_MS = 2000;
/** A proxy in front of the provider takes a request line of 8 kB. */
const MAX_URL_BYTES = 7500;

/** Where the browser ends the provider's session, if that has a logout. Throws if it cannot go. */
export async function providerSignOutUrl(
  app: App,
  session: SessionRow,
): Promise<string | undefined> {
  const listed = await findProvider(app, session.provider);
  if (!listed) return undefined;
  const provider = working(listed);
  const returnUrl = `${app.settings.stableUrl}/`;
  const idToken = await app.vault.openIdToken(session.sealed_id_token);
  let url = await provider.strategy.endSession?.({ idToken, returnUrl });
  // An ID token grows with its groups. Without it, the provider asks the person to confirm.
  if (url && url.length > MAX_URL_BYTES) url = await provider.strategy.endSession?.({ returnUrl });

  // A provider that is down would leave the browser on an error page.
  if (url && provider.watch.state() === "unavailable") await requireReachable(provider);
  return url;
}

/** Someone else's failed call proves nothing, so this asks again. Even a 429 is an answer. */
async function requireReachable({ strategy }: WorkingProvider): Promise<void> {
  const silence = sleep(PROBE_WAIT_MS, undefined, { ref: false }).then(() => {
    throw new AuthError("provider_unavailable", `no answer in ${PROBE_WAIT_MS} ms`);
  });
  await Promise.race([strategy.probe?.(), silence]).catch((error: unknown) => {
    const failure = error instanceof AuthError ? error.failure : undefined;
    // From 502 up, it is a gateway that answers in the provider's place.
    const hasAnswered = failure?.kind === "invalid_response" || (failure?.status ?? 502) < 502;
    if (!hasAnswered) throw error;
  });
}
