// Declares an OpenID connection as auth.config.ts would declare a provider.
import { CONNECTION_NAME, issuerOfConnection } from "../../accounts/connections";
import { at, oidc, type ProviderDefinition } from "../../protocol";
import type { Profile } from "../../protocol/claims";
import type { Normalize } from "../../protocol/oauth2/options";
import type { OidcClient } from "../../protocol/oidc/client";
import { google } from "../../providers/google";
import { groupsIn, withGroupsAlone } from "./groups";
import type { ConnectedStrategy } from "./provider";
import type { OidcSettings } from "./records";

export function oidcDefinition(
  id: string,
  settings: OidcSettings,
  clientSecret?: string,
): ProviderDefinition<OidcClient & ConnectedStrategy> {
  const { issuer, clientId, recheckSeconds, groupsName } = settings;
  const options = {
    name: CONNECTION_NAME,
    canonicalIssuer: issuerOfConnection(id),
    clientId,
    // So that one which no longer opens makes it misconfigured, and not a public client.
    clientSecret: clientSecret ?? "",
    scope: `profile email ${settings.scope ?? ""}`,
    logout: settings.signsOut,
    recheckSeconds,
    offlineAccess: recheckSeconds !== undefined,
    offlineParams: settings.asksConsent ? { prompt: "consent" } : undefined,
  };
  // Its preset tells a company's account from a private one that has the same address.
  const definition =
    new URL(issuer).host === "accounts.google.com"
      ? google(options)
      : oidc({ ...options, issuer, normalize: withAddress(settings) });
  const narrow = <Whole extends Profile>(profile: Whole): Whole =>
    withGroupsAlone(profile, groupsIn(profile.additionalClaims, groupsName));

  return {
    ...definition,
    label: { name: CONNECTION_NAME },
    create(surroundings) {
      const { options, strategy } = definition.create(surroundings);
      const [callback, refresh] = [
        strategy.callback.bind(strategy),
        strategy.refresh.bind(strategy),
      ];
      const narrowed: Pick<OidcClient, "callback" | "refresh"> &
        Pick<ConnectedStrategy, "inspect"> = {
        callback: async (request) => narrow(await callback(request)),
        refresh: (tokens, keep, onRefresh) =>
          refresh(tokens, keep, (read) =>
            onRefresh?.(() => read().then((profile) => profile && narrow(profile))),
          ),
        async inspect(request) {
          const proof = await callback(request);
          return { proof: narrow(proof), received: { ...proof.claims, ...proof.additionalClaims } };
        },
      };
      return { options, strategy: Object.assign(strategy, narrowed) };
    },
  };
}

/** The organization has proven the domain, so its provider is believed unless it has doubts itself. */
function withAddress({ issuer, emailName }: OidcSettings): Normalize {
  // Entra often sends no `email`. Elsewhere, people may choose this claim themselves.
  const isEntra = new URL(issuer).host === "login.microsoftonline.com";
  return (claims) => {
    const usual = claims.email ?? (isEntra ? claims.preferred_username : undefined);
    const email = emailName ? at(claims, emailName) : usual;
    return {
      ...claims,
      email,
      email_verified: email !== claims.email || (claims.email_verified ?? true),
    };
  };
}
