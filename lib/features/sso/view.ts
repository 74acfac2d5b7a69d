// What owners and admins are shown of a connection. It has no secret.
import { type ProviderStatus, statusOf } from "../../http/status";
import type { Translator } from "../../messages/translator";
import { isWorking } from "../../methods/method";
import { afterResponse } from "../../runtime/after-response";
import type { App } from "../../runtime/app";
import { registeredCallbackUrl } from "../../sign-in/previews";
import type { ConnectionRow } from "../../store/schema";
import { comingExpiry } from "./expiry";
import { backingOf, type ConnectionSettings, hostOf, serviceProvider, settingsOf } from "./records";
import type { SamlConnection } from "./saml/strategy";
import { type Trial, trialOf } from "./trial-result";

/** What is entered at the provider, for each protocol. */
export interface ConnectionUrls {
  oidc: Record<"redirect" | "signIn" | "afterSignOut" | "backChannel", string>;
  saml: Record<"acs" | "entityId" | "signIn" | "signOut", string>;
}

export function urlsOf(app: App, id: string): ConnectionUrls {
  const { url, stableUrl } = app.settings;
  const { acsUrl: acs, entityId, signOutUrl: signOut } = serviceProvider(app, id);
  const signIn = `${url}/api/auth/login/${id}`;
  return {
    oidc: {
      redirect: registeredCallbackUrl(app, id),
      signIn,
      afterSignOut: `${stableUrl}/`,
      backChannel: `${url}/api/auth/backchannel-logout/${id}`,
    },
    saml: { acs, entityId, signIn, signOut },
  };
}

export interface ConnectionView {
  id: string;
  isOn: boolean;
  host: string;
  /** With the metadata as it is now. */
  settings: ConnectionSettings;
  status: ProviderStatus;
  /** When its last certificate expires, if that is within 30 days or past. */
  expiresAt?: number;
  trial?: Trial;
}

export async function viewConnection(
  app: App,
  row: ConnectionRow,
  t: Translator,
): Promise<ConnectionView> {
  const provider = await (await import("./provider")).providerOf(app, row);
  const settings = settingsOf(row);
  if (settings.protocol === "saml" && isWorking(provider))
    settings.idp = await (provider.strategy as SamlConnection).idp();
  if (provider.probe && provider.watch.isCheckDue())
    afterResponse(app, "checking a provider", () => provider.watch.checkIfDue(provider));
  return {
    id: row.id,
    isOn: backingOf(row).since !== undefined,
    host: hostOf(settings),
    settings,
    status: statusOf(app, provider, t),
    expiresAt: settings.protocol === "saml" ? comingExpiry(settings.idp, app.now())?.at : undefined,
    trial: trialOf(row),
  };
}
