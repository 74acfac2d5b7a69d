const SHORT_NAMES: Record<string, string> = { clientId: "ID", clientSecret: "SECRET" };

/** ("my-corp", "idTokenAlg") is AUTH_MY_CORP_ID_TOKEN_ALG. */
export function variableName(providerId: string, option: string): string {
  const suffix = SHORT_NAMES[option] ?? option.replace(/[A-Z]/g, "_$&");
  return `AUTH_${providerId}_${suffix}`.replaceAll("-", "_").toUpperCase();
}
