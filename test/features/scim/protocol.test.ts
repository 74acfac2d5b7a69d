import { expect, test, vi } from "vitest";
import { MAX_BODY_BYTES, MAX_PEOPLE } from "../../../lib/features/scim/limits";
import { updateRows } from "../../../lib/store/rows";
import { SCIM, scimClient, scimMembers, scimUser } from "../../support/scim";
import { startApp } from "../../support/test-app";
import { outcome, startDirectory } from "./directory";

function expectError(answer, status: number) {
  expect(answer.headers.get("content-type")).toBe("application/scim+json");
  expect(answer).toMatchObject({
    status,
    body: { schemas: [SCIM.error], status: String(status), detail: expect.any(String) },
  });
}

test("every error is in SCIM's own form", async () => {
  const { scim, ada, app, handle } = await startDirectory();
  const stranger = scimClient(handle, scim.url, "scim_unknown");
  const refused = await stranger.request("GET", "/Users", undefined, {
    cookie: ada.cookieHeader(),
  });
  expectError(refused, 401);
  expect(refused.headers.get("www-authenticate")).toBe("Bearer");
  for (const path of [
    "/Bulk",
    "/constructor",
    "/Users/%00",
    "/Users/%zz",
    "/Users/a/b",
    `/Groups/${crypto.randomUUID()}`,
  ])
    expectError(await scim.get(path), 404);
  expectError(await scim.delete("/Users"), 405);
  expectError(await scim.post("/Schemas", {}), 405);
  expectError(await scim.post("/Users", " ".repeat(MAX_BODY_BYTES + 1)), 413);
  for (const body of [
    "{",
    "[]",
    "[".repeat(100_000),
    {},
    { userName: "a\0@example.com" },
    { userName: {} },
    scimUser("b@example.com", { externalId: "x".repeat(321) }),
  ])
    expectError(await scim.post("/Users", body), 400);

  vi.spyOn(app.store, "transaction").mockRejectedValueOnce(new Error("an inner detail"));
  const broken = await scim.post("/Users", scimUser("ben@example.com"));
  expectError(broken, 500);
  expect(broken.body.detail).not.toContain("inner");

  const off = await startApp();
  expectError(await scimClient(off.handle, scim.url, scim.token).get("/Users"), 404);
  const down = await startApp({
    env: { AUTH_ORGANIZATIONS: "true", AUTH_SCIM: "true", DATABASE_URL: "file:/dev/null/foyer.db" },
  });
  expectError(await scimClient(down.handle, scim.url, scim.token).get("/Users"), 503);
});

test("the server describes itself", async () => {
  const { scim } = await startDirectory();
  expect((await scim.get("/ServiceProviderConfig")).body).toMatchObject({
    patch: { supported: true },
    bulk: { supported: false },
    filter: { supported: true, maxResults: 200 },
  });
  const { Resources } = (await scim.get("/ResourceTypes")).body;
  expect(Resources.map(({ endpoint }) => endpoint)).toEqual(["/Users", "/Groups"]);
  for (const resource of [...Resources, ...(await scim.get("/Schemas")).body.Resources])
    expect((await scim.get(resource.meta.location.slice(scim.url.length))).body).toEqual(resource);
});

test("a filter finds by eq and and, and any other is refused", async () => {
  const { scim } = await startDirectory();
  const ben = await scim.createUser("ben@example.com", {
    userName: "CORP\\Ben",
    externalId: "Ext",
  });
  const cam = await scim.createUser("cam@example.com");
  const staff = await scim.createGroup("Staff", [ben], { externalId: "g1" });
  await scim.createGroup("Other", [cam]);
  const found = async (path: string, filter: string) =>
    (await scim.get(path, { filter })).body.Resources.map(({ id }) => id);

  for (const filter of [
    String.raw`USERNAME eq "corp\\ben"`,
    'externalId eq "Ext"',
    `id eq "${ben}" and emails.value eq "BEN@example.com"`,
  ])
    expect(await found("/Users", filter)).toEqual([ben]);
  for (const filter of [
    'externalId eq "ext"',
    `id eq "${cam}" and externalId eq "Ext"`,
    String.raw`userName eq "\u0000"`,
  ])
    expect(await found("/Users", filter)).toEqual([]);
  for (const filter of [
    'displayName eq "staff"',
    'externalId eq "g1"',
    `members eq "${ben}"`,
    `members.value eq "${ben}"`,
  ])
    expect(await found("/Groups", filter)).toEqual([staff]);
  for (const filter of [
    "",
    'userName co "b"',
    "userName pr",
    'userName eq "a" or userName eq "b"',
    'not (userName eq "a")',
    'title eq "x"',
    'constructor eq "x"',
    'emails[type eq "work"]',
    'manager eq "x"',
    'userName eq "open',
    `userName eq "${"x".repeat(1000)}"`,
  ])
    expect(outcome(await scim.get("/Users", { filter })), filter).toBe("400 invalidFilter");
  expect((await scim.get(`/Users/${ben}`, { attributes: "userName" })).body).toEqual({
    schemas: [SCIM.user],
    id: ben,
    userName: "CORP\\Ben",
  });
});

