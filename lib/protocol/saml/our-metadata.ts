import { METADATA, POST_BINDING, PROTOCOL, REDIRECT_BINDING } from "./names";
import type { ServiceProvider } from "./types";
import { element } from "./write-xml";

/** It has no key, so that a provider that imports it neither encrypts nor expects signed requests. */
export function ourMetadata(sp: ServiceProvider): string {
  const descriptor = element(
    "md:SPSSODescriptor",
    { protocolSupportEnumeration: PROTOCOL, AuthnRequestsSigned: "false" },
    [
      element("md:SingleLogoutService", { Binding: REDIRECT_BINDING, Location: sp.signOutUrl }),
      element("md:AssertionConsumerService", {
        Binding: POST_BINDING,
        Location: sp.acsUrl,
        index: "0",
        isDefault: "true",
      }),
    ],
  );
  const entity = element("md:EntityDescriptor", { "xmlns:md": METADATA, entityID: sp.entityId }, [
    descriptor,
  ]);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${entity}\n`;
}
