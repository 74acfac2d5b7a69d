import { withQuery } from "../urls";
import { SUCCESS } from "./names";
import type { IdentityProvider, ProviderSession, ServiceProvider } from "./types";
import { deflated, element, message } from "./write-xml";

/** Asks the provider to end its session. Undefined if it cannot be asked, or not told whose. */
export async function signOutUrl(
  idp: IdentityProvider,
  sp: ServiceProvider,
  { id, now, ...session }: ProviderSession & { id: string; now: number },
): Promise<string | undefined> {
  if (!idp.signOutUrl || !session.nameId) return undefined;
  const qualifiers = {
    Format: session.nameIdFormat,
    NameQualifier: session.nameQualifier,
    SPNameQualifier: session.spNameQualifier,
  };
  const xml = message("LogoutRequest", { id, from: sp.entityId, to: idp.signOutUrl, now }, {}, [
    element("saml:NameID", qualifiers, session.nameId),
    session.sessionIndex ? element("samlp:SessionIndex", {}, session.sessionIndex) : "",
  ]);
  return withQuery(idp.signOutUrl, { SAMLRequest: deflated(xml) });
}

interface SignOutAnswer {
  id: string;
  inResponseTo: string;
  relayState?: string;
  now: number;
}

/** Tells the provider that the sign-out it asked for is done. */
export async function signOutResponseUrl(
  idp: IdentityProvider,
  sp: ServiceProvider,
  { id, inResponseTo, relayState, now }: SignOutAnswer,
): Promise<string | undefined> {
  if (!idp.signOutUrl) return undefined;
  const xml = message(
    "LogoutResponse",
    { id, from: sp.entityId, to: idp.signOutUrl, now },
    { InResponseTo: inResponseTo },
    [element("samlp:Status", {}, [element("samlp:StatusCode", { Value: SUCCESS })])],
  );
  return withQuery(idp.signOutUrl, {
    SAMLResponse: deflated(xml),
    RelayState: relayState || undefined,
  });
}
