import { sql } from "kysely";
import { describe, expect, test, vi } from "vitest";
import {
  organizationLogPage,
  organizationSettingsPage,
  settingsActions,
} from "../../../lib/auth/pages";
import { rowsOf } from "../../support/accounts";
import { submitAction } from "../../support/forms";
import { outcomeOf, startWithAcme } from "../../support/organizations";
import { dialects, startApp } from "../../support/test-app";

const deleteAccount = async (site, browser) =>
  outcomeOf(await submitAction(site, browser, settingsActions.deleteAccount));

test.each([
  [{ name: "Café Müller & Co." }, "/org/cafe-muller-co"],
  [{ name: " 株式会社 ", slug: " KK-1 " }, "/org/kk-1"],
  [{ name: "A", slug: "a/b" }, "slug_invalid"],
  [{ name: "A", slug: "a".repeat(49) }, "slug_invalid"],
  [{ name: "See https://example.com" }, "organization_name_invalid"],
  [{ name: "A", slug: "new" }, "slug_taken"],
  [{ name: "A", slug: "acme" }, "slug_taken"],
  [{ name: " \u200b", slug: "a" }, "organization_name_invalid"],
  [{ name: "a".repeat(101) }, "organization_name_invalid"],
])("creating %j ends in %s", async (fields, outcome) => {
  const site = await startWithAcme();
  expect(await site.send(await site.person("ben"), "create", fields)).toBe(outcome);
});

test("the app or its hook can forbid creating, and the hook binds its admins too", async () => {
  const hooks = { beforeCreateOrganization: ({ organization }) => organization.slug !== "bad" };
  const open = await startWithAcme({ config: { hooks } });
  expect(await open.send(open.ada, "create", { name: "Bad" })).toBe("creation_refused");
  await expect(open.admin.organizations.create({ slug: "bad" }, open.ada.id)).rejects.toMatchObject(
    { code: "creation_refused" },
  );

  const closed = await startWithAcme({ config: { organizations: { usersCanCreate: false } } });
  expect(await closed.send(closed.ada, "create", { name: "Good" })).toBe("creation_refused");
  await closed.admin.organizations.create({ slug: "good" }, closed.ada.id);
  expect(await closed.roleOf(closed.ada, "good")).toBe("owner");
});

test("a user is in at most 100", async () => {
  const site = await startWithAcme();
  const organizations = Object.fromEntries(
    Array.from({ length: 100 }, (_, n) => [`o${n}`, "owner"]),
  );
  const ben = await site.person("ben", undefined, { organizations });
  expect(await site.send(ben, "create", { name: "More" })).toBe("too_many_organizations");
  const id = await site.invite(ben.email);
  expect(await site.send(ben, "accept", { id })).toBe("too_many_organizations");
  expect(await site.invitationFor(ben.email)).toBe(id);
});

test("hooks hear of each change once, and the log and the download have it", async () => {
  const heard = [];
  const names = ["onCreateOrganization", "onJoin", "onLeave", "onDeleteOrganization"];
  const hooks = Object.fromEntries(
    names.map((name) => [
      name,
      ({ organization, by }) => void heard.push([name, organization.slug, by].join(" ").trim()),
    ]),
  );
  const site = await startWithAcme({ config: { hooks } });
  const [ben, cam] = [await site.person("ben"), await site.person("cam")];
  await site.send(ben, "accept", { id: await site.invite(ben.email) });
  await site.send(ben, "create", { name: "Own" });
  await site.admin.organizations.addMember(site.id, cam.id, "admin");
  await site.send(cam, "leave");
  const { organizations } = await (await ben.request("/api/account")).json();
  expect(organizations).toMatchObject([
    { slug: "acme", role: "member" },
    { slug: "own", role: "owner" },
  ]);
  expect(await deleteAccount(site, ben)).toBe("deleted");

  expect(heard).toEqual([
    "onJoin acme invitation",
    "onCreateOrganization own",
    "onJoin own creation",
    "onJoin acme admin",
    "onLeave acme",
    "onLeave acme",
    "onDeleteOrganization own",
  ]);
  const { entries } = await site.as(site.ada, () => organizationLogPage("acme", {}));
  expect(
    entries.items.map(({ actor, action, subject }) => `${actor}|${action}|${subject}`).sort(),
  ).toEqual([
    "ada@example.com|invited|ben@example.com",
    "ben@example.com|joined|ben@example.com",
    "ben@example.com|left|ben@example.com",
    "cam@example.com|left|cam@example.com",
    "|added|cam@example.com",
  ]);
});

