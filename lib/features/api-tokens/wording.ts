import type { Translator } from "../../messages/translator";
import { currentApp } from "../../runtime/current-app";
import { descriptionsOf } from "./scopes";

/** All that these scopes allow now, in their own words. */
export function describeScopes(scopes: string[], t: Translator): string[] {
  const declared = descriptionsOf(currentApp().config, scopes);
  return [t("apps.profile"), ...declared.map((words) => t.label(words))];
}
