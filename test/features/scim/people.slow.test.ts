// Whom a directory may touch, and what becomes of them.
import { describe, expect, test, vi } from "vitest";
import { saveConnection } from "../../../lib/accounts/connections";
import { listIdentities, saveIdentity } from "../../../lib/accounts/identities";
import { findUser } from "../../../lib/accounts/users";
import { removeDomain, vouchForDomain } from "../../../lib/features/domains/manage";
import { changeOrganization } from "../../../lib/features/organizations/change";
import { removalOf } from "../../../lib/features/organizations/removals";
import { cleanUp } from "../../../lib/runtime/cleanup";
import { updateRows } from "../../../lib/store/rows";
import { rowsOf } from "../../support/accounts";
import { scimMembers, scimUser } from "../../support/scim";
import { dialects } from "../../support/test-app";
import { outcome, startDirectory } from "./directory";

const OFF = { op: "Replace", path: "active", value: "False" };
const setName = (value: string) => ({ op: "Replace", path: "userName", value });
const setEmail = (value: string) => ({
  op: "Replace",
  path: 'emails[type eq "work"].value',
  value,
});

describe.each(dialects)("on %s", (dialect) => {
  const start = (options = {}) => startDirectory({ dialect, ...options });

  test("a new person is registered and joins, with the app's hooks", async () => {
    const hooks = {
      beforeRegister: vi.fn(() => ({ name: "Chosen" })),
      beforeJoin: vi.fn(() => true),
      onRegister: vi.fn(),
      onJoin: vi.fn(),
      onEvent: vi.fn(),
    };
    const site = await start({ config: { hooks } });
    const id = await site.scim.createUser("ben@example.com");
    const userId = await site.userOf(id);
    await site.settled();

    const claims = {
      sub: id,
      name: "ben Example",
      email: "ben@example.com",
      email_verified: false,
    };
    const identity = { userId, issuer: "foyer:directory", provider: "SCIM", claims };
    for (const hook of [hooks.beforeRegister, hooks.onRegister])
      expect(hook.mock.calls).toMatchObject([[identity, {}]]);
    expect(hooks.beforeJoin.mock.calls).toMatchObject([
      [{ userId, by: "provider", roles: ["member"], members: 1 }, {}],
    ]);
    expect(hooks.onJoin).toHaveBeenCalledOnce();
    expect(await findUser(await site.db(), userId)).toMatchObject({
      custom_name: "Chosen",
      email_verified: 0,
    });
    expect(await rowsOf(site, "foyer_organization_log")).toContainEqual(
      expect.objectContaining({ action: "provisioned", actor: "SCIM" }),
    );
    const trail = hooks.onEvent.mock.calls.flatMap(([entry]) =>
      entry.job === "SCIM" ? entry.name : [],
    );
    expect(trail.sort()).toEqual(["member_joined", "registered"]);
  });

  test.each(["beforeJoin", "beforeRegister"])("a refusal by %s stores nothing", async (hook) => {
    const site = await start({ config: { hooks: { [hook]: () => false } } });
    expect(outcome(await site.scim.post("/Users", scimUser("ben@example.com")))).toBe("403");
    expect(await rowsOf(site, "users")).toHaveLength(1);
    expect(await rowsOf(site, "foyer_directory_people")).toEqual([]);
  });

  test("a closed registration has to be opened to the organization", async () => {
    const site = await start({ env: { AUTH_REGISTRATION: "false" } });
    const { status, body } = await site.scim.post("/Users", scimUser("ben@example.com"));
    expect([status, body.detail]).toEqual([403, expect.stringContaining("registration is closed")]);
    await site.scim.createUser("ada@example.com");
    await updateRows(
      await site.db(),
      "foyer_organizations",
      { id: site.id },
      { opens_registration: 1 },
    );
    await site.scim.createUser("ben@example.com");
  });

  test("an address has to be at a proven domain that the app allows", async () => {
    const site = await start({ config: { allowedEmailDomains: ["example.com", "rival.example"] } });
    await site.rival();
    await vouchForDomain(site.job, site.id, "barred.example");
    for (const email of ["b@rival.example", "b@barred.example", "b@sub.example.com", "b"])
      expect(outcome(await site.scim.post("/Users", scimUser(email)))).toBe("400 invalidValue");
    const id = await site.scim.createUser("ben@gmail.com", { userName: "Ben@example.com" });
    expect(await site.members()).toEqual({
      "ada@example.com": "owner",
      "ben@example.com": "member",
    });
    const filter = 'emails[type eq "work"].value eq "ben@gmail.com"';
    expect((await site.scim.get("/Users", { filter })).body.Resources).toMatchObject([{ id }]);
    expect(
      outcome(await site.scim.post("/Users", scimUser("ben@example.com", { userName: "other" }))),
    ).toBe("409 uniqueness");
  });

  test("a stranger's account is never linked by its address", async () => {
    const site = await start();
    const eve = await site.person("eve");
    const before = await eve.me();
    const { body } = await site.scim.post("/Users", scimUser(eve.email));
    expect(body).toMatchObject({
      status: "409",
      scimType: "uniqueness",
      detail: expect.stringContaining("Invite them"),
    });
    const ben = await site.scim.createUser("ben@example.com");
    expect(outcome(await site.scim.patch(`/Users/${ben}`, setEmail(eve.email)))).toBe(
      "409 uniqueness",
    );
    const id = await site.scim.createUser(eve.email, { active: false });
    await expect(site.scim.setActive(id, true)).rejects.toThrow("409");
    expect([await site.userOf(id), await eve.me(), await site.roleOf(eve)]).toEqual([
      null,
      before,
      "404",
    ]);

    await site.send(eve, "accept", { id: await site.invite(eve.email) });
    await site.scim.setActive(id, true);
    expect(await site.userOf(id)).toBe(eve.id);
  });

  test("someone who has an identity at the organization's connection is adopted, and not at another's", async () => {
    const site = await start();
    const [db, rival] = [await site.db(), await site.rival()];
    for (const [name, organization_id, expected] of [
      ["ben", site.id, "201"],
      ["cam", rival.id, "409 uniqueness"],
    ]) {
      const id = `sso_${name === "ben" ? "a".repeat(24) : "b".repeat(24)}`;
      const backing = JSON.stringify({ organizationId: organization_id, domains: {} });
      await saveConnection(db, {
        id,
        organization_id,
        backing,
        settings: "{}",
        revision: 0,
        created_at: 0,
      });
      const user = await site.person(name);
      const [own] = await listIdentities(db, user.id);
      await saveIdentity(db, {
        ...own,
        id: crypto.randomUUID(),
        issuer: `sso:${id}`,
        provider: id,
        claims: { sub: name },
      });
      expect(outcome(await site.scim.post("/Users", scimUser(user.email)))).toBe(expected);
    }
    expect(Object.keys(await site.members()).sort()).toEqual([
      "ada@example.com",
      "ben@example.com",
    ]);
  });

  test.each(["deactivation", "deletion"])(
    "%s ends one membership and its tokens, and nothing else",
    async (how) => {
      const site = await start();
      const ben = await site.person("ben", undefined, {
        organizations: { acme: "admin", other: "owner" },
      });
      const [own, acmes] = [
        await site.newToken(ben),
        await site.newToken(ben, { organization: site.id }),
      ];
      const before = await ben.me();
      const id = await site.scim.createUser(ben.email, { displayName: "Someone else" });
      await site.scim.patch(`/Users/${id}`, setEmail("new@example.com"), setName("new"));
      expect([
        await site.userOf(id),
        await site.roleOf(ben),
        (await site.call(acmes)).status,
      ]).toEqual([ben.id, "admin", 200]);
      expect((await (await ben.request("/api/account")).json()).directories).toMatchObject([
        { organizationId: site.id, active: true, attributes: { userName: "new" }, groups: [] },
      ]);

      if (how === "deletion") {
        expect(outcome(await site.scim.delete(`/Users/${id}`))).toBe("204");
        expect(outcome(await site.scim.delete(`/Users/${id}`))).toBe("404");
      } else await site.scim.patch(`/Users/${id}`, OFF);
      expect([await site.roleOf(ben), await site.roleOf(ben, "other")]).toEqual(["404", "owner"]);
      expect([(await site.call(acmes)).status, (await site.call(own)).status]).toEqual([401, 200]);
      expect(await ben.me()).toEqual(before);
    },
  );

  test("the last owner is deactivated too, and comes back as a member", async () => {
    const site = await start();
    const ben = await site.person("ben", "member");
    const id = await site.scim.createUser(site.ada.email);
    await site.scim.setActive(id, false);
    expect(await site.roleOf(site.ada)).toBe("404");
    await site.admin.organizations.addMember(site.id, ben.id, "owner");
    await site.scim.setActive(id, true);
    expect(await site.members()).toEqual({
      "ada@example.com": "member",
      "ben@example.com": "owner",
    });
  });

  test("taking access away always works", async () => {
    const site = await start();
    const ways = [
      [setName("0f8a77c1d2e34b56p0@example.com")],
      [setName("nonsense"), setEmail("nonsense")],
      [setName("ada@example.com")],
      [setName("x".repeat(5000))],
      [{ op: "Remove", path: "userName" }],
      [],
    ];
    await site.scim.createUser(site.ada.email);
    for (const [index, operations] of ways.entries()) {
      const member = await site.person(`p${index}`, "member");
      const id = await site.scim.createUser(member.email, index === 0 ? { emails: [] } : {});
      if (operations.length === 0)
        await changeOrganization(site.job, site.id, { isWhole: true }, removeDomain("example.com"));
      expect((await site.scim.patch(`/Users/${id}`, ...operations, OFF)).body.active).toBe(false);
      expect(await site.members()).toEqual({ "ada@example.com": "owner" });
    }
  });

  test("a deactivation also ends whoever has the userName as an address, but only at the domains", async () => {
    const site = await start();
    const id = await site.scim.createUser("ben.lind@example.com", { userName: "ben@example.com" });
    await site.person("ben", "member");
    await site.person("guest", "member", { email: "guest@gmail.com" });
    await site.scim.patch(`/Users/${id}`, setName("guest@gmail.com"), OFF);
    expect(Object.keys(await site.members()).sort()).toEqual([
      "ada@example.com",
      "guest@gmail.com",
    ]);
  });

  test("any write that leaves someone inactive removes them, and only an activation joins them", async () => {
    const site = await start();
    const ben = await site.person("ben", "member");
    const id = await site.scim.createUser(ben.email);
    const touch = () => site.scim.put(`/Users/${id}`, scimUser(ben.email, { active: undefined }));
    await site.send(ben, "leave");
    await site.scim.setActive(id, true);
    await touch();
    expect(await site.roleOf(ben)).toBe("404");
    await site.scim.setActive(id, false);
    await site.person("ben", "member");
    await touch();
    expect(await site.roleOf(ben)).toBe("404");
    await site.scim.setActive(id, true);
    expect(await site.roleOf(ben)).toBe("member");
  });

  test("deleting the old record of someone who was hired again leaves them a member", async () => {
    const site = await start();
    const ben = await site.person("ben", "member");
    const old = await site.scim.createUser(ben.email);
    await site.scim.patch(`/Users/${old}`, setName("0f8aben@example.com"), OFF);
    await site.scim.createUser(ben.email);
    await expect(site.scim.setActive(old, true)).rejects.toThrow("409");
    await site.scim.delete(`/Users/${old}`);
    expect(await site.roleOf(ben)).toBe("member");
  });

  test("a placeholder follows the directory, and gives way to a real member", async () => {
    const site = await start();
    const id = await site.scim.createUser("b@example.com");
    const [placeholder, db] = [await site.userOf(id), await site.db()];
    await site.scim.put(`/Users/${id}`, scimUser("ben@example.com", { displayName: "Ben L" }));
    expect(await findUser(db, placeholder)).toMatchObject({
      name: "Ben L",
      email: "ben@example.com",
      email_verified: 0,
    });

    const ben = await site.person("ben", "member");
    await site.scim.setActive(id, true);
    expect([await site.userOf(id), await findUser(db, placeholder)]).toEqual([ben.id, undefined]);
    expect(await removalOf(db, site.id, await listIdentities(db, ben.id))).toBeUndefined();

    await site.admin.deleteUser(ben.id);
    await site.scim.setActive(id, true);
    expect(await site.userOf(id)).toBeNull();
    await site.scim.setActive(id, false);
    await site.scim.setActive(id, true);
    expect(await site.members()).toHaveProperty(["ben@example.com"], "member");
  });

  test("a deletion takes a placeholder along, unless it has been given something or the app objects", async () => {
    const hooks = { beforeDelete: vi.fn(() => true), onDelete: vi.fn() };
    const site = await start({ config: { hooks } });
    const rival = await site.rival();
    const ids = [];
    for (const name of ["plain", "granted", "elsewhere", "vetoed"])
      ids.push(await site.scim.createUser(`${name}@example.com`));
    const users = await Promise.all(ids.map(site.userOf));
    await site.admin.grantRole(users[1], "support");
    await site.admin.organizations.addMember(rival.id, users[2], "member");
    hooks.beforeDelete.mockImplementation(({ userId }) => userId !== users[3]);
    for (const id of ids) expect(outcome(await site.scim.delete(`/Users/${id}`))).toBe("204");

    const left = (await rowsOf(site, "users")).map(({ id }) => id);
    expect(users.map((id) => left.includes(id))).toEqual([false, true, true, true]);
    expect(hooks.beforeDelete.mock.calls[0][0]).toEqual({ userId: users[0], by: "admin" });
    expect(hooks.onDelete).toHaveBeenCalledOnce();
    expect(await site.members()).toEqual({ "ada@example.com": "owner" });
  });

  test("one directory reaches nothing of another's", async () => {
    const site = await start();
    const rival = await site.rival();
    const ben = await site.scim.createUser("ben@example.com", { userName: "ben" });
    const group = await site.scim.createGroup("Staff", [ben]);
    for (const path of [`/Users/${ben}`, `/Groups/${group}`])
      for (const answer of [
        rival.get(path),
        rival.patch(path, OFF),
        rival.put(path, { userName: "x", displayName: "x" }),
        rival.delete(path),
      ])
        expect(outcome(await answer)).toBe("404");
    for (const [path, filter] of [
      ["/Users", `id eq "${ben}"`],
      ["/Groups", `members eq "${ben}"`],
    ])
      for (const query of [{}, { filter }])
        expect((await rival.get(path, query)).body.totalResults).toBe(0);
    expect(
      outcome(await rival.post("/Groups", { displayName: "Staff", members: scimMembers([ben]) })),
    ).toBe("400 invalidValue");
    await rival.createGroup("Staff", [
      await rival.createUser("ben@rival.example", { userName: "ben" }),
    ]);
    expect((await site.scim.get(`/Groups/${group}`)).body.members).toEqual([{ value: ben }]);
  });

  test("deleting the organization ends its directory, and its placeholders", async () => {
    const site = await start();
    const rival = await site.rival();
    await rival.createUser("zoe@rival.example");
    const ids = [await site.scim.createUser(site.ada.email)];
    for (let count = 0; count < 210; count++)
      ids.push(await site.scim.createUser(`p${count}@example.com`));
    await site.scim.createGroup("Staff", ids);
    await site.admin.organizations.delete(site.id);
    expect(outcome(await site.scim.get("/Users"))).toBe("401");

    await cleanUp(site.app);
    const counts = [];
    for (const table of [
      "directories",
      "directory_tokens",
      "directory_people",
      "directory_groups",
      "directory_memberships",
    ])
      counts.push((await rowsOf(site, `foyer_${table}`)).length);
    expect(counts).toEqual([1, 1, 1, 0, 0]);
    expect(await rowsOf(site, "users")).toHaveLength(3);
  });
});
