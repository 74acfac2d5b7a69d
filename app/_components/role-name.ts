import type { Translator } from "@/lib/auth/pages";

/** A role that the app has added to an organization's is shown as it is named. */
export function roleName(role: string, t: Translator): string {
  return role === "owner" || role === "admin" || role === "member" ? t(`org.role.${role}`) : role;
}
