import { describe, expect, test } from "vitest";
import { organizationsPage, settingsActions } from "../../../lib/auth/pages";
import { rowsOf } from "../../support/accounts";
import { dialects } from "../../support/test-app";
import { startTied, startUntied } from "./tied";

const SECOND = "ben@private.example";

describe.each(dialects)("on %s", (dialect) => {
  test.each(["before", "after"])(
    "an earlier invitation to an address that was linked %s a removal does not undo it",
    async (when) => {
      const site = await startUntied({ dialect });
      const ben = await site.person("ben", "member");
      const link = () => site.byCode(ben, SECOND, { purpose: "link" });
      if (when === "before") await link();
      const id = await site.invite(SECOND);
      site.clock.advance(60);
      await site.send(site.ada, "remove", { id: ben.id });
      if (when === "after") await link();

      expect((await site.as(ben, organizationsPage)).invitations).toEqual([]);
      expect([await site.send(ben, "accept", { id }), await site.roleOf(ben)]).toEqual([
        "invitation_ended",
        "404",
      ]);
      await site.send(ben, "accept", { id: await site.invite(SECOND) });
      expect(await site.roleOf(ben)).toBe("member");
    },
  );

  test.each([
    ["came by that provider", (site) => site.byProvider("ben"), () => {}],
    ["came by a code", (site) => site.register("ben@example.com"), () => {}],
    [
      "linked that provider afterwards",
      (site) => site.register(SECOND),
      (_site, ben) => ben.link("acme", { login_hint: "ben" }),
    ],
    [
      "was removed by an older release",
      (site) => site.byProvider("ben"),
      async (site) => (await site.db()).deleteFrom("foyer_removed_identities").execute(),
    ],
  ])(
    "a member who %s stays out after a tie, also as a new user",
    async (_name, arrive, afterRemoval) => {
      const site = await startUntied({ dialect });
      const ben = await arrive(site);
      const { id } = (await ben.me()).user;
      await site.admin.organizations.addMember(site.id, id);
      await site.send(site.ada, "remove", { id });
      await afterRemoval(site, ben);
      await site.admin.organizations.tieProvider(site.id, "acme");
      await site.act(ben, settingsActions.deleteAccount);

      expect(await site.roleOf(await site.byProvider("ben"))).toBe("404");
      expect(await site.roleOf(await site.byProvider("cam"))).toBe("member");
      expect(JSON.stringify(await rowsOf(site, "foyer_removed_identities"))).not.toContain("ben@");
    },
  );
});

test("an address that an admin has released is no longer kept out", async () => {
  const site = await startTied();
  const ben = await site.register("ben@example.com");
  const { id } = (await ben.me()).user;
  await site.byCode(ben, SECOND, { purpose: "link" });
  await site.admin.organizations.addMember(site.id, id);
  await site.send(site.ada, "remove", { id });
  await site.admin.releaseAddressOf(id, "ben@example.com");
  expect(await site.roleOf(await site.byProvider("ben"))).toBe("member");
  expect(await site.roleOf(await site.byProvider("other", { email: SECOND }))).toBe("404");
});

test("a removal does not tell the organization whose an invited address is", async () => {
  const site = await startUntied();
  const ben = await site.person("ben", "member");
  await site.byCode(ben, SECOND, { purpose: "link" });
  const id = await site.invite(SECOND);
  await site.send(site.ada, "remove", { id: ben.id });
  expect(await site.invitationFor(SECOND)).toBe(id);
});
