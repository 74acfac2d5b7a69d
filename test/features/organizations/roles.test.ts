import { describe, expect, test, vi } from "vitest";
import { roleLabels } from "../../../lib/auth";
import {
  organizationActions,
  organizationAdminActions,
  organizationSettingsPage,
} from "../../../lib/auth/pages";
import { Languages } from "../../../lib/messages/languages";
import { updateRows } from "../../../lib/store/rows";
import { organizationCommands } from "../../../scripts/users/organizations";
import { asForm } from "../../support/every-action";
import { submitAction } from "../../support/forms";
import { dialects } from "../../support/test-app";
import { edited, startHelpdesk } from "./helpdesk";

const PLAIN = { rank: "member", "role:agent": "", "role:billing": "" };

async function held(site, browser) {
  const { role, roles } = await site.membership(browser);
  return `${role} of ${roles}`;
}

describe.each(dialects)("on %s", (dialect) => {
  test("a row that has one of the app's roles means what it did, also once it has another", async () => {
    const site = await startHelpdesk({ dialect });
    const ben = await site.person("ben", "member");
    await updateRows(await site.db(), "foyer_members", { user_id: ben.id }, { role: "billing" });
    expect(await held(site, ben)).toBe("billing of member,billing");

    await site.send(site.ada, "changeRole", {
      id: ben.id,
      ...edited(PLAIN, { "role:agent": "on" }),
    });
    expect(await held(site, ben)).toBe("billing of member,billing,agent");
    const asked = ["billing", "agent", "member", "admin"].map((role) =>
      site.roleOf(ben, "acme", role),
    );
    expect(await Promise.all(asked)).toEqual(["billing", "billing", "403", "403"]);
    const data = await (await ben.request("/api/account")).json();
    expect(data.organizations).toMatchObject([
      { role: "billing", roles: ["member", "billing", "agent"] },
    ]);

    // The form of a released page has one role, which is then all that they have.
    await site.send(site.ada, "changeRole", { id: ben.id, role: "agent" });
    expect(await held(site, ben)).toBe("agent of member,agent");
  });

  test("a write of `role` alone, as by an older release, takes every other role away", async () => {
    const site = await startHelpdesk({ dialect });
    const ben = await site.person("ben", ["admin", "agent", "billing"]);
    await updateRows(await site.db(), "foyer_members", { user_id: ben.id }, { role: "member" });
    expect(await held(site, ben)).toBe("member of member");
  });

  test("old tabs change only what was changed in them, and a double click is logged once", async () => {
    const site = await startHelpdesk({ dialect });
    const ben = await site.person("ben", "billing");
    const shown = { ...PLAIN, "role:billing": "on" };
    const form = (changes) => ({ id: ben.id, ...asForm(site.ada), ...edited(shown, changes) });
    const click = form({ rank: "admin" });
    const clicks = [click, click].map((fields) => site.send(site.ada, "changeRole", fields));
    expect(await Promise.all(clicks)).toEqual(["role_changed", "role_changed"]);
    expect(await held(site, ben)).toBe("admin of admin,billing");
    await site.send(site.ada, "changeRole", form({ "role:billing": "" }));
    await site.send(site.ada, "changeRole", form({ "role:agent": "on" }));
    expect(await held(site, ben)).toBe("admin of admin,agent");
    const { items } = await site.admin.organizations.listLog(site.id);
    expect(items.map(({ detail }) => detail).sort()).toEqual([
      "admin",
      "admin, agent",
      "admin, billing",
    ]);
  });

  test("an invitation gives its roles, a hand-over keeps them, and a removal ends them", async () => {
    const onJoin = vi.fn();
    const site = await startHelpdesk({ dialect, config: { hooks: { onJoin } } });
    const ben = await site.person("ben");
    const boxes = { "role:agent": "on", "role:billing": "on" };
    await site.send(site.ada, "invite", {
      email: ben.email,
      ...edited(PLAIN, { "role:agent": "on" }),
    });
    // At once, but with other roles, so it is no double click.
    await site.send(site.ada, "invite", { email: ben.email, ...edited(PLAIN, boxes) });
    await site.send(ben, "accept", { id: await site.invitationFor(ben.email) });
    expect(onJoin.mock.calls[0][0]).toMatchObject({
      role: "agent",
      roles: ["member", "agent", "billing"],
    });

    await site.send(site.ada, "changeRole", { id: site.ada.id, "role:billing": "on", ask: "1" });
    await site.send(site.ada, "handOver", { id: ben.id });
    expect(await held(site, ben)).toBe("owner of owner,agent,billing");
    expect(await held(site, site.ada)).toBe("admin of admin,billing");

    await site.send(ben, "remove", { id: site.ada.id });
    await site.admin.organizations.addMember(site.id, site.ada.id);
    expect(await held(site, site.ada)).toBe("member of member");
  });
});

