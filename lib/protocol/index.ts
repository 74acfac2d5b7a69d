// What a provider is declared with, in a preset or in auth.config.ts.
export { custom } from "./custom";
export { AuthError } from "./errors";
export * as field from "./fields";
export { at } from "./json";
export { type JwtAdapter, joseAdapter } from "./jwt/adapter";
export { oauth1 } from "./oauth1";
export { oauth2 } from "./oauth2";
export { bearer } from "./oauth2/api";
export { oidc } from "./oidc";
export type { ProviderDefinition } from "./provider";
