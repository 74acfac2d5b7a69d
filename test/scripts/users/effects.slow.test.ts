import { expect, test } from "vitest";
import { startWithCredentials } from "../../support/credentials";
import { FEATURES, startWithAcme, withAcme } from "../../support/organizations";
import { contentsOf, runUsers } from "../../support/users-command";

function commandOf(site) {
  const users = (...args: string[]) => runUsers(site, args);
  const json = async (...args: string[]) => JSON.parse((await users(...args, "--json")).output);
  return { users, json };
}

/** Ben is an admin of acme, with a device, a token and an invitation that he has sent. */
async function withBen() {
  const site = await startWithAcme();
  const ben = await site.person("ben", "admin", { provider: "acme" });
  await site.newToken(ben, { name: "Deploy" });
  await site.invite("cam@example.com", "member", ben);
  return { ...site, ...commandOf(site), ben };
}

test("a dry run says what would follow and changes nothing, and the real one says the same", async () => {
  const { users, json, ben, admin, db } = await withBen();
  await admin.grantRole(ben.id, "support");
  const [token] = (await admin.readUser(ben.id)).apiTokens;
  const before = await contentsOf(await db());

  for (const [args, said] of [
    [["grant", ben.id, "admin"], "give ben@example.com the role admin"],
    [["revoke", ben.id, "support"], "take the role support"],
    [["sign-out", ben.id], "This signs out 1 device."],
    [["revoke-token", ben.id, token.id], "revoke that token"],
    [["release", ben.id, ben.email], "take the address"],
    [["delete", ben.id], "ends their membership of acme"],
    [["org-add", "acme", ben.id, "--role", "member"], "This withdraws 1 open invitation."],
    [["org-remove", "acme", ben.id], "This withdraws 1 open invitation."],
    [["disable", ben.id], "signs out 1 device, suspends the token Deploy"],
  ] as [string[], string][])
    expect(await users(...args, "--dry-run")).toMatchObject({
      code: 0,
      output: expect.stringContaining(said),
    });
  const { effects } = await json("org-remove", "acme", ben.id, "--dry-run");
  expect(await contentsOf(await db())).toEqual(before);

  expect(await json("org-remove", "acme", ben.id)).toMatchObject({ removed: ben.id, effects });
  expect((await users("org-add", "acme", ben.id, "--dry-run")).output).toContain("would add");
  expect((await users("disable", ben.id)).output).toBe(
    "ben@example.com is disabled.\nThis signed out 1 device and suspended the token Deploy.\n",
  );
  expect((await users("show", ben.id)).output).toMatch(/Deploy .* suspended: .*account is enabled/);
  expect(await json("enable", ben.id)).toMatchObject({ id: ben.id, effects: [] });
}, 180_000);

test("a dry run of what would be refused fails", async () => {
  const { users, json, ada } = await withBen();
  expect(await users("org-remove", "acme", ada.id, "--dry-run")).toMatchObject({
    code: 1,
    output: expect.stringContaining("has to keep an owner"),
  });
  expect(await json("org-add", "acme", ada.id, "--dry-run")).toMatchObject({
    error: "already_member",
  });
  expect((await users("show", ada.id)).output).toMatch(/test +ada .* cannot sign in/);
});

test("a reset that keeps the passkeys says so", async () => {
  const site = await withAcme(await startWithCredentials({ env: FEATURES }));
  const eve = await site.register();
  await site.addPasskey(eve);
  await site.enrol(eve);
  const { id } = (await eve.me()).user;
  await site.admin.releaseAddressOf(id, "eve@example.com");
  const { users } = commandOf(site);

  expect((await users("reset-second-factor", id, "--dry-run")).output).toContain("will be kept");
  const { output } = await users("reset-second-factor", id);
  expect(output).toContain("Their passkey was kept");
  expect(output).not.toContain("no second factor");
  expect((await users("show", id)).output).toContain("address_released");
});
