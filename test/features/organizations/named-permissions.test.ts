import { describe, expect, test } from "vitest";
import {
  can,
  findMember,
  getOrganizations,
  requireMember,
  requirePermission,
  searchMembers,
} from "../../../lib/auth";
import { organizationLogPage } from "../../../lib/auth/pages";
import { dialects, startApp } from "../../support/test-app";
import { queriesOf, startHelpdesk } from "./helpdesk";
import { HELPDESK } from "./helpdesk-options";

const NAMES = Object.keys(HELPDESK.permissions);

describe.each(dialects)("on %s", (dialect) => {
  test("each holds just the permissions that list their rank or a role of theirs", async () => {
    const site = await startHelpdesk({ dialect });
    for (const [roles, expected] of [
      [["owner"], ["tickets:read", "invoices:read"]],
      [["admin"], ["tickets:read", "tickets:reply"]],
      [["member"], ["tickets:read"]],
      [["billing"], ["tickets:read", "invoices:read"]],
      [["agent", "billing"], NAMES],
    ]) {
      const ben = await site.person("ben", roles);
      const membership = await site.membership(ben);
      for (const name of NAMES) {
        const result = await site.attempt(ben, () => requirePermission("acme", name));
        expect(result, `${roles} ${name}`).toEqual(expected.includes(name) ? membership : "403");
        expect(site.as(ben, () => can(membership, name))).toBe(expected.includes(name));
      }
    }
    const outsider = await site.person("eve", undefined, { roles: ["admin"] });
    expect(await site.attempt(outsider, () => requirePermission("acme", "tickets:read"))).toBe(
      "404",
    );
    const { user } = await outsider.me();
    const [listed] = (await site.as(site.ada, getOrganizations)).organizations;
    for (const unjudged of [{ ...user, role: "admin" }, listed])
      expect(() => site.as(outsider, () => can(unjudged, "tickets:reply"))).toThrow(/a membership/);
  });

  test("a token is judged in its own organization, by its user's roles now, and never by a cookie", async () => {
    const site = await startHelpdesk({ dialect });
    const ben = await site.person("ben", undefined, {
      organizations: { acme: ["admin", "agent"], other: "admin" },
    });
    const [token, personal] = [
      await site.newToken(ben, { organization: site.id }),
      await site.newToken(ben),
    ];
    const ask = async (bearer, slug, name, browser) => {
      const response = await site.asToken(bearer, () => requirePermission(slug, name), browser);
      const { error, user } = await response.json();
      return [response.status, error ?? user.id];
    };
    expect(await ask(token, "acme", "tickets:reply", site.ada)).toEqual([200, ben.id]);
    expect(await ask(token, "acme", "invoices:read", site.ada)).toEqual([
      403,
      "permission_missing",
    ]);
    expect(await ask(token, "other", "tickets:read", ben)).toEqual([404, "organization_unknown"]);
    for (const slug of ["acme", undefined])
      expect(await ask(personal, slug, "tickets:read", ben)).toEqual([404, "organization_unknown"]);
    expect(
      await (await site.asToken(personal, (caller) => can(caller, "tickets:read"))).json(),
    ).toBe(false);

    await site.admin.organizations.addMember(site.id, ben.id, "billing");
    const response = await site.asToken(token, (caller) =>
      NAMES.filter((name) => can(caller, name)),
    );
    expect(await response.json()).toEqual(["tickets:read", "invoices:read"]);
  });

  test("members are listed and searched only where the caller has been checked", async () => {
    const site = await startHelpdesk({ dialect });
    const ben = await site.person("ben", ["agent"]);
    const eve = await site.person("benedict", undefined, { organizations: { other: "owner" } });
    for (let count = 0; count < 25; count++) await site.person(`pat${count}`, "member");
    const [own, hers] = [await site.membership(ben), await site.membership(eve, "other")];
    const search = (insider, query?) => site.as(ben, () => searchMembers(insider, query));

    const first = await search(own);
    expect([first.items.length, (await search(own, { after: first.next })).items.length]).toEqual([
      25, 2,
    ]);
    expect((await search(own, { search: "BEN" })).items).toMatchObject([
      { id: ben.id, roles: ["member", "agent"] },
    ]);
    for (const text of [eve.id, "\0%", "e\u0301".repeat(1e6)])
      expect((await search(own, { search: text })).items).toEqual([]);
    const found = [ben.id, eve.id, null, "\0"].map((id) => site.as(ben, () => findMember(own, id)));
    expect((await Promise.all(found)).map((one) => one?.name)).toEqual([
      "ben",
      undefined,
      undefined,
      undefined,
    ]);

    for (const forged of [site.id, undefined, { ...own, organization: { ...hers.organization } }])
      await expect(search(forged)).rejects.toThrow("takes what requireMember()");
    own.organization.id = hers.organization.id;
    expect((await search(own, { search: "benedict" })).items).toEqual([]);
    const token = await site.newToken(ben, { organization: site.id });
    const response = await site.asToken(token, (caller) =>
      searchMembers(caller, { search: "ada" }),
    );
    expect((await response.json()).items).toMatchObject([{ id: site.ada.id }]);
  });
});

