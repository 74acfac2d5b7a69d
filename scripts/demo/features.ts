import type { Environment } from "../../lib/config/environment";
import { flag } from "../../lib/protocol/fields";
import type { AuthConfig } from "../../lib/runtime/auth-config";
import { declaredProviders } from "../../lib/runtime/provider-variables";

/** Whether `npm run dev`, or `npm run preview`, starts the demos. */
export function usesDemos(env: Environment, { providers }: AuthConfig, isPreview = false): boolean {
  if (!env.AUTH_DEMOS) return isPreview || declaredProviders(env, providers).size === 0;
  const { data } = flag.safeParse(env.AUTH_DEMOS);
  if (data === undefined) throw new Error("AUTH_DEMOS must be true or false");
  return data;
}

/** These are on beside the demos, unless the developer has set them either way. */
export function demoFeatures(env: Environment): Environment {
  const names = ["AUTH_TWO_FACTOR", "AUTH_ORGANIZATIONS", "AUTH_API_TOKENS", "AUTH_IMPERSONATION"];
  if (flag.safeParse(env.AUTH_ORGANIZATIONS).data !== false) names.push("AUTH_SSO", "AUTH_SCIM");
  if (flag.safeParse(env.AUTH_API_TOKENS).data !== false) names.push("AUTH_OAUTH_SERVER");
  return Object.fromEntries(names.filter((name) => !env[name]).map((name) => [name, "true"]));
}
