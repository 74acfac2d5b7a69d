import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { invitationPage, organizationsPage } from "../../../lib/auth/pages";
import { cleanUp } from "../../../lib/runtime/cleanup";
import { rowsOf } from "../../support/accounts";
import { startWithMethods } from "../../support/methods";
import { FEATURES, startWithAcme, withAcme } from "../../support/organizations";
import { person } from "../../support/scripted-provider";
import { dialects } from "../../support/test-app";
import { errorIn } from "../../support/visitor";

const withMail = async (options = {}) =>
  withAcme(await startWithMethods({ ...options, env: { ...FEATURES, ...options.env } }));

test("it is mailed, and a newcomer accepts it with that address in any case", async () => {
  const site = await withMail();
  expect(await site.send(site.ada, "invite", { email: " Eve@Example.COM ", role: "admin" })).toBe(
    "invited",
  );
  const { to, link, text } = site.mail();
  expect([to, text]).toEqual([["eve@example.com"], expect.stringContaining("ada@example.com")]);
  const [eve, id] = [site.visitor(), link.split("/").at(-1)];
  await site.byCode(eve);

  expect(await site.as(eve, () => invitationPage(`${id}.`))).toMatchObject({
    invitation: { role: "admin" },
  });
  expect(await site.roleOf(eve)).toBe("404");
  const clicks = await Promise.all([1, 2].map(() => site.send(eve, "accept", { id })));
  expect([...clicks, await site.send(eve, "accept", { id })]).toEqual(Array(3).fill("/org/acme"));
  expect(await site.roleOf(eve)).toBe("admin");

  await site.send(site.ada, "remove", { id: (await eve.me()).user.id });
  expect(await site.send(eve, "accept", { id })).toBe("invitation_ended");
});

test("its link opens nothing without that verified address", async () => {
  const site = await withMail();
  const id = await site.invite("eve@example.com");
  const unverified = site.visitor();
  site.provider.account = person("eve", { email_verified: false });
  await unverified.signIn("acme");
  for (const browser of [unverified, await site.person("ben")]) {
    expect(await site.as(browser, () => invitationPage(id))).toEqual({
      error: "invitation_not_yours",
    });
    expect((await site.as(browser, organizationsPage)).invitations).toEqual([]);
    for (const action of ["accept", "decline"] as const)
      expect(await site.send(browser, action, { id })).toBe("invitation_not_yours");
  }
});

test("a second one replaces the first, and a double click sends one email", async () => {
  const site = await withMail();
  const [id] = await Promise.all([site.invite("eve@example.com"), site.invite("eve@example.com")]);
  expect(site.mailbox.mails).toHaveLength(1);
  expect(await site.invite("eve@example.com", "admin")).toBe(id);
  expect(await rowsOf(site, "foyer_member_invitations")).toMatchObject([{ role: "admin" }]);
});

test("it stands if its email fails, and can be sent again at once", async () => {
  let isDown = true;
  const sent = [];
  const send = async (mail) => (isDown ? Promise.reject(new Error("Down")) : void sent.push(mail));
  const site = await startWithAcme({ config: { email: { send } } });
  const invite = () => site.send(site.ada, "invite", { email: "eve@example.com", role: "member" });
  expect(await invite()).toBe("invitation_not_mailed");
  expect(await site.invitationFor("eve@example.com")).toBeDefined();
  isDown = false;
  expect([await invite(), sent.length]).toEqual(["invited", 1]);
});

test("the sender learns nothing of accounts, or of a member's other addresses", async () => {
  const site = await withMail();
  await site.person("known");
  const ben = await site.person("ben", "member");
  await site.byCode(ben, "private@example.com", { purpose: "link" });
  const invite = (name) =>
    site.send(site.ada, "invite", { email: `${name}@example.com`, role: "admin" });
  for (const name of ["known", "unknown", "private"]) expect(await invite(name)).toBe("invited");
  expect(await invite("ben")).toBe("already_member");
  await site.send(ben, "accept", { id: await site.invitationFor("private@example.com") });
  expect(await site.roleOf(ben)).toBe("member");
});

