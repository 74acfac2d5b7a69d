// Many people, and many requests at once.
import { sql } from "kysely";
import { describe, expect, test } from "vitest";
import { copyTo } from "../../../scripts/users/move/copy-to";
import { rowsOf } from "../../support/accounts";
import { scimClient, scimMembers, scimUser } from "../../support/scim";
import { dialects, startApp, testDatabase } from "../../support/test-app";
import { noProgress } from "../../support/users-command";
import { outcome, startDirectory, WITH_SCIM } from "./directory";

const times = <T>(length: number, work: (index: number) => Promise<T>) =>
  Promise.all(Array.from({ length }, (_, index) => work(index)));

function tally(answers) {
  const counts = {};
  for (const one of answers.map(outcome)) counts[one] = (counts[one] ?? 0) + 1;
  return counts;
}

describe.each(dialects)("on %s", (dialect) => {
  /** With a second instance, which takes every other request. */
  async function startTwo(config = {}) {
    const site = await startDirectory({ dialect, config, env: { AUTH_RATE_LIMIT: undefined } });
    const other = await startApp({ env: site.env, config });
    const clients = [site.scim, scimClient(other.handle, site.scim.url, site.scim.token)];
    return { ...site, at: (index: number) => clients[index % 2] };
  }

  test("duplicates that come at once make one of each", async () => {
    const site = await startTwo();
    const post = (path: string, body: (index: number) => object) =>
      times(25, (index) => site.at(index).post(path, body(index))).then(tally);
    const once = { 201: 1, "409 uniqueness": 24 };
    expect(await post("/Users", () => scimUser("ben@example.com"))).toEqual(once);
    expect(
      await post("/Users", (index) => scimUser(`p${index}@example.com`, { userName: "same" })),
    ).toEqual(once);
    expect(
      await post("/Users", (index) => scimUser("cam@example.com", { userName: `n${index}` })),
    ).toEqual(once);
    expect(await post("/Groups", () => ({ displayName: "Staff" }))).toEqual(once);
    expect(await rowsOf(site, "users")).toHaveLength(4);
  });

  test("seats are counted exactly", async () => {
    const site = await startTwo({ hooks: { beforeJoin: ({ members }) => members < 20 } });
    const answers = await times(25, (index) =>
      site.at(index).post("/Users", scimUser(`p${index}@example.com`)),
    );
    expect(tally(answers)).toEqual({ 201: 19, 403: 6 });
  });

  test("changes of every kind at once neither fail nor leave a role behind", async () => {
    const site = await startTwo();
    await site.map("Admins", "admin");
    const users = await times(12, (index) => site.person(`p${index}`, "member"));
    const ids = await times(24, (index) => site.scim.createUser(`p${index}@example.com`));
    const group = await site.scim.createGroup("Admins");
    const steps = [
      (scim, id) => scim.addMembers(group, id),
      (scim, id) => scim.setActive(id, false),
      (scim) => scim.addMembers(group, ...ids),
      (scim, id) => scim.setActive(id, true),
      (scim, id) => scim.removeMembers(group, id),
    ];
    for (let round = 0; round < 6; round++)
      await Promise.all([
        times(25, (index) =>
          steps[(index + round) % 5](site.at(index), ids[((index * 7) % 12) + (round % 2) * 6]),
        ),
        site.admin.deleteUser(users[round].id),
        site.map("Other", "admin", round % 2 === 0),
      ]);

    const admins = (await site.scim.get(`/Groups/${group}`)).body.members.map(({ value }) => value);
    const members = await site.members();
    for (const [index, id] of ids.entries()) {
      const [{ body }, role] = [
        await site.scim.get(`/Users/${id}`),
        members[`p${index}@example.com`],
      ];
      const isMember = body.active && (await site.userOf(id));
      expect(role).toBe(isMember ? (admins.includes(id) ? "admin" : "member") : undefined);
    }
    expect(site.logs.filter(({ level }) => level !== "info")).toEqual([]);
  });

  test("1,100 people are synced with no limit, read in pages, and fill a group that is never rewritten", async () => {
    const site = await startDirectory({ dialect, env: { AUTH_RATE_LIMIT: undefined } });
    const { scim } = site;
    const ids: string[] = [];
    for (let round = 0; round < 44; round++)
      ids.push(...(await times(25, (index) => scim.createUser(`p${round}-${index}@example.com`))));

    const paged = [];
    for (let startIndex = 1; startIndex <= 1101; startIndex += 100) {
      const { body } = await scim.get("/Users", { startIndex: String(startIndex) });
      expect(body).toMatchObject({
        totalResults: 1100,
        startIndex,
        itemsPerPage: startIndex > 1100 ? 0 : 100,
      });
      paged.push(...body.Resources.map(({ id }) => id));
    }
    expect(paged.toSorted()).toEqual(ids.toSorted());
    const large = (await scim.get("/Users", { startIndex: "-3", count: "5000" })).body;
    expect(large.Resources.map(({ id }) => id)).toEqual(paged.slice(0, 200));
    expect((await scim.get("/Users", { count: "0" })).body).toMatchObject({
      totalResults: 1100,
      Resources: [],
    });

    await site.map("Admins", "admin");
    const group = await scim.createGroup("Admins", ids.slice(1));
    const admins = async () =>
      Object.values(await site.members()).filter((role) => role === "admin").length;
    expect(await admins()).toBe(1099);

    // A row that is written again loses its mark.
    const db = await site.db();
    await sql`alter table foyer_directory_memberships add mark integer`.execute(db);
    await sql`update foyer_directory_memberships set mark = 1`.execute(db);
    await scim.addMembers(group, ids[0]);
    await scim.removeMembers(group, ids[1]);
    await scim.put(`/Groups/${group}`, {
      displayName: "Admins",
      members: scimMembers(ids.slice(0, -1)),
    });
    const rows = await rowsOf(site, "foyer_directory_memberships");
    expect(rows.flatMap((row) => (row.mark ? [] : row.person_id)).sort()).toEqual(
      ids.slice(0, 2).sort(),
    );
    expect([rows.length, await admins()]).toEqual([1099, 1099]);
    await scim.delete(`/Groups/${group}`);
    expect(await admins()).toBe(0);
  });
});

test("a directory moves to PostgreSQL with its token", async () => {
  const site = await startDirectory();
  await site.scim.createGroup("Staff", [await site.scim.createUser("ben@example.com")]);
  await site.scim.post("/Users", {});
  const url = await testDatabase("postgres");
  await copyTo(site.app, url, noProgress);
  const moved = await startApp({ env: { ...WITH_SCIM, DATABASE_URL: url } });
  const scim = scimClient(moved.handle, site.scim.url, site.scim.token);
  for (const path of ["/Users", "/Groups"])
    expect((await scim.get(path)).body).toEqual((await site.scim.get(path)).body);
  expect(await rowsOf(moved, "foyer_directory_errors")).toHaveLength(1);
});
