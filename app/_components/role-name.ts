// For apps' own pages. Foyer's do not import it, so an older copy that an app has kept cannot hide a label.
export { roleLabel as roleName } from "@/lib/auth/pages";
