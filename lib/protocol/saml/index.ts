// Load this with `await import()`: the XML libraries are slow to start.
export { MAX_METADATA_BYTES, MAX_RESPONSE_BYTES } from "./limits";
export { parseMetadata } from "./metadata";
export { ourMetadata } from "./our-metadata";
export { type AttributeMapping, type Person, personIn } from "./person";
export { verifyResponse } from "./response";
export { signOnRequest } from "./sign-on";
export { signOutResponseUrl, signOutUrl } from "./sign-out";
export { type SignOutRequest, verifySignOutRequest } from "./sign-out-request";
export type {
  Assertion,
  Certificate,
  IdentityProvider,
  ProviderSession,
  ServiceProvider,
} from "./types";
