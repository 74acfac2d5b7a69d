import type { Standing } from "../../accounts/identities";
import { bannedByProvider, outsideAllowedDomains } from "../../methods/rules";
import type { ErrorCode } from "../../protocol/error-codes";
import type { App } from "../../runtime/app";

/** Like a passkey, a token gets around the provider, and has no email address of its own. */
export function tokenBarrier(app: App, standing: Standing): ErrorCode | undefined {
  return (
    bannedByProvider(app, "token", standing) ??
    outsideAllowedDomains(app, ...standing.identities.map(({ claims }) => claims))
  );
}