test("a request that fails in part changes nothing", async () => {
  const { scim } = await startDirectory();
  const [ben, cam] = [
    await scim.createUser("ben@example.com"),
    await scim.createUser("cam@example.com"),
  ];
  const [group] = [
    `/Groups/${await scim.createGroup("Staff", [ben])}`,
    await scim.createGroup("Taken"),
  ];
  const read = async () => [(await scim.get(`/Users/${ben}`)).body, (await scim.get(group)).body];
  const before = await read();

  const title = { op: "add", path: "title", value: "Dr" };
  const add = (id: string) => ({ op: "add", path: "members", value: scimMembers([id]) });
  const rename = (value: string) => ({ op: "replace", path: "displayName", value });
  const answers = [
    await scim.patch(`/Users/${ben}`, title, {
      op: "replace",
      path: "userName",
      value: "Cam@example.com",
    }),
    await scim.patch(`/Users/${ben}`, title, { op: "replace", path: "active", value: 7 }),
    await scim.patch(group, rename("New"), add(cam), add("nobody")),
    await scim.patch(group, add(cam), rename("TAKEN")),
    await scim.post("/Groups", { displayName: "staff" }),
  ];
  expect(answers.map(outcome)).toEqual([
    "409 uniqueness",
    "400 invalidValue",
    "400 invalidValue",
    "409 uniqueness",
    "409 uniqueness",
  ]);
  expect(await read()).toEqual(before);

  await scim.addMembers(group.slice(8), ben, cam, cam);
  await scim.put(group, { displayName: "Renamed" });
  expect((await scim.get(group)).body.members).toHaveLength(2);
  await scim.removeMembers(group.slice(8), ben, "nobody");
  expect((await scim.get(group)).body.members).toEqual([{ value: cam }]);
});

test("the status has the counts, the last sync and the newest errors", async () => {
  const { scim, status, clock, db, id, members } = await startDirectory();
  expect(await status()).toMatchObject({
    url: "http://localhost:4100/api/auth/scim/v2",
    lastSyncAt: undefined,
  });
  await scim.createUser("ben@example.com");
  await scim.createUser("cam@example.com", { active: false });
  for (const name of ["b", "A"]) await scim.createGroup(name);
  clock.advance(600);
  for (let count = 0; count < 22; count++)
    await scim.post("/Users", scimUser(`p${count}@elsewhere.example`, { password: "s3cret" }));
  await scim.get(`/Users/${crypto.randomUUID()}`);

  const shown = await status();
  expect(shown).toMatchObject({ people: 2, activePeople: 1, groups: 2, groupNames: ["A", "b"] });
  expect(clock.now() - shown.lastSyncAt).toBeLessThan(60_000);
  expect(shown.tokens).toMatchObject([{ lastUsedAt: shown.lastSyncAt }]);
  expect(shown.errors).toHaveLength(20);
  expect(shown.errors[0]).toMatchObject({
    method: "POST",
    path: "/Users",
    status: 400,
    detail: expect.stringContaining("p21@"),
  });
  expect(JSON.stringify(shown)).not.toMatch(/s3cret|scim_/);

  await updateRows(
    await db(),
    "foyer_directories",
    { organization_id: id },
    { people: MAX_PEOPLE },
  );
  expectError(await scim.post("/Users", scimUser("dev@example.com")), 403);
  expect(await members()).not.toHaveProperty(["dev@example.com"]);
});
