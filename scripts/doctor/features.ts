import type { Environment } from "../../lib/config/environment";
import { scriptCommand } from "../../lib/config/package-manager.mjs";
import type { AuthConfig } from "../../lib/runtime/auth-config";
import { demoFeatures } from "../demo/features";
import { type Finding, note, warning } from "./findings";

const OPTIONS = {
  AUTH_ORGANIZATIONS: "organizations",
  AUTH_API_TOKENS: "apiTokens",
  AUTH_OAUTH_SERVER: "oauthServer",
} as const;

/** A product that was built beside the demos can rely on a feature whose variable it has never set. */
export function* checkUnsetFeatures(env: Environment, config: AuthConfig): Generator<Finding> {
  const unset = Object.keys(demoFeatures(env));
  if (unset.length > 0) {
    yield note(
      `These features are off, though \`${scriptCommand("dev")}\` turns them on beside the demo providers: ${unset.join(", ")}`,
    );
  }
  for (const [variable, option] of Object.entries(OPTIONS)) {
    if (unset.includes(variable) && config[option]) {
      yield warning(
        `auth.config.ts has ${option}, but that feature is off`,
        `Set ${variable}=true, or false if you mean it to be off`,
      );
    }
  }
}
