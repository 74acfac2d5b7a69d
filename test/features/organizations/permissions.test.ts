import { expect, test } from "vitest";
import { organizationLogPage, organizationSettingsPage } from "../../../lib/auth/pages";
import { rowsOf } from "../../support/accounts";
import { submitAction } from "../../support/forms";
import { outcomeOf, startWithAcme } from "../../support/organizations";

const WHO = ["owner", "admin", "member", "billing", "outsider", "rival's owner", "app's admin"];
const [OK, LOW, HIGH] = [true, "role_lost", "role_too_high"];

// Each row has the action, its fields, and its result for an owner, an admin and anyone below.
// A role in `id` stands for another member with that role. All outsiders get a 404.
const TABLE = [
  ["rename", { name: "New", slug: "new-slug" }, OK, OK, LOW],
  ["invite", { email: "new@example.com", role: "member" }, OK, OK, LOW],
  ["invite", { email: "new@example.com", role: "admin" }, OK, OK, LOW],
  ["invite", { email: "new@example.com", role: "owner" }, OK, HIGH, LOW],
  ["invite", { email: "invited-owner@example.com", role: "member" }, OK, HIGH, LOW],
  ["withdraw", { id: "invited-admin" }, OK, OK, LOW],
  ["withdraw", { id: "invited-owner" }, OK, HIGH, LOW],
  ["changeRole", { id: "member", role: "billing" }, OK, OK, LOW],
  ["changeRole", { id: "member", role: "admin" }, OK, OK, LOW],
  ["changeRole", { id: "member", role: "owner" }, OK, HIGH, LOW],
  ["changeRole", { id: "admin", role: "member" }, OK, OK, LOW],
  ["changeRole", { id: "owner", role: "member" }, OK, HIGH, LOW],
  ["remove", { id: "member" }, OK, OK, LOW],
  ["remove", { id: "admin" }, OK, OK, LOW],
  ["remove", { id: "owner" }, OK, HIGH, LOW],
  ["handOver", { id: "member" }, OK, LOW, LOW],
  ["setRequirements", {}, OK, LOW, LOW],
  ["delete", { confirmation: "acme" }, OK, LOW, LOW],
  ["leave", {}, OK, OK, OK],
] as const;

const TABLES = ["foyer_organizations", "foyer_members", "foyer_member_invitations"];

async function startWithEveryone() {
  const site = await startWithAcme({ config: { organizations: { roles: ["billing"] } } });
  const ids = { owner: site.ada.id };
  for (const role of ["admin", "member"]) ids[role] = (await site.person(`other-${role}`, role)).id;
  for (const role of ["admin", "owner"])
    ids[`invited-${role}`] = await site.invite(`invited-${role}@example.com`, role);
  const people = [
    ...(await Promise.all(WHO.slice(0, 4).map((role) => site.person(role, role)))),
    await site.person("outsider"),
    await site.person("rival", undefined, { organizations: { rival: "owner" } }),
    await site.person("root", undefined, { roles: ["admin"] }),
  ];
  const state = () => Promise.all(TABLES.map((table) => rowsOf(site, table)));
  return { ...site, ids, people, state };
}

test.each(TABLE)("%s with %o", async (action, fields, owner, admin, below) => {
  const expected = [owner, admin, below, below, "404", "404", "404"];
  let site = await startWithEveryone();
  // The refusals come first, and share one store.
  for (const [index, result] of [...expected.entries()].reverse()) {
    const before = await site.state();
    const outcome = await site.send(site.people[index], action, {
      ...fields,
      id: site.ids[fields.id] ?? "",
    });
    if (result !== OK) {
      expect(outcome, WHO[index]).toBe(result);
      if (action !== "delete") expect(await site.state(), WHO[index]).toEqual(before);
      continue;
    }
    expect(outcome, WHO[index]).toMatch(
      /^(renamed|invited_by_link|withdrawn|role_changed|removed|handed_over|requirements_saved|deleted|left)$/,
    );
    expect(await site.state(), WHO[index]).not.toEqual(before);
    if (index > 0 && action !== "leave") site = await startWithEveryone();
  }
});