test("its only owner cannot go while it has members, and no hook is bothered", async () => {
  const beforeDelete = vi.fn(() => true);
  const site = await startWithAcme({ config: { hooks: { beforeDelete } } });
  const { ada, admin } = site;
  const [ben, off] = [await site.person("ben", "member"), await site.person("off", "owner")];
  await admin.disableUser(off.id);

  expect(await site.send(ada, "leave")).toBe("last_owner");
  expect(await site.send(ada, "remove", { id: ada.id })).toBe("last_owner");
  expect(await site.send(ada, "changeRole", { id: ada.id, role: "admin" })).toBe("last_owner");
  expect(await site.send(ada, "handOver", { id: off.id })).toBe("member_unknown");
  expect(await deleteAccount(site, ada)).toBe("sole_owner");
  await expect(admin.deleteUser(ada.id)).rejects.toMatchObject({
    code: "sole_owner",
    detail: expect.stringContaining("acme"),
  });
  await expect(admin.organizations.removeMember(site.id, ada.id)).rejects.toMatchObject({
    code: "last_owner",
  });
  expect(beforeDelete).not.toHaveBeenCalled();

  expect(await site.send(ada, "handOver", { id: ben.id })).toBe("handed_over");
  expect([await site.roleOf(ada), await site.roleOf(ben)]).toEqual(["admin", "owner"]);
  expect(await deleteAccount(site, ada)).toBe("deleted");
});

test("a hook can keep an organization, also when its last member would take it along", async () => {
  const site = await startWithAcme({
    config: { hooks: { beforeDeleteOrganization: () => false } },
  });
  expect(await site.send(site.ada, "delete", { confirmation: "acme" })).toBe(
    "organization_deletion_refused",
  );
  expect(await deleteAccount(site, site.ada)).toBe("organization_deletion_refused");
  expect(await site.roleOf(site.ada)).toBe("owner");
});

describe.each(dialects)("on %s", (dialect) => {
  test("a double click creates one, and two people get a slug each", async () => {
    const site = await startWithAcme({ dialect });
    const create = (who, name) => site.send(who, "create", { name });
    expect(await Promise.all([create(site.ada, "Twice"), create(site.ada, "Twice")])).toEqual([
      "/org/twice",
      "/org/twice",
    ]);
    const raced = await Promise.all(
      [site.ada, await site.person("ben")].map((who) => create(who, "Raced")),
    );
    expect(raced.sort()).toEqual(["/org/raced", "/org/raced-2"]);
  });

  test("two owners who go at once leave one behind, on two instances", async () => {
    const site = await startWithAcme({ dialect });
    const other = await startApp({ env: site.env });
    const ways = {
      leave: (self) => site.send(self, "leave"),
      remove: (self, peer) => site.send(self, "remove", { id: peer.id }),
      demote: (self, peer) => site.send(self, "changeRole", { id: peer.id, role: "member" }),
      delete: (self) => deleteAccount(other, self),
    };
    await site.person("stays", "member");
    for (const first of Object.keys(ways))
      for (const second of Object.keys(ways)) {
        await (await site.db()).deleteFrom("foyer_members").where("role", "=", "owner").execute();
        const [a, b] = [await site.person("a", "owner"), await site.person("b", "owner")];
        const outcomes = await Promise.all([ways[first](a, b), ways[second](b, a)]);
        const owners = (await rowsOf(site, "foyer_members")).filter(({ role }) => role === "owner");
        expect(owners, `${first}, ${second}: ${outcomes}`).toHaveLength(1);
        expect(outcomes).not.toContain("internal_error");
      }
  });

  test("a deletion that fails midway deletes nothing", async () => {
    const site = await startWithAcme({ dialect });
    await site.invite("ben@example.com");
    const db = await site.db();
    await sql`create table invoices (organization_id text references foyer_organizations (id))`.execute(
      db,
    );
    await sql`insert into invoices values (${site.id})`.execute(db);
    expect(await site.send(site.ada, "delete", { confirmation: "acme" })).toBe("internal_error");
    expect(await site.roleOf(site.ada)).toBe("owner");
    expect(await site.invitationFor("ben@example.com")).toBeDefined();
  });

  test.each([130, 2100])(
    "%i members can be paged through, and searched among others",
    async (count) => {
      const site = await startWithAcme({ dialect });
      const db = await site.db();
      const numbers = sql`with recursive n (i) as (select 1 union all select i + 1 from n where i < ${sql.lit(count + 300)}) select i from n`;
      await db.transaction().execute(async (tx) => {
        await sql`insert into users (id, profile_identity_id, name, email, email_verified, created_at)
        select 'u' || i, 'i' || i, 'Pat Number' || i, 'p' || i || '@example.com', 1, 1 from (${numbers}) as n`.execute(
          tx,
        );
        await sql`insert into identities (id, user_id, issuer, subject, provider, claims, additional_claims, roles, created_at, last_used_at)
        select 'i' || i, 'u' || i, 'test', 's' || i, 'test', '{}', '{}', '[]', 1, 1 from (${numbers}) as n`.execute(
          tx,
        );
        await sql`insert into foyer_members (organization_id, user_id, role, created_at) select ${site.id}, 'u' || i, 'member', i / 40 from (${numbers}) as n where i > 300`.execute(
          tx,
        );
      });
      const list = async (query) =>
        (await site.as(site.ada, () => organizationSettingsPage("acme", query))).members;

      const seen = [];
      for (let page = await list({}); ; page = await list({ after: page.next })) {
        seen.push(...page.items.map(({ id }) => id));
        if (!page.next || seen.length > 140) break;
      }
      expect(new Set(seen).size).toBe(Math.min(count + 1, 150));
      expect((await list({ search: "P429@" })).items).toMatchObject([{ id: "u429" }]);
      expect((await list({ search: "number42" })).items).toHaveLength(10);
      for (const search of ["p7@", "u7", "%", "\0nobody"])
        expect((await list({ search })).items, search).toEqual([]);
      expect(await list({ search: "pat" })).toMatchObject({
        total: count + 1,
        isPartial: count > 2000,
      });
    },
  );
});

