import { Admin } from "../../lib/admin/admin";
import { startWithEverything } from "./everything";
import { errorIn, locationOf, type Visitor } from "./visitor";

/** Resolves to where it leads, or to why it was refused. */
export async function impersonate(admin: Visitor, user: string, form = {}) {
  const response = await admin.post("/api/auth/impersonation", {
    user,
    reason: "Ticket 7",
    ...form,
  });
  if (response.status !== 303) return (await response.json()).error;
  const path = locationOf(response).slice(admin.appUrl.length);
  return errorIn(path) ?? path;
}

export async function goBack(admin: Visitor) {
  return locationOf(await admin.post("/api/auth/impersonation/stop")).slice(admin.appUrl.length);
}

/** The app with every feature on. Sam has been granted the role admin, and Ben is a member of acme. */
export async function startWithSupport(options = {}) {
  const env = { AUTH_IMPERSONATION: "true", ...options.env };
  const site = await startWithEverything({ ...options, env });
  const [sam, ben] = [await site.person("sam"), await site.person("ben", "admin")];
  await new Admin(site.app, "a job").grantRole(sam.id, "admin");
  const banner = async (browser: Visitor) =>
    (await (await browser.request("/api/auth/impersonation")).json())?.text;
  return { ...site, sam, ben, banner };
}
