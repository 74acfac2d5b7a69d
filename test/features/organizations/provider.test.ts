import { expect, test } from "vitest";
import {
  accessPage,
  invitationPage,
  organizationsPage,
  settingsActions,
} from "../../../lib/auth/pages";
import { rowsOf } from "../../support/accounts";
import { person } from "../../support/scripted-provider";
import { locationOf } from "../../support/visitor";
import { startTied } from "./tied";

test("people who sign in with it join, but not by their domain, and not again once removed", async () => {
  const site = await startTied();
  const ben = await site.byProvider("ben");
  expect(await site.roleOf(ben)).toBe("member");
  expect(await site.roleOf(await site.register("eve@example.com"))).toBe("404");

  await site.send(site.ada, "remove", { id: ben.id });
  expect(await site.roleOf(await site.byProvider("ben"))).toBe("404");
  await site.send(ben, "accept", { id: await site.invite("ben@example.com") });
  expect(await site.roleOf(ben)).toBe("member");

  await site.admin.organizations.tieProvider(site.id, null);
  expect(await site.roleOf(await site.byProvider("cam"))).toBe("404");
});

test.each(["deletes their account", "unlinks the provider", "had unlinked it before"])(
  "a removed member who %s does not come back as a new user, until they are invited",
  async (how) => {
    const site = await startTied();
    const ben = await site.byProvider("ben", { email: undefined });
    const unlink = async () => {
      await site.byCode(ben, "ben@private.example", { purpose: "link" });
      const { id } = (await rowsOf(site, "identities")).find(({ subject }) => subject === "ben");
      await site.act(ben, settingsActions.unlink, { id });
    };
    if (how === "had unlinked it before") await unlink();
    await site.send(site.ada, "remove", { id: ben.id });
    if (how === "unlinks the provider") await unlink();
    if (how === "deletes their account") await site.act(ben, settingsActions.deleteAccount);

    const anew = await site.byProvider("ben");
    expect(anew.id).not.toBe(ben.id);
    expect(await site.roleOf(anew)).toBe("404");
    await site.send(anew, "accept", { id: await site.invite("ben@example.com") });
    expect(await site.roleOf(anew)).toBe("member");
    await site.send(anew, "leave");
    await site.act(anew, settingsActions.deleteAccount);
    expect(await site.roleOf(await site.byProvider("ben"))).toBe("member");
  },
);

test("someone for whom there is no seat is signed in all the same", async () => {
  const site = await startTied({ config: { hooks: { beforeJoin: ({ members }) => members < 1 } } });
  expect(await site.roleOf(await site.byProvider("ben"))).toBe("404");
  expect(site.logs).toContainEqual(
    expect.objectContaining({ cause: expect.stringContaining("beforeJoin") }),
  );
});

test("it proves nothing about an address outside its domains", async () => {
  const site = await startTied({ env: { AUTH_ACME_DOMAINS: "acme.example" } });
  await site.admin.organizations.tieProvider(site.id, null);
  const early = await site.byProvider("early");
  await site.admin.organizations.tieProvider(site.id, "acme");
  const late = await site.byProvider("late");
  expect((await late.me()).user.emailVerified).toBe(false);
  expect(
    (await (await site.byProvider("own", { email: "own@acme.example" })).me()).user.emailVerified,
  ).toBe(true);

  const { id: organization } = await site.admin.organizations.create(
    { slug: "other" },
    site.ada.id,
  );
  for (const [name, browser] of Object.entries({ early, late })) {
    await site.send(site.ada, "invite", {
      organization,
      email: `${name}@example.com`,
      role: "admin",
    });
    const { id } = (await rowsOf(site, "foyer_member_invitations")).find(({ email }) =>
      email.startsWith(name),
    );
    expect(await site.send(browser, "accept", { id, organization })).toBe("invitation_not_yours");
  }
});

test("once it is required, open sessions and tokens from elsewhere are refused, and led to it", async () => {
  const site = await startTied();
  const { ada } = site;
  const token = await site.newToken(ada, { organization: site.id });
  expect(await site.send(ada, "setRequirements", { provider: "on" })).toBe("would_lock_out");
  const ben = await site.byProvider("ben");
  await site.send(ada, "changeRole", { id: ben.id, role: "owner" });
  expect(await site.send(ben, "setRequirements", { provider: "on" })).toBe("requirements_saved");

  expect(await site.roleOf(ada)).toMatch(/^\/org\/access\/acme/);
  expect(await site.send(ada, "setRequirements")).toMatch(/^\/org\/access\/acme/);
  expect((await site.call(token)).status).toBe(401);
  expect(await site.newToken(ada, { organization: site.id })).toBe("requirement_unmet");
  expect((await site.call(await site.newToken(ben, { organization: site.id }))).status).toBe(200);

  const open = () => site.act(ada, () => accessPage("acme", { returnTo: "/org/acme/settings" }));
  const { step, here } = await open();
  site.provider.account = person("ada");
  expect(await ada.follow(locationOf(await ada.post(step.path, { returnTo: here })))).toBe(here);
  expect(await site.roleOf(ada)).toMatch(/^\/org\/access/);
  expect(await ada.follow((await open()).step.path)).toBe("/org/acme/settings");
  expect([await site.roleOf(ada), await open()]).toEqual(["owner", "/org/acme/settings"]);

  await site.byCode(ada, "ada@private.example", { purpose: "link" });
  const { id } = (await rowsOf(site, "identities")).find(
    (row) => row.user_id === ada.id && row.provider === "acme",
  );
  await site.act(ada, settingsActions.unlink, { id });
  expect(await site.roleOf(ada)).toMatch(/^\/org\/access/);
  expect(await site.send(ada, "leave")).toBe("left");
});

