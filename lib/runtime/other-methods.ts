import type { Environment } from "../config/environment";
import { type Settings, SettingsError } from "../config/settings";
import { type EmailConfig, emailMethod, isEmailOn } from "../features/email/method";
import { passkeyMethod } from "../features/passkeys/method";
import { passwordMethod } from "../features/passwords/method";
import { isWorking } from "../methods/method";
import type { Methods } from "../methods/methods";
import type { ProviderWatch } from "../protocol/watch/provider-watch";

/** Those beside the providers that are turned on. Throws if a provider has the id that one needs. */
export function loadOtherMethods(
  env: Environment,
  config: EmailConfig | undefined,
  { origin, passkeys, passwords }: Pick<Settings, "origin" | "passkeys" | "passwords">,
  providers: Map<string, unknown>,
  watchOf: (id: string) => ProviderWatch,
): Pick<Methods, "email" | "passkeys" | "passwords"> {
  const email = isEmailOn(env, config)
    ? emailMethod(env, config, origin, watchOf("email"))
    : undefined;
  const methods = {
    email,
    passwords: passwords ? passwordMethod(isWorking(email), watchOf("password")) : undefined,
    passkeys: passkeys ? passkeyMethod(origin, watchOf("passkey")) : undefined,
  };
  const taken = Object.values(methods).flatMap((one) =>
    one && providers.has(one.id) ? one.id : [],
  );
  if (taken.length === 0) return methods;
  throw new SettingsError(
    taken.map((id) => `A provider has the id "${id}", which ${id} sign-in needs. Give it another`),
  );
}