test("a second click on Leave or Delete leads to the list", async () => {
  const site = await startWithAcme();
  const ben = await site.person("ben", "member");
  const remove = () => site.send(site.ada, "delete", { confirmation: " Acme " });
  expect([await site.send(ben, "leave"), await site.send(ben, "leave")]).toEqual(["left", "/org"]);
  expect([await remove(), await remove()]).toEqual(["deleted", "/org"]);
});

test("a second click on Leave or Delete also leads there while the first is under way", async () => {
  const site = await startWithAcme();
  const ben = await site.person("ben", "member");
  const twice = async (browser, action, fields = {}) =>
    (await Promise.all([1, 2].map(() => site.send(browser, action, fields)))).sort();
  expect(await twice(ben, "leave")).toEqual(["/org", "left"]);
  expect(await twice(site.ada, "delete", { confirmation: "acme" })).toEqual(["/org", "deleted"]);
});

test("one that is left to a user during their deletion is not deleted unasked", async () => {
  const beforeDelete = async () => (await site.send(ben, "leave")) === "left";
  const site = await startWithAcme({ config: { hooks: { beforeDelete } } });
  const ben = await site.person("ben", "owner");
  expect(await deleteAccount(site, site.ada)).toBe("nothing_pending");
  expect(await site.roleOf(site.ada)).toBe("owner");
});

test("the app's admin can name a new owner while the feature is off, and that stays logged", async () => {
  const { admin, id, ada, person } = await startWithAcme({ env: { AUTH_ORGANIZATIONS: "false" } });
  const [ben, off] = [await person("ben", "member"), await person("off")];
  await admin.disableUser(off.id);
  await expect(admin.organizations.addMember(id, off.id)).rejects.toMatchObject({
    code: "account_disabled",
  });
  await admin.organizations.addMember(id, ben.id, "owner");
  await admin.deleteUser(ada.id);
  await admin.organizations.delete(id);
  const logged = (await admin.listActions()).items.map(
    ({ action, subject, detail }) => `${action} ${subject} ${detail}`,
  );
  expect(logged).toContain("grant ben@example.com owner in the organization acme");
  expect(logged).toContain("delete the organization acme ");
});