test.each([
  ["admin", "member", { "role:owner": "on" }, "role_invalid"],
  ["admin", "member", { rank: "owner" }, "role_too_high"],
  ["admin", "member", { rank: "agent" }, "role_invalid"],
  ["admin", "member", { "role:nobody": "on" }, "role_invalid"],
  ["admin", "owner", { "role:agent": "on" }, "role_too_high"],
  ["agent", "member", { "role:agent": "on" }, "role_lost"],
])("an %s who gives a %s %o is refused", async (own, other, fields, error) => {
  const site = await startHelpdesk();
  const [ben, cam] = [await site.person("ben", own), await site.person("cam", other)];
  expect(await site.send(ben, "changeRole", { id: cam.id, ...fields })).toBe(error);
  expect(await held(site, cam)).toBe(`${other} of ${other}`);
  expect(
    await site.send(ben, "invite", { email: "x@example.com", rank: "member", "role:owner": "on" }),
  ).toBe("role_invalid");
});

test("a role that the app no longer names stays until it is taken, and cannot be given", async () => {
  const site = await startHelpdesk();
  const ben = await site.person("ben", "legacy");
  const change = (fields) => site.send(site.ada, "changeRole", { id: ben.id, ...fields });
  await change({ rank: "admin", "role:agent": "on" });
  expect(await held(site, ben)).toBe("admin of admin,legacy,agent");
  await change({ "role:legacy": "off" });
  expect(await change({ "role:legacy": "on" })).toBe("role_invalid");
  expect(await held(site, ben)).toBe("admin of admin,agent");
});

test("the confirmation of a lower rank carries the boxes that were changed with it", async () => {
  const site = await startHelpdesk();
  const ben = await site.person("ben", ["admin", "billing"]);
  const shown = { ...PLAIN, rank: "admin", "role:billing": "on" };
  const fields = edited(shown, { rank: "member", "role:agent": "on", "role:billing": "" });
  const form = { organization: site.id, id: ben.id, ask: "1", ...fields };
  const asked = await submitAction(site, ben, organizationActions.changeRole, form);
  const query = Object.fromEntries(new URL(asked, site.url).searchParams);
  const { confirming } = await site.as(ben, () => organizationSettingsPage("acme", query));
  expect(confirming).toMatchObject({ isOwn: true, role: "agent" });
  expect(await held(site, ben)).toBe("admin of admin,billing");
  await site.send(ben, "changeRole", { id: ben.id, ...confirming.fields });
  expect(await held(site, ben)).toBe("agent of member,agent");
});

test("the console, the command line and admin() replace all of a member's roles", async () => {
  const site = await startHelpdesk();
  const [ben, root] = [
    await site.person("ben"),
    await site.person("root", undefined, { roles: ["admin"] }),
  ];
  const form = {
    organization: site.id,
    who: ben.email,
    ...edited(PLAIN, { "role:billing": "on" }),
  };
  await submitAction(site, root, organizationAdminActions.addMember, form);
  expect(await held(site, ben)).toBe("billing of member,billing");

  const add = (role) =>
    organizationCommands["org-add"].run(site.admin, ["acme", ben.email], { role });
  expect((await add(["agent", "admin"])).lines).toEqual([
    "ben@example.com is in acme, with the roles admin, agent.",
  ]);
  expect(await held(site, ben)).toBe("admin of admin,agent");
  await expect(add(["admin", "owner"])).rejects.toMatchObject({ code: "role_invalid" });

  await site.admin.organizations.addMember(site.id, ben.id, "billing");
  expect(await held(site, ben)).toBe("billing of member,billing");
});

test.each([
  ["de-CH", ["admin", "agent"], "Administrator, Bearbeiter"],
  ["en", ["member", "agent", "billing"], "Agent, Billing"],
  ["fr", ["member", "agent", "constructor"], "Agent, constructor"],
  ["de", ["member"], "Mitglied"],
])("in %s, %o are labelled %s", async (locale, roles, labels) => {
  const site = await startHelpdesk();
  expect(site.as(site.ada, () => roleLabels(roles, new Languages([locale]).fallback))).toBe(labels);
});
