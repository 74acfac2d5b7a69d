import type { Environment } from "../config/environment";
import { SettingsError } from "../config/settings";
import { variableName } from "../config/variable-name";
import { ISSUERS, type SignInMethod } from "../methods/method";
import type { AuthConfig } from "./auth-config";
import type { Feature, MethodParts } from "./feature";

/** Those beside the providers that are turned on. Throws if a provider has the id that one needs. */
export function loadOtherMethods(
  features: Feature[],
  parts: MethodParts,
  providers: Map<string, unknown>,
): SignInMethod[] {
  const methods: SignInMethod[] = [];
  for (const feature of features) {
    const method = feature.method?.(parts, methods);
    if (method) methods.push(method);
  }
  const taken = methods.filter(({ id }) => providers.has(id));
  if (taken.length === 0) return methods;
  throw new SettingsError(
    taken.map(
      ({ id }) => `A provider has the id "${id}", which ${id} sign-in needs. Give it another`,
    ),
  );
}

/** Whether `loadOtherMethods` could throw. This needs no provider to be loaded, since no preset has such an id. */
export function mayClashWithProvider(env: Environment, { providers = {} }: AuthConfig): boolean {
  return Object.keys(ISSUERS).some((id) => id in providers || env[variableName(id, "issuer")]);
}
