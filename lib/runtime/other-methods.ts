import { SettingsError } from "../config/settings";
import type { SignInMethod } from "../methods/method";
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