test("everyone in it sees the members, and only admins the invitations and the log", async () => {
  const site = await startWithEveryone();
  const seen = (read) =>
    Promise.all(
      site.people.map(async (one) =>
        outcomeOf(await submitAction(site, one, async () => String(await read()))),
      ),
    );
  const settings = () => organizationSettingsPage("acme", {});
  const outsiders = ["404", "404", "404"];
  expect(await seen(async () => (await settings()).members.total)).toEqual([
    "7",
    "7",
    "7",
    "7",
    ...outsiders,
  ]);
  expect(await seen(async () => (await settings()).invitations.length)).toEqual([
    "2",
    "2",
    "0",
    "0",
    ...outsiders,
  ]);
  expect(
    await seen(async () => (await organizationLogPage("acme", {})).entries.items.length),
  ).toEqual(["2", "2", "403", "403", ...outsiders]);
});

test("another organization's member or invitation is not found through one's own", async () => {
  const site = await startWithEveryone();
  const rival = site.people[5];
  const { id: organization } = await site.admin.organizations.find({ slug: "rival" });
  const before = await rowsOf(site, "foyer_members");
  for (const action of ["remove", "changeRole", "handOver"] as const)
    expect(
      await site.send(rival, action, { organization, id: site.ids.member, role: "admin" }),
    ).toBe("member_unknown");
  expect(await site.send(rival, "withdraw", { organization, id: site.ids["invited-admin"] })).toBe(
    "invitation_ended",
  );
  expect(await rowsOf(site, "foyer_members")).toEqual(before);
  expect(await rowsOf(site, "foyer_member_invitations")).toHaveLength(2);
});

test.each(["", " admin", "admin ", "Admin", "root", "admin,owner", "constructor"])(
  "the role %j is refused",
  async (role) => {
    const site = await startWithAcme();
    const ben = await site.person("ben", "member");
    expect(await site.send(site.ada, "changeRole", { id: ben.id, role })).toBe("role_invalid");
    expect(await site.send(site.ada, "invite", { email: "cam@example.com", role })).toBe(
      "role_invalid",
    );
  },
);

test("requireMember takes exactly the roles that it names, and no role in the app", async () => {
  const site = await startWithAcme();
  const ben = await site.person("ben", "member", {
    roles: ["admin", "owner"],
    organizations: { acme: "member", own: "owner" },
  });
  expect([await site.roleOf(ben), await site.roleOf(ben, "own")]).toEqual(["member", "owner"]);
  expect(await site.roleOf(ben, "acme", "owner", "admin")).toBe("403");
  expect(await site.roleOf(site.ada, "acme", "owner", "admin")).toBe("owner");
  await expect(site.roleOf(ben, "acme", "membr")).rejects.toThrow("membr");
  for (const slug of ["own", "none", "", "a\0", "\ud800", null, ["acme"]])
    expect(await site.roleOf(site.ada, slug)).toBe("404");
  expect(await site.roleOf(site.visitor())).toMatch(/^\/login/);
});

test("an old tab acts neither for another user nor on another organization with the slug", async () => {
  const site = await startWithAcme();
  const ben = await site.person("ben", "owner");
  expect(await site.send(ben, "leave", { shownTo: site.ada.id })).toBe("user_switched");
  await site.send(ben, "rename", { name: "Old", slug: "old" });
  await site.send(ben, "create", { name: "Acme" });
  expect(await site.send(ben, "delete", { confirmation: "acme" })).toBe("confirmation_wrong");
  expect(await rowsOf(site, "foyer_organizations")).toHaveLength(2);
});

test("what concerns an owner takes a recent sign-in", async () => {
  const site = await startWithEveryone();
  site.clock.advance(3600);
  const { member } = site.ids;
  for (const [action, fields] of [
    ["changeRole", { id: member, role: "owner" }],
    ["remove", { id: site.people[0].id }],
    ["invite", { email: "new@example.com", role: "owner" }],
    ["handOver", { id: member }],
    ["setRequirements", {}],
    ["delete", { confirmation: "acme" }],
  ] as const)
    expect(await site.send(site.ada, action, fields), action).toBe("reauthentication_required");
  expect(await site.send(site.ada, "remove", { id: member })).toBe("removed");
});

test("while it is off, its pages and actions do not exist", async () => {
  const site = await startWithAcme({ env: { AUTH_ORGANIZATIONS: "false" } });
  expect(await site.roleOf(site.ada)).toBe("404");
  expect(await site.send(site.ada, "rename", { name: "New" })).toBe("404");
  expect(await site.send(site.ada, "create", { name: "New" })).toBe("feature_off");
  await expect(site.admin.organizations.list()).rejects.toMatchObject({ code: "feature_off" });
});
