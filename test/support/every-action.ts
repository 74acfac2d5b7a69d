// Every server action and route of the app, found on disk, so that a new one is tested unasked.
import { randomUUID } from "node:crypto";
import { findRow } from "../../lib/store/rows";
import { PASSWORD } from "./credentials";
import type { startWithEverything } from "./everything";
import { PUBLISHED, storeGrant } from "./grants";

const actionFiles = import.meta.glob("../../app/**/*{action,actions}.ts");
const routeFiles = import.meta.glob("../../app/api/**/route.ts");
const inApp = (file: string) => file.replace(/^.*?\/app|\/\([^)]*\)|\/[^/]*\.ts$/g, "");

/** Each takes a form, though a `SecretForm`'s action is given its last result first. */
export async function everyAction() {
  const actions = [];
  for (const [file, load] of Object.entries(actionFiles))
    for (const [name, action] of Object.entries<CallableFunction>(await load())) {
      const run = action.length === 2 ? (form) => action(undefined, form) : action;
      actions.push({ name: `${inApp(file)} ${name}`, run });
    }
  return actions;
}

export async function everyRoute() {
  const routes = [];
  for (const [file, load] of Object.entries(routeFiles))
    for (const method of Object.keys(await load()).filter((name) => /^(GET|POST)$/.test(name)))
      routes.push({ method, path: inApp(file).replace(/\[.*\]/, "acme") });
  return routes;
}

/** What <Form> adds to its fields. */
export const asForm = (browser, page = "/settings") => ({
  submission: randomUUID(),
  form: "a-form",
  page,
  shownTo: browser.id,
});

export type Everything = Awaited<ReturnType<typeof startWithEverything>>;

/** A new admin who owns a new organization with one member, and values with which most actions succeed. */
export async function castFor(site: Everything, action = "") {
  const slug = `o-${randomUUID().slice(0, 8)}`;
  const person = (name: string, role: string, roles = []) =>
    site.person(`${name}-${slug}`, undefined, { roles, organizations: { [slug]: role } });
  const [actor, other] = [await person("ada", "owner", ["admin"]), await person("ben", "member")];
  const { id } = await findRow(await site.db(), "foyer_organizations", { slug });
  const holder = action === "/settings revokeToken" ? actor : other;
  const grant =
    /^\/settings revokeToken|\/tokens |revokeApiToken/.test(action) &&
    (await storeGrant(await site.db(), holder.id, { client: PUBLISHED, organization_id: id }));
  const row = /grantRole/.test(action)
    ? "support"
    : /checkProvider/.test(action)
      ? "acme"
      : other.id;
  const fields = {
    organization: id,
    user: other.id,
    id: grant || row,
    who: other.email,
    email: `new-${slug}@example.com`,
    name: "A name",
    slug: `new-${slug}`,
    confirmation: slug,
    role: "admin",
    days: "30",
    nonce: randomUUID(),
    password: PASSWORD,
    provider: "acme",
    domain: `${slug}.test`,
    group: "IT",
  };
  return { actor, fields };
}
