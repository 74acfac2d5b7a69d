import { withQuery } from "../urls";
import { POST_BINDING } from "./names";
import type { IdentityProvider, ServiceProvider } from "./types";
import { deflated, element, message } from "./write-xml";

interface SignOn {
  /** Entra refuses one that begins with a digit. */
  id: string;
  /** The binding allows 80 bytes. */
  relayState: string;
  loginHint?: string;
  isForced?: boolean;
  now: number;
}

/**
 * With `fields`, the browser has to post them to `url`. The request names no authentication
 * context, NameID format or subject, since Entra or ADFS would refuse some sign-ins over each.
 */
export async function signOnRequest(
  idp: IdentityProvider,
  sp: ServiceProvider,
  { id, relayState, loginHint, isForced, now }: SignOn,
): Promise<{ url: string; fields?: Record<string, string> }> {
  const xml = message(
    "AuthnRequest",
    { id, from: sp.entityId, to: idp.signOnUrl, now },
    {
      ProtocolBinding: POST_BINDING,
      AssertionConsumerServiceURL: sp.acsUrl,
      ForceAuthn: isForced ? "true" : undefined,
    },
    [element("samlp:NameIDPolicy", { AllowCreate: "true" })],
  );
  const url = loginHint ? withQuery(idp.signOnUrl, { login_hint: loginHint }) : idp.signOnUrl;
  if (idp.binding === "redirect")
    return { url: withQuery(url, { SAMLRequest: deflated(xml), RelayState: relayState }) };
  return {
    url,
    fields: { SAMLRequest: Buffer.from(xml).toString("base64"), RelayState: relayState },
  };
}
