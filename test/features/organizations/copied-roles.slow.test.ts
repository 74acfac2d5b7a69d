import { expect, test } from "vitest";
import { Admin } from "../../../lib/admin/admin";
import { copyTo } from "../../../scripts/users/move/copy-to";
import { databaseWith } from "../../scripts/users/import/peer-tables";
import { FEATURES } from "../../support/organizations";
import { startApp, testDatabase } from "../../support/test-app";
import { importInto, noProgress } from "../../support/users-command";
import { startHelpdesk } from "./helpdesk";

test("a member's roles move to PostgreSQL with them", async () => {
  const site = await startHelpdesk();
  await site.person("ben", ["admin", "billing", "agent"]);
  const url = await testDatabase("postgres");
  await copyTo(site.app, url, noProgress);
  const moved = await startApp({ env: { ...FEATURES, DATABASE_URL: url } });
  const { organizations } = new Admin(moved.app, "a job");
  const { items } = await organizations.listMembers(site.id, { search: "ben" });
  expect(items).toMatchObject([{ role: "admin", roles: ["admin", "billing", "agent"] }]);
});

test("an import keeps all of a member's roles, beside their highest rank", async () => {
  const site = await startHelpdesk();
  const tables = `
    create table "user" (id text, email text, "emailVerified" text);
    create table account ("userId" text, "providerId" text, "accountId" text);
    create table organization (id text, name text, slug text);
    create table member ("organizationId" text, "userId" text, role text)`;
  const held = { cam: "billing,admin,owner", dev: "sales,agent" };
  const rows = {
    user: Object.keys(held).map((id) => ({ id, email: `${id}@example.com`, emailVerified: "1" })),
    organization: [{ id: "shop", name: "Shop", slug: "shop" }],
    member: Object.entries(held).map(([userId, role]) => ({
      organizationId: "shop",
      userId,
      role,
    })),
  };
  const report = await importInto(site, await databaseWith(tables, rows));
  const { items } = await site.admin.organizations.listMembers("shop");
  expect(Object.fromEntries(items.map(({ id, roles }) => [id, roles]))).toEqual({
    cam: ["owner", "billing"],
    dev: ["member", "agent", "sales"],
  });
  expect(report.rows.join()).toContain('"sales" ranks with "member"');
});
