import { textIn } from "../../messages/own-text";
import type { Translator } from "../../messages/translator";
import { currentApp } from "../../runtime/current-app";
import { isRank, namedRoles } from "./roles";

/** A role that `organizations.roleLabels` lacks is shown as it is named. */
export function roleLabel(role: string, t: Translator): string {
  if (isRank(role)) return t.stored(`org.role.${role}`, {});
  const labels = currentApp().config.organizations?.roleLabels ?? {};
  const label = Object.hasOwn(labels, role) && labels[role];
  return label ? textIn(t.locale, label) : role;
}

/** Such as "Admin, Agent". It says "Member" only of someone who holds nothing else. */
export function roleLabels(roles: string[], t: Translator): string {
  return namedRoles(roles)
    .map((role) => roleLabel(role, t))
    .join(", ");
}
