import { expect, test } from "vitest";
import { admin, requireRole } from "../../lib/auth";
import { english } from "../../lib/messages/translator";
import { startWithEverything } from "../support/everything";

/** The admin log as its page words it, the oldest first. */
async function adminLog(site) {
  const { items } = await site.admin.listActions();
  return items.toReversed().map(({ verb, subject, detail }) => `${verb} ${subject}: ${detail}`);
}

test("the admin log has each change to an organization, as what it was", async () => {
  const site = await startWithEverything();
  const [{ organizations }, ben] = [site.admin, await site.person("ben")];
  await (await site.db())
    .updateTable("foyer_organizations")
    .set({ requires_second_factor: 1 })
    .execute();
  for (const step of [
    () => organizations.liftRequirements(site.id),
    () => organizations.tieProvider(site.id, "acme"),
    () => organizations.tieProvider(site.id, "acme", { opensRegistration: true }),
    () => organizations.tieProvider(site.id, null),
    () => organizations.trustProvider("acme"),
    () => organizations.addMember(site.id, ben.id),
    () => organizations.addMember(site.id, ben.id, "admin"),
    () => organizations.removeMember(site.id, ben.id),
  ]) {
    site.clock.advance(1);
    await step();
  }
  expect(await adminLog(site)).toEqual([
    "lifted the requirements of the organization acme: ",
    "tied a provider to the organization acme: the provider acme",
    "let new users register through the provider of the organization acme: ",
    "untied the provider of the organization acme: the provider acme",
    "had the app believe any address from the provider acme: ",
    "added the member ben@example.com: member in the organization acme",
    "changed the role of the member ben@example.com: admin in the organization acme",
    "removed the member ben@example.com: admin in the organization acme",
  ]);
  const { items } = await site.admin.listActions();
  expect(items.slice(0, 2)).toMatchObject([
    { action: "revoke", event: "remove_member" },
    { action: "grant" },
  ]);
});

test("an invitation to the app that ends with its sender's role is announced, and logged", async () => {
  const site = await startWithEverything();
  const ben = await site.person("ben");
  await site.admin.grantRole(ben.id, "admin");
  await site.as(ben, async () => admin(await requireRole("admin")).invite("cam@example.com"));
  expect((await site.admin.previewUser(ben.id)).revokeRole("admin").text).toBe(
    "This withdraws 1 open invitation.",
  );
  await site.admin.revokeRole(ben.id, "admin");
  expect(await adminLog(site)).toContain(
    "made a change that ended the invitation for cam@example.com: ",
  );
});

test("a wrong code after a right password is in the activity as just that", async () => {
  const site = await startWithEverything();
  const [eve, thief] = [await site.register(), site.visitor()];
  await site.setPassword(eve);
  await site.enrol(eve);
  await site.byPassword(thief);
  await site.answer(thief, "000000");
  const [{ name, kind, provider }] = (await site.settings(eve)).account.activity;
  expect([kind, english.stored(`activity.${name}`, { method: provider, provider })]).toEqual([
    "refused",
    "The password was right, but the code of the second step was not accepted",
  ]);
});

test("an entry that a newer version wrote is shown by its name, also by a release's own pages", async () => {
  const site = await startWithEverything();
  await site.admin.organizations.addMember(site.id, (await site.person("ben")).id);
  await site.newToken(site.ada);
  const [db, effects] = [await site.db(), '[{"kind":"endGrants","count":1,"names":[]}]'];
  await db.updateTable("foyer_organization_log").set({ action: "scim_synced", effects }).execute();
  await db.updateTable("foyer_admin_log").set({ action: "constructor", effects }).execute();
  await db.updateTable("activity").set({ kind: "toString" }).execute();

  const [{ action }] = (await site.admin.organizations.listLog(site.id)).items;
  const [{ kind }] = (await site.settings(site.ada)).account.activity;
  expect([english(`org.log.${action}`), english(`activity.${kind}`)]).toEqual([
    "scim_synced",
    "toString",
  ]);
  expect((await site.admin.listActions()).items).toMatchObject([
    { verb: "constructor", effects: "" },
  ]);
});
