import type { Translator } from "../../messages/translator";
import { currentApp } from "../../runtime/current-app";
import { declaredScopes, heldScopes } from "./scopes";

/** All that these scopes allow now, in their own words. */
export function describeScopes(scopes: string[], t: Translator): string[] {
  const { config } = currentApp();
  const held = heldScopes(config, scopes);
  const declared = declaredScopes(config).filter(([name]) => held.includes(name));
  return [t("apps.profile"), ...declared.map(([, words]) => t.label(words))];
}
