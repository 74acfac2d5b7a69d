import { textIn } from "../../messages/own-text";
import type { Translator } from "../../messages/translator";
import type { App } from "../../runtime/app";
import { currentApp } from "../../runtime/current-app";
import { isRank, namedRoles } from "./roles";

/** A role that `organizations.roleLabels` lacks is shown as it is named. */
function labelOf({ config }: App, role: string, t: Translator): string {
  if (isRank(role)) return t.stored(`org.role.${role}`, {});
  const labels = config.organizations?.roleLabels ?? {};
  const label = Object.hasOwn(labels, role) && labels[role];
  return label ? textIn(t.locale, label) : role;
}

export function labelsOf(app: App, roles: string[], t: Translator): string {
  return namedRoles(roles)
    .map((role) => labelOf(app, role, t))
    .join(", ");
}

/** A rank or one of the app's roles, in the translator's language. */
export function roleLabel(role: string, t: Translator): string {
  return labelOf(currentApp(), role, t);
}

/** Such as "Admin, Agent". It says "Member" only of someone who holds nothing else. */
export function roleLabels(roles: string[], t: Translator): string {
  return labelsOf(currentApp(), roles, t);
}
