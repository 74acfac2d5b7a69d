// The requests that Entra and Okta document, in the order in which they send them.
import { describe, expect, test } from "vitest";
import { SCIM, scimMembers } from "../../support/scim";
import { dialects } from "../../support/test-app";
import { contentsOf } from "../../support/users-command";
import { outcome, startDirectory } from "./directory";

const NOTHING = {
  schemas: [SCIM.list],
  totalResults: 0,
  startIndex: 1,
  itemsPerPage: 0,
  Resources: [],
};

describe.each(dialects)("on %s", (dialect) => {
  test("Entra's sequence", async () => {
    const { scim, members, status } = await startDirectory({ dialect });
    const found = async (path: string, filter: string) =>
      (await scim.get(path, { filter })).body.Resources.map(({ id }) => id);

    // Its test of the connection, and the discovery that follows saving it.
    for (const [path, name] of [
      ["/Users", "userName"],
      ["/Groups", "displayName"],
    ]) {
      const answer = await scim.get(path, {
        filter: `${name} eq "${crypto.randomUUID()}"`,
        aadOptscim062020: "",
      });
      expect([answer.status, answer.body]).toEqual([200, NOTHING]);
    }
    const schemas = await scim.get("/Schemas");
    expect(schemas.body).toMatchObject({ schemas: [SCIM.list], totalResults: 3 });
    expect(schemas.body.Resources.map(({ id }) => id)).toEqual([
      SCIM.user,
      SCIM.group,
      SCIM.enterprise,
    ]);
    expect(JSON.stringify(schemas.body)).not.toContain("null");

    const sent = {
      schemas: [SCIM.user, SCIM.enterprise],
      externalId: "bnowak",
      userName: "Ben_Nowak_17",
      active: true,
      emails: [{ primary: true, type: "work", value: "Ben.Nowak@Example.com" }],
      name: { formatted: "Ben Nowak", familyName: "Nowak", givenName: "Ben" },
      phoneNumbers: [{ type: "work", value: "55501234" }],
      roles: [],
      [SCIM.enterprise]: { department: "Sales" },
    };
    const created = await scim.request(
      "POST",
      "/Users",
      { ...sent, meta: { resourceType: "User" } },
      { "content-type": "application/json" },
    );
    const { id, meta } = created.body;
    const user = `/Users/${id}`;
    expect([created.status, created.body]).toEqual([201, { ...sent, id, meta }]);
    expect(meta).toMatchObject({ resourceType: "User", location: scim.url + user });
    expect(created.headers.get("location")).toBe(meta.location);
    expect(created.headers.get("content-type")).toBe("application/scim+json");
    expect((await scim.get(user)).body).toEqual(created.body);
    expect((await scim.get("/Users/5171a35d")).body).toMatchObject({
      schemas: [SCIM.error],
      status: "404",
    });
    for (const filter of [
      'userName eq "Ben_Nowak_17"',
      "externalId eq bnowak",
      'emails[type eq "work"].value eq "Ben.Nowak@Example.com"',
    ])
      expect(await found("/Users", filter)).toEqual([id]);
    expect(await members()).toHaveProperty(["ben.nowak@example.com"], "member");

    const updated = await scim.patch(
      user,
      { op: "Replace", path: 'emails[type eq "work"].value', value: "ben.lind@example.com" },
      { op: "Replace", path: "name.familyName", value: "Lind" },
      { op: "Add", path: `${SCIM.enterprise}:manager`, value: "boss-1" },
    );
    expect(updated.body).toMatchObject({
      emails: [{ primary: true, type: "work", value: "ben.lind@example.com" }],
      name: { givenName: "Ben", familyName: "Lind" },
      [SCIM.enterprise]: { department: "Sales", manager: { value: "boss-1" } },
    });
    expect(await found("/Users", `id eq "${id}" and manager eq "boss-1"`)).toEqual([id]);
    expect(await found("/Users", `id eq "${id}" and manager eq "boss-2"`)).toEqual([]);
    const renamed = await scim.patch(user, {
      op: "Replace",
      path: "userName",
      value: "blind@example.com",
    });
    expect(renamed.body.userName).toBe("blind@example.com");
    expect(Object.keys(await members()).sort()).toEqual([
      "ada@example.com",
      "ben.lind@example.com",
    ]);

    const made = await scim.post("/Groups", {
      schemas: [
        SCIM.group,
        "http://schemas.microsoft.com/2006/11/ResourceManagement/ADSCIM/2.0/Group",
      ],
      externalId: "object-9",
      displayName: "Sales",
      meta: { resourceType: "Group" },
    });
    const [groupId, group] = [made.body.id, `/Groups/${made.body.id}`];
    expect(made).toMatchObject({
      status: 201,
      body: { schemas: [SCIM.group], externalId: "object-9", members: [] },
    });
    const value = [{ $ref: null, value: id }];
    const isIn = () => found("/Groups", `id eq "${groupId}" and members[value eq "${id}"]`);
    expect(
      outcome(await scim.patch(group, { op: "Replace", path: "displayName", value: "Sales EU" })),
    ).toBe("204");
    expect(outcome(await scim.patch(group, { op: "Add", path: "members", value }))).toBe("204");
    expect(await isIn()).toEqual([groupId]);
    const bare = (await scim.get(group, { excludedAttributes: "members" })).body;
    expect(Object.keys(bare)).toEqual(["schemas", "id", "externalId", "displayName", "meta"]);
    const query = { excludedAttributes: "members", filter: 'displayName eq "Sales EU"' };
    expect((await scim.get("/Groups", query)).body.Resources).toEqual([bare]);
    expect(outcome(await scim.patch(group, { op: "Remove", path: "members", value }))).toBe("204");
    expect(await isIn()).toEqual([]);
    expect([outcome(await scim.delete(group)), outcome(await scim.get(group))]).toEqual([
      "204",
      "404",
    ]);

    for (const [active, count] of [
      ["False", 1],
      ["True", 2],
      [false, 1],
    ] as const) {
      const { body } = await scim.patch(user, { op: "Replace", path: "active", value: active });
      expect(body.active).toBe(count === 2);
      expect(Object.keys(await members())).toHaveLength(count);
      expect(await found("/Users", 'userName eq "blind@example.com"')).toEqual([id]);
      expect((await scim.get(user)).body).toEqual(body);
    }
    expect([outcome(await scim.delete(user)), outcome(await scim.get(user))]).toEqual([
      "204",
      "404",
    ]);
    expect(await status()).toMatchObject({ people: 0, groups: 0, errors: [] });
  });

  test("Okta's sequence, for an app of its catalogue and for a custom one", async () => {
    const site = await startDirectory({ dialect });
    const { scim, members } = site;
    const page = { startIndex: "1", count: "100" };
    const search = { filter: 'userName eq "cam@example.com"', ...page };
    expect((await scim.get("/Users", search)).body).toEqual(NOTHING);
    expect((await scim.get("/Groups", page)).body).toEqual(NOTHING);

    const profile = {
      schemas: [SCIM.user],
      userName: "cam@example.com",
      name: { givenName: "Cam", familyName: "Ito" },
      emails: [{ primary: true, value: "cam@example.com", type: "work" }],
      displayName: "Cam Ito",
      locale: "en-US",
      externalId: "00u1",
      active: true,
    };
    const sent = { ...profile, groups: [], password: "first-s3cret" };
    const created = await scim.post("/Users", sent);
    const { id, meta } = created.body;
    const user = `/Users/${id}`;
    expect([created.status, created.body]).toEqual([201, { ...profile, id, meta }]);
    for (const userName of ["cam@example.com", "CAM@Example.com"])
      expect(outcome(await scim.post("/Users", { ...sent, userName }))).toBe("409 uniqueness");
    expect((await scim.get("/Users", search)).body).toMatchObject({
      totalResults: 1,
      Resources: [{ id }],
    });
    expect((await scim.get("/Users", page)).body.Resources).toEqual([created.body]);

    const read = (await scim.get(user)).body;
    const name = { givenName: "Cam", middleName: "Rei", familyName: "Ito" };
    expect((await scim.put(user, { ...read, name })).body).toMatchObject({
      id,
      name,
      active: true,
    });
    expect(
      outcome(await scim.patch(user, { op: "replace", value: { password: "second-s3cret" } })),
    ).toBe("200");
    expect(JSON.stringify([await contentsOf(await site.db(), dialect), site.logs])).not.toContain(
      "s3cret",
    );

    const dev = await scim.createUser("dev@example.com");
    const made = await scim.post("/Groups", {
      schemas: [SCIM.group],
      displayName: "Staff",
      members: [],
    });
    const group = `/Groups/${made.body.id}`;
    const listed = async () =>
      (await scim.get(group)).body.members.map(({ value }) => value).sort();
    expect((await scim.get("/Groups", page)).body.Resources).toEqual([made.body]);
    const rename = { op: "replace", value: { id: made.body.id, displayName: "All staff" } };
    await scim.patch(group, { op: "add", path: "members", value: [{ value: id, display: "cam" }] });
    expect(outcome(await scim.patch(group, rename))).toBe("204");
    expect((await scim.get(group)).body).toMatchObject({
      displayName: "All staff",
      members: [{ value: id }],
    });
    await scim.patch(
      group,
      { op: "remove", path: `members[value eq "${id}"]` },
      { op: "add", path: "members", value: scimMembers([dev]) },
    );
    expect(await listed()).toEqual([dev]);
    const put = await scim.put(group, {
      schemas: [SCIM.group],
      displayName: "Staff",
      members: scimMembers([id, dev]),
    });
    expect([put.status, put.body.displayName, await listed()]).toEqual([
      200,
      "Staff",
      [id, dev].sort(),
    ]);
    await scim.patch(group, { op: "replace", path: "members", value: scimMembers([id]) });
    expect(await listed()).toEqual([id]);
    expect(outcome(await scim.delete(group))).toBe("204");

    const off = await scim.patch(user, { op: "replace", value: { active: false } });
    expect(off.body).toMatchObject({ ...profile, name, active: false });
    expect(await members()).not.toHaveProperty(["cam@example.com"]);
    await scim.put(user, { ...read, active: true });
    expect(await members()).toHaveProperty(["cam@example.com"]);
    await scim.put(user, { ...read, active: false });
    expect(await members()).not.toHaveProperty(["cam@example.com"]);
  });
});