test("a permission takes no further query", async () => {
  const site = await startHelpdesk();
  const [db, token] = [await site.db(), await site.newToken(site.ada, { organization: site.id })];
  await site.asToken(token, () => true);
  await site.settled();
  const check = () => requirePermission("acme", "tickets:read");
  expect([
    await queriesOf(db, () => site.as(site.ada, () => requireMember("acme"))),
    await queriesOf(db, () => site.as(site.ada, check)),
    await queriesOf(db, () => site.asToken(token, check)),
  ]).toEqual([2, 2, 1]);
});

test("a name that is not declared throws", async () => {
  const site = await startHelpdesk();
  const [membership, token] = [await site.membership(site.ada), await site.newToken(site.ada)];
  for (const name of ["tickets:raed", "constructor"]) {
    const message = `the permission "${name}", which organizations.permissions`;
    await expect(site.as(site.ada, () => requirePermission("acme", name))).rejects.toThrow(message);
    await expect(site.asToken(token, () => requirePermission("acme", name))).rejects.toThrow(
      message,
    );
    expect(() => site.as(site.ada, () => can(membership, name))).toThrow(message);
  }
});

test.each([
  [
    { permissions: { reply: ["agnet"] }, roles: ["agent"] },
    'names the role "agnet", which is not one of: owner, admin, member, agent',
  ],
  [{ permissions: { reply: "admin" } }, "must be a list of roles"],
  [{ permissions: { "no good": [] } }, 'has "no good"'],
  [{ roleLabels: { agent: "Agent" } }, "a role that organizations.roles lacks"],
  [{ roles: ["agent"], roleLabels: { agent: {} } }, "must be a text"],
  [{ events: { closed: "Closed" } }, 'events["closed"].text in auth.config.ts must be a text'],
  [{ events: { closed: { label: "Closed", text: { de: "{wer} schloss" } } } }, "has {wer}"],
])("%o stops the start", async (organizations, problem) => {
  await expect(startApp({ config: { organizations } })).rejects.toThrow(problem);
});

test("each 403 and each refused token is in the trail once, without the token", async () => {
  const site = await startHelpdesk({ config: { apiTokens: { scopes: { notes: "Notes" } } } });
  const ben = await site.person("ben", "member");
  const token = await site.newToken(ben, { organization: site.id });
  await site.attempt(ben, () => requirePermission("acme", "tickets:reply"));
  await site.attempt(ben, () => requireMember("acme", "owner"));
  await site.attempt(ben, () => organizationLogPage("acme", {}));
  const denied = { attempt: "access", code: "forbidden", actorId: ben.id, organizationId: site.id };
  const entries = (await site.refusals()).sort((a, b) => a.detail.localeCompare(b.detail));
  expect(entries).toMatchObject(
    ["owner", "owner, admin", "tickets:reply"].map((detail) => ({ ...denied, detail })),
  );

  await site.asToken(token, () => requirePermission("acme", "tickets:reply"), site.ada);
  await site.asToken(token, () => true, site.ada, "notes");
  await site.asToken(`${token}x`, () => true);
  await site.admin.disableUser(ben.id);
  await site.asToken(token, () => true);
  const refusals = await site.refusals();
  expect(
    refusals.map(({ attempt, code, userId, actorId }) => [attempt, code, userId, actorId]),
  ).toEqual([
    ["api_token", "permission_missing", ben.id, undefined],
    ["api_token", "insufficient_scope", ben.id, undefined],
    ["api_token", "invalid_token", undefined, undefined],
    ["api_token", "invalid_token", ben.id, undefined],
  ]);
  expect(JSON.stringify(refusals)).not.toContain(token);
});

test("a refused change says which organization it concerns", async () => {
  const site = await startHelpdesk();
  const { organizations } = site.admin;
  for (const change of [
    () => organizations.removeMember(site.id, site.ada.id),
    () => organizations.addMember(site.id, "nobody"),
  ])
    await expect(change()).rejects.toMatchObject({ concerned: { organizationId: site.id } });
});
