import { describe, expect, test, vi } from "vitest";
import { findOrganization } from "../../../lib/features/organizations/records";
import { scim as feature } from "../../../lib/features/scim/feature";
import { cleanUp } from "../../../lib/runtime/cleanup";
import { dialects } from "../../support/test-app";
import { startDirectory } from "./directory";

describe.each(dialects)("on %s", (dialect) => {
  async function start() {
    const site = await startDirectory({
      dialect,
      config: { organizations: { roles: ["billing"] } },
    });
    const rolesOf = async (name: string) => (await site.members())[`${name}@example.com`];
    return { ...site, rolesOf };
  }

  test("roles follow a mapped group in the same request", async () => {
    const { scim, map, rolesOf, ada } = await start();
    await map("Admins", "admin");
    await map("object-7", "billing");
    const [owner, ben] = [
      await scim.createUser(ada.email),
      await scim.createUser("ben@example.com"),
    ];
    const admins = await scim.createGroup("Admins", [owner, ben]);
    const finance = await scim.createGroup("Finance", [], { externalId: "object-7" });
    const rename = (value: string) =>
      scim.patch(`/Groups/${admins}`, { op: "replace", path: "displayName", value });

    for (const [step, expected] of [
      [() => scim.addMembers(finance, ben), "admin billing"],
      [() => rename("admins"), "member billing"],
      [() => rename("Admins"), "admin billing"],
      [() => scim.setActive(ben, false), undefined],
      [() => scim.removeMembers(finance, ben), undefined],
      [() => scim.setActive(ben, true), "admin"],
      [() => scim.put(`/Groups/${admins}`, { displayName: "Admins", members: [] }), "member"],
      [() => scim.addMembers(admins, ben), "admin"],
      [() => scim.delete(`/Groups/${finance}`), "admin"],
      [() => scim.delete(`/Groups/${admins}`), "member"],
    ] as const) {
      await step();
      expect([await rolesOf("ben"), await rolesOf("ada")], String(step)).toEqual([
        expected,
        "owner",
      ]);
    }
  });

  test("they follow the mapping, for provisioned people alone", async () => {
    const { scim, map, rolesOf, person } = await start();
    await person("cam", "billing");
    await person("guest", "billing");
    await scim.createUser("cam@example.com");
    await scim.createGroup("Finance", [await scim.createUser("ben@example.com")]);
    const all = () => Promise.all(["ben", "cam", "guest"].map(rolesOf));
    await map("Finance", "billing");
    expect(await all()).toEqual(["member billing", "member", "member billing"]);
    await map("Other", "billing");
    await map("Finance", "billing", false);
    expect(await all()).toEqual(["member", "member", "member billing"]);
  });

  test("a directory with no groups leaves roles to a sign-in's claims", async () => {
    const site = await start();
    const [ben, guest] = [await site.person("ben", "admin"), await site.person("guest", "member")];
    const id = await site.scim.createUser(ben.email);
    await site.map("Admins", "admin");
    await site.scim.setActive(id, true);
    expect(await site.rolesOf("ben")).toBe("admin");

    const db = await site.db();
    const organization = await findOrganization(db, { id: site.id });
    const groupsOf = ({ id: userId }) => feature.groupsOf(site.app, db, organization, { userId });
    expect(await groupsOf(ben)).toBeUndefined();
    const group = await site.scim.createGroup("Admins", [id], { externalId: "object-1" });
    expect([await groupsOf(ben), await groupsOf(guest)]).toEqual([
      ["Admins", "object-1"],
      undefined,
    ]);

    await site.admin.deleteUser(ben.id);
    const again = await site.person("ben", "admin");
    expect(await groupsOf(again)).toEqual(["Admins", "object-1"]);
    await site.scim.removeMembers(group, id);
    expect([await groupsOf(again), await site.rolesOf("ben")]).toEqual([[], "member"]);
  });

  test("the cleanup finishes what a request could not", async () => {
    const { scim, map, rolesOf, app } = await start();
    await map("Admins", "admin");
    const [ben, group] = [
      await scim.createUser("ben@example.com"),
      await scim.createGroup("Admins"),
    ];
    const transaction = app.store.transaction.bind(app.store);
    vi.spyOn(app.store, "transaction")
      .mockImplementationOnce(transaction)
      .mockRejectedValueOnce(new Error("gone"));
    await expect(scim.addMembers(group, ben)).rejects.toThrow("500");
    expect(await rolesOf("ben")).toBe("member");
    await cleanUp(app);
    expect(await rolesOf("ben")).toBe("admin");
  });
});