test("sending is limited for each address, sender and organization", async () => {
  const site = await startWithAcme();
  const invite = (by, name, role = "member") =>
    site.send(by, "invite", { email: `${name}@example.com`, role });
  const toOne = [];
  for (let n = 0; n < 6; n++) toOne.push(await invite(site.ada, "eve", n % 2 ? "admin" : "member"));
  expect(toOne.indexOf("too_many_invitations")).toBe(5);

  const [ben, cam] = [await site.person("ben", "admin"), await site.person("cam", "admin")];
  const many = async (by, count) => {
    const outcomes = await Promise.all(
      Array.from({ length: count }, (_, n) => invite(by, `${by.id}-${n}`)),
    );
    return outcomes.filter((outcome) => outcome !== "too_many_invitations").length;
  };
  expect([await many(ben, 101), await many(cam, 100)]).toEqual([100, 99]);
});

test.each([
  ["it expires", (site) => site.clock.advance(7 * 86_400)],
  ["it is withdrawn", (site, _ben, id) => site.send(site.ada, "withdraw", { id })],
  ["its sender leaves", (site, ben) => site.send(ben, "leave")],
  ["its sender is deleted", (site, ben) => site.admin.deleteUser(ben.id)],
  [
    "its sender is disabled for a while",
    (site, ben) => site.admin.disableUser(ben.id).then(() => site.admin.enableUser(ben.id)),
  ],
  [
    "its sender is an admin for a while",
    async (site, ben) => {
      for (const role of ["admin", "owner"])
        await site.send(site.ada, "changeRole", { id: ben.id, role });
    },
  ],
  ["its sender hands over", (site, ben) => site.send(ben, "handOver", { id: site.ada.id })],
])("one to be an owner ends when %s", async (_, end) => {
  const site = await startWithAcme();
  const ben = await site.person("ben", "owner");
  const id = await site.invite("eve@example.com", "owner", ben);
  await end(site, ben, id);
  expect(await site.send(await site.person("eve"), "accept", { id })).toBe("invitation_ended");
  await cleanUp(site.app);
  expect(await rowsOf(site, "foyer_member_invitations")).toEqual([]);
});

test("one that was open when someone joined another way does not undo their removal", async () => {
  const site = await startWithAcme();
  const eve = await site.person("eve");
  const id = await site.invite(eve.email);
  await site.admin.organizations.addMember(site.id, eve.id);
  await site.send(site.ada, "remove", { id: eve.id });
  expect(await site.send(eve, "accept", { id })).toBe("invitation_ended");
});

test.each([
  [undefined, "registration_closed"],
  [true, null],
])("with invitationsOpenRegistration %s, closed registration gives %s", async (opens, error) => {
  const config = { organizations: { invitationsOpenRegistration: opens } };
  const site = await withMail({ config, env: { AUTH_REGISTRATION: "false" } });
  await site.invite("eve@example.com");
  expect(errorIn(await site.byCode(site.visitor(), "other@example.com"))).toBe(
    "registration_closed",
  );
  expect(errorIn(await site.byCode(site.visitor()))).toBe(error);
});

describe.each(dialects)("on %s", (dialect) => {
  test("of eight who race for two seats, two get in, and the rest keep their invitations", async () => {
    const beforeJoin = async ({ organization }, { db }) => {
      const members = await db
        .selectFrom("foyer_members")
        .selectAll()
        .where("organization_id", "=", organization.id)
        .execute();
      await sleep(10);
      return members.length < 3;
    };
    const site = await startWithAcme({ dialect, config: { hooks: { beforeJoin } } });
    const racers = [];
    for (const name of "stuvwxyz")
      racers.push([await site.person(name), await site.invite(`${name}@example.com`)]);
    const outcomes = await Promise.all(racers.map(([who, id]) => site.send(who, "accept", { id })));
    expect(outcomes.sort()).toEqual([
      ...Array(2).fill("/org/acme"),
      ...Array(6).fill("join_refused"),
    ]);
    expect(await rowsOf(site, "foyer_member_invitations")).toHaveLength(6);
  });
});
