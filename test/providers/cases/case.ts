import { variableName } from "../../../lib/config/variable-name";
import type { AuthConfig } from "../../../lib/runtime/auth-config";
import { CLIENT, codeFlow, type Routes, standIn, type Wire } from "../../support/stand-in";
import { startApp } from "../../support/test-app";

interface Setup extends Partial<Wire> {
  /** Set as variables, beside the client's id and secret. */
  options?: Record<string, string | undefined>;
  /** The stored issuer. It can never change once released. */
  issuer?: string;
}

/** Laid over its preset's case. It ends in exactly these claims, or in this error. */
export type Scenario = Setup & ({ claims: Record<string, unknown> } | { error: string });

export interface PresetCase extends Setup {
  issuer: string;
  /** For a protocol other than the code flow. */
  flow?(): Routes;
  /** What the authorization request has with `offlineAccess`. */
  offline?: Record<string, string>;
  /** The route that revokes an access token, and what its call must have. */
  revocation?: [string, Record<string, unknown>];
  /** The token endpoint's status and body for each. */
  deadGrant?: [number, unknown];
  wrongSecret?: [number, unknown];
  /** Each name begins with "ordinary", "awkward" or "failing". */
  scenarios: Record<string, Scenario>;
}

export const ADA = { name: "Ada Example", given_name: "Ada", family_name: "Example" };
export const EMAIL = "ada@example.com";
export const VERIFIED = { email: EMAIL, email_verified: true };
export const UNVERIFIED = { email: EMAIL, email_verified: false };
export const PICTURE = "https://images.example.com/ada.png";
export const TRUSTED = { trustEmail: "true" };

/** The app with this one provider, whose every URL leads to a stand-in. */
export async function startCase(
  id: string,
  preset: PresetCase,
  scenario: Setup = {},
  config?: AuthConfig,
) {
  const wire = {
    ...preset,
    ...scenario,
    openid: preset.openid && { ...preset.openid, ...scenario.openid },
  };
  const routes = preset.flow ? { ...preset.flow(), ...scenario.routes } : codeFlow(wire as Wire);
  const { fetch, calls } = await standIn(routes);
  const options = Object.entries({ ...CLIENT, ...preset.options, ...scenario.options });
  const env = Object.fromEntries(options.map(([name, value]) => [variableName(id, name), value]));
  return { ...(await startApp({ env, config: { ...config, fetch } })), calls, routes };
}