test("a required second factor holds until it is removed, and the app's admin can lift it", async () => {
  const site = await startTied();
  const { ada } = site;
  const ben = await site.byProvider("ben");
  expect(await site.send(ada, "setRequirements", { secondFactor: "on" })).toBe("would_lock_out");
  await site.enrol(ada);
  expect(await site.send(ada, "setRequirements", { secondFactor: "on" })).toBe(
    "requirements_saved",
  );

  expect(await site.act(ben, () => accessPage("acme", {}))).toMatchObject({
    step: { kind: "enrol" },
  });
  await site.enrol(ben);
  expect(await site.roleOf(ben)).toBe("member");
  await site.act(ben, settingsActions.removeAuthenticator);
  expect(await site.roleOf(ben)).toMatch(/^\/org\/access/);
  await site.admin.organizations.liftRequirements(site.id);
  expect(await site.roleOf(ben)).toBe("member");
});

test("with no domains it is believed only by its own organization, also once that is deleted", async () => {
  const site = await startTied();
  const ben = await site.byProvider("ben");
  await site.send(site.ada, "remove", { id: ben.id });
  const { id: organization } = await site.admin.organizations.create(
    { slug: "other" },
    site.ada.id,
  );
  await site.send(site.ada, "invite", { organization, email: "ben@example.com", role: "owner" });
  const [{ id }] = await rowsOf(site, "foyer_member_invitations");
  await site.invite("ben@example.com");
  expect((await site.as(ben, organizationsPage)).invitations).toMatchObject([
    { organization: { slug: "acme" } },
  ]);

  expect(await site.send(site.ada, "delete", { confirmation: "acme" })).toBe("deleted");
  expect(await site.send(ben, "accept", { id, organization })).toBe("invitation_not_yours");
});

test("a token does not keep a second factor that its user has removed", async () => {
  const site = await startTied();
  await site.enrol(site.ada);
  await site.send(site.ada, "setRequirements", { secondFactor: "on" });
  const token = await site.newToken(site.ada, { organization: site.id });
  expect((await site.call(token)).status).toBe(200);
  await site.act(site.ada, settingsActions.removeAuthenticator);
  expect((await site.call(token)).status).toBe(401);
});

test("a member who has a passkey is offered that as their second factor", async () => {
  const site = await startTied();
  const ben = await site.byProvider("ben");
  const device = await site.addPasskey(ben);
  await (await site.db())
    .updateTable("foyer_organizations")
    .set({ requires_second_factor: 1 })
    .execute();
  expect((await site.act(ben, () => accessPage("acme", {}))).passkeyPath).toContain("/login?");
  await site.usePasskey(ben, device, { purpose: "confirm" });
  expect(await site.roleOf(ben)).toBe("member");
});

test("with no domains it cannot enter an imported user's account by naming their address", async () => {
  const site = await startTied();
  const { user } = await (await site.register("eve@example.com")).me();
  const { id } = (await rowsOf(site, "identities")).find(({ provider }) => provider === "email");
  await (await site.db())
    .insertInto("foyer_expected_providers")
    .values({ identity_id: id, provider: "*" })
    .execute();
  expect((await site.byProvider("eve")).id).not.toBe(user.id);
});

test("it enters no account outside its domains after organizations are turned off, or it is untied, until it is trusted again", async () => {
  const trusting = { AUTH_ACME_TRUST_EMAIL: "true", AUTH_EMAIL_TRUST_EMAIL: "true" };
  const site = await startTied({ env: { ...trusting, AUTH_ACME_DOMAINS: "acme.example" } });
  const { user } = await (await site.register("eve@example.com")).me();
  site.app.settings.organizations = false;
  expect((await site.byProvider("mallory", { email: "eve@example.com" })).id).not.toBe(user.id);

  await site.admin.organizations.tieProvider(site.id, null);
  expect((await site.byProvider("trudy", { email: "eve@example.com" })).id).not.toBe(user.id);
  await site.admin.organizations.trustProvider("acme");
  expect((await site.byProvider("eve")).id).toBe(user.id);
});

test("someone who is invited and signs in with it can still accept, and gets that role", async () => {
  const site = await startTied();
  const id = await site.invite("ben@example.com", "admin");
  const ben = await site.byProvider("ben");
  expect(await site.as(ben, () => invitationPage(id))).toMatchObject({ invitation: { id } });
  await site.send(ben, "accept", { id });
  expect(await site.roleOf(ben)).toBe("admin");
});

test("an invitation elsewhere, or one that they cannot accept, keeps nobody from joining", async () => {
  const site = await startTied({ env: { AUTH_ACME_DOMAINS: "acme.example" } });
  const other = await site.admin.organizations.create({ slug: "other" }, site.ada.id);
  const email = "cam@acme.example";
  await site.send(site.ada, "invite", { organization: other.id, email, role: "admin" });
  await site.invite("ben@example.com", "admin");
  expect(await site.roleOf(await site.byProvider("cam", { email }))).toBe("member");
  expect(await site.roleOf(await site.byProvider("ben"))).toBe("member");
});

test("a passkey is not offered where its sign-in would lack the required provider", async () => {
  const site = await startTied();
  const ben = await site.byProvider("ben");
  await site.addPasskey(ben);
  await (await site.db())
    .updateTable("foyer_organizations")
    .set({ requires_provider: 1, requires_second_factor: 1 })
    .execute();
  const { step, passkeyPath } = await site.act(ben, () => accessPage("acme", {}));
  expect([step.kind, passkeyPath]).toEqual(["enrol", undefined]);
  await site.enrol(ben);
  expect(await site.roleOf(ben)).toBe("member");
});
