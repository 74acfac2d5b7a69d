import type { Device, Identity, ProviderStatus } from "@/lib/auth/pages";
import { english } from "@/lib/messages/translator";

/** A provider that is no longer set up is shown by its id, and a customer's connection by none. */
export function providerOf(
  providers: ProviderStatus[],
  id: string,
): Pick<ProviderStatus, "name" | "mark"> {
  const unlisted = id.startsWith("sso_") ? "SSO" : id;
  const { name = unlisted, mark } = providers.find((provider) => provider.id === id) ?? {};
  return { name, mark };
}

export function isPasskey({ issuer }: Partial<Identity>): boolean {
  return issuer === "foyer:passkey";
}

export function accountName({
  claims,
  ...rest
}: Pick<Identity, "claims"> & Partial<Identity>): string {
  if (isPasskey(rest)) return String(rest.additionalClaims?.label);
  return claims.email ?? claims.preferred_username ?? claims.name ?? claims.sub;
}

export function deviceName(
  { browser, system, impersonator }: Device,
  t = english,
): string | undefined {
  if (impersonator) return t("devices.impersonation");
  return browser && system ? t("devices.name", { browser, system }) : (browser ?? system);
}
