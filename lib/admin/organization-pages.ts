import { notFound } from "next/navigation";
import { connection } from "next/server";
import { chosenRoles, roleFields } from "../features/organizations/role-fields";
import { changedField, field, type Place, segmentOf, urlOf } from "../http/form-action";
import { formActions } from "../http/forms/action";
import { requireRole } from "../http/next-session";
import { currentApp } from "../runtime/current-app";
import { asAdminActor } from "./acting";
import type { Admin } from "./admin";
import { OrganizationAdmin } from "./organizations";
import { asAdmin, refuseGrantToSelf } from "./pages";

export type OrganizationAdminOutcome =
  "created" | "added" | "removed" | "tied" | "lifted" | "deleted";

/** Apart from those, since an app's own page may have a sentence for each of them. */
export type SsoAdminOutcome = "vouched" | "domain_removed" | "connection_removed";

export async function hasOrganizations(): Promise<boolean> {
  // A build goes no further than this, and has no settings.
  await connection();
  return currentApp().settings.organizations;
}

/** Answers 403 to anyone who is not an admin, and 404 while the feature is off. */
export async function organizationsAdminPage(): Promise<{
  organizations: OrganizationAdmin;
  providers: { id: string; name: string; domains: string[] }[];
  isRegistrationOpen: boolean;
  /** Whether organizations can have domains, for single sign-on or a directory. */
  hasDomains: boolean;
  now: number;
}> {
  const admin = await requireRole("admin");
  const app = currentApp();
  if (!app.settings.organizations) notFound();
  return {
    organizations: new OrganizationAdmin(asAdminActor(app, admin)),
    providers: [...app.providers.values()].map(({ id, name, domains }) => ({ id, name, domains })),
    isRegistrationOpen: app.settings.registration,
    hasDomains: app.settings.sso || app.settings.scim,
    now: app.now(),
  };
}

const LIST = { path: "/admin/organizations" };

const pageOf = (id: string, section?: string): Place => ({
  path: `${LIST.path}/${segmentOf(id)}`,
  section,
});

/** Each checks the role for itself. A form names its organization by id, in "organization". */
export const organizationAdminActions = formActions({
  create: (form: FormData): Promise<never> =>
    asAdmin(form, { ...LIST, section: "create" }, async (admin) => {
      const owner = await admin.findUser(field(form, "who"));
      const naming = { name: field(form, "name"), slug: field(form, "slug") };
      const { id } = await admin.organizations.create(naming, owner.id);
      return urlOf(pageOf(id), { done: "created" });
    }),
  addMember: onOrganization("added", "members", async (admin, id, form) => {
    const user = await admin.findUser(field(form, "who"));
    await refuseGrantToSelf(user.id);
    const roles = chosenRoles(form);
    const preview = form.has("ask") && (await admin.organizations.preview(id, [user.id]));
    if (preview && preview.changeRole(user.id, roles).effects.length > 0)
      return { confirm: "role", who: user.id, ...roleFields(roles) };
    await admin.organizations.addMember(id, user.id, roles);
  }),
  removeMember: onOrganization("removed", "members", (admin, id, form) =>
    admin.organizations.removeMember(id, field(form, "id")),
  ),
  tieProvider: onOrganization("tied", "provider", async ({ organizations }, id, form) => {
    const chosen = changedField(form, "provider");
    // A new provider gets the choice that stands beside it, be that changed or not.
    const registration =
      chosen === undefined
        ? (changedField(form, "registration") ?? "")
        : field(form, "registration");
    const provider = chosen ?? (await organizations.find({ id })).provider ?? "";
    const customers = form.has("ask") ? await organizations.listCustomerProviders() : [];
    const tied = customers.find((one) => one.provider === provider)?.organizations ?? [];
    if (tied.length > 0 && !tied.some((one) => one.id === id))
      return { confirm: "provider", provider, registration };
    const opensRegistration = registration ? registration === "open" : undefined;
    await organizations.tieProvider(id, provider || null, { opensRegistration });
  }),
  trustProvider: (form: FormData): Promise<never> =>
    asAdmin(form, LIST, async (admin) => {
      await admin.organizations.trustProvider(field(form, "provider"));
      return urlOf(LIST, { done: "tied" });
    }),
  liftRequirements: onOrganization("lifted", "provider", (admin, id) =>
    admin.organizations.liftRequirements(id),
  ),
  vouchForDomain: onOrganization("vouched", "sso", async ({ organizations }, id, form) => {
    await organizations.sso.vouchForDomain(id, field(form, "domain"));
  }),

  removeDomain: onOrganization("domain_removed", "sso", ({ organizations }, id, form) =>
    organizations.sso.removeDomain(id, field(form, "domain")),
  ),

  removeConnection: onOrganization("connection_removed", "sso", ({ organizations }, id, form) =>
    organizations.sso.removeConnection(id, field(form, "connection")),
  ),

  delete: onOrganization("deleted", "danger", (admin, id) => admin.organizations.delete(id)),
});

/**
 * Where a form has the field "ask", and its change would do more than meets the eye, `work` leaves it
 * undone and resolves to the query with which the page asks first.
 */
function onOrganization(
  done: OrganizationAdminOutcome | SsoAdminOutcome,
  section: string,
  work: (admin: Admin, id: string, form: FormData) => Promise<Record<string, string> | void>,
): (form: FormData) => Promise<never> {
  return (form) => {
    const id = field(form, "organization");
    return asAdmin(form, pageOf(id, section), async (admin) => {
      const question = await work(admin, id, form);
      if (question) return urlOf(pageOf(id, "confirm"), question);
      return urlOf(done === "deleted" ? LIST : pageOf(id, section), { done });
    });
  };
}
