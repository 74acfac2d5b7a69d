// Finds a provider, be it configured or an organization's connection.
import { isConnectionId } from "../accounts/connections";
import { providerForAddress } from "../methods/rules";
import type { PendingAttempt } from "../session/attempt-cookies";
import type { App } from "./app";
import type { ListedProvider } from "./providers";

/** What the core asks of the feature that has connections. */
export interface Connections {
  /** Also one that is off, which can only be tested. */
  find(app: App, id: string): Promise<ListedProvider | undefined>;
  /** The id of the one that is on for this address's domain. */
  idFor(app: App, email: string): Promise<string | undefined>;
  /** Takes the provider's answer to a test, which signs nobody in. */
  finishTrial(
    app: App,
    request: Request,
    attempt: PendingAttempt,
    params: URLSearchParams,
  ): Promise<Response>;
}

/** One that people can sign in with, or could if it worked. */
export async function findProvider(app: App, id: string): Promise<ListedProvider | undefined> {
  const provider = await findProviderEvenIfOff(app, id);
  return provider?.connection?.isOn === false ? undefined : provider;
}

export async function findProviderEvenIfOff(
  app: App,
  id: string,
): Promise<ListedProvider | undefined> {
  return isConnectionId(id) ? app.connections?.find(app, id) : app.providers.get(id);
}

/** Where someone signs in who has typed this address. */
export async function providerIdFor(app: App, email: string): Promise<string | undefined> {
  return providerForAddress(app, email)?.id ?? app.connections?.idFor(app, email);
}
