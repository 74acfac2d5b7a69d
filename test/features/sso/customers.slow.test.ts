// A customer's provider and directory can say anything. These keep that from reaching anyone else.
import { describe, expect, test } from "vitest";
import { signingKey } from "../../support/saml";
import { scimClient } from "../../support/scim";
import { startWithSso } from "../../support/sso";
import { startProvider } from "../../support/test-app";
import { errorIn } from "../../support/visitor";

test("a link from another site cannot swap a signed-in person's account for a customer's", async () => {
  const site = await startWithSso();
  const org = await site.oidcCustomer();
  const sentBy = (browser, from: string) =>
    Object.assign(browser.clone(), { headers: { "sec-fetch-site": from } });
  for (const from of ["cross-site", "same-site", "none"]) {
    const ada = await org.signIn("puppet", {}, sentBy(site.ada, from));
    expect([errorIn(ada.landing), await site.idOf(ada)]).toEqual(["different_user", site.ada.id]);
  }
  const eve = await org.signIn("eve", {}, sentBy(site.visitor(), "cross-site"));
  expect((await org.signIn("eve", {}, eve)).landing).toBe("/dashboard");
});

test("an invitation that brings a role in the app waits for a method of the app's own", async () => {
  const site = await startWithSso();
  const org = await site.oidcCustomer();
  await site.admin.invite("helper@corp.test", { roles: ["admin"] });
  const helper = await org.signIn("helper");
  expect((await helper.me()).user.roles).toEqual([]);
  await site.byCode(helper, "helper@corp.test", { purpose: "link" });
  expect((await helper.me()).user.roles).toEqual(["admin"]);
});

test("a known identity cannot move to another user's address", async () => {
  const site = await startWithSso();
  await site.register("vic@corp.test");
  const org = await site.oidcCustomer();
  await org.signIn("mal");
  expect(errorIn((await org.signIn("mal", { email: "vic@corp.test" })).landing)).toBe(
    "subject_changed",
  );
  expect((await org.signIn("mal", { email: "free@corp.test" })).landing).toBe("/dashboard");
});

test("the other owners hear when a connection is turned on, or changed while it is on", async () => {
  const site = await startWithSso();
  const org = site.withSaml(await site.customer());
  await site.admin.organizations.addMember(org.id, site.ada.id, "owner");
  const told = async () => {
    await site.settled();
    return site.mailbox.mails
      .filter(({ text }) => text.includes("single sign-on"))
      .flatMap(({ to }) => to);
  };
  await site.setUp(org);
  expect(await told()).toEqual([site.ada.email]);
  const metadata = new File([org.idp.metadata({ keys: [signingKey("next")] })], "idp.xml");
  await org.step("saveConnection", { protocol: "saml", metadata }, site.ada);
  expect(await told()).toEqual(["owner@corp.test", site.ada.email]);
});

test("another provider that is saved over one that is on has to be tested first", async () => {
  const site = await startWithSso();
  const org = await site.oidcCustomer();
  expect(await org.save({ issuer: (await startProvider(site.clock)).issuer })).toBe(
    "connection_saved",
  );
  expect((await org.page()).sso.connection.isOn).toBe(false);
});

test("an owner's pause keeps the registration that an admin has opened, and an admin's does not", async () => {
  const site = await startWithSso();
  const [org, { organizations }] = [await site.oidcCustomer(), site.admin];
  const opensAgain = async () => {
    await org.step("turnOn");
    return (await organizations.find({ id: org.id })).opensRegistration;
  };
  await organizations.sso.turnOn(org.id, { opensRegistration: true });
  await org.step("turnOff");
  expect(await opensAgain()).toBe(true);
  await organizations.sso.turnOff(org.id);
  expect(await opensAgain()).toBe(false);
});

test("people keep their sessions and tokens when their company moves to a new domain", async () => {
  const site = await startWithSso();
  const org = await site.oidcCustomer();
  const eve = await org.signIn("eve");
  const token = await site.newToken(eve);
  site.clock.advance(1);
  await org.prove("newname.test");
  await org.signIn("eve", { email: "eve@newname.test" });
  await org.step("removeDomain", { domain: "corp.test" });
  await site.settled();
  expect([await org.roleOf(eve), await site.works(token)]).toEqual(["member", true]);
});

describe("a code opens an account that a connection has left behind", () => {
  async function accountByCode(site) {
    await site.settled();
    const browser = site.visitor();
    await site.byCode(browser, "eve@corp.test", { direct: "1" });
    return site.idOf(browser);
  }

  test("although it has once unlinked that address", async () => {
    const site = await startWithSso();
    const eve = await site.register("eve@corp.test");
    const [eveId, org] = [await site.idOf(eve), await site.oidcCustomer()];
    await org.link(eve, "eve");
    await site.unlink(eve, "email");
    await org.step("removeConnection");
    expect(await accountByCode(site)).toBe(eveId);
  });

  test("although the domain's next holder has registered that address", async () => {
    const site = await startWithSso();
    const org = await site.oidcCustomer();
    const eveId = await site.idOf(await org.signIn("eve"));
    await site.admin.organizations.delete(org.id);
    const firm = await site.oidcCustomer("firm");
    await firm.prove("corp.test");
    await firm.signIn("eve", { email: "eve@corp.test" });
    expect(await accountByCode(site)).toBe(eveId);
  });
});

describe("a leaver", () => {
  async function withDirectory() {
    const site = await startWithSso();
    const org = await site.oidcCustomer();
    const { url, token } = await site.admin.organizations.sso.createScimToken(org.id);
    const directory = scimClient(site.handle, url, token);
    const members = async () => (await site.admin.organizations.find({ id: org.id })).members;
    return {
      ...site,
      org,
      directory,
      members,
      personId: await directory.createUser("eve@corp.test"),
    };
  }

  test("does not come back with the record of their address's next holder", async () => {
    const { org, directory, personId, ...site } = await withDirectory();
    const eve = await org.signIn("eve");
    await directory.setActive(personId, false);
    await site.admin.releaseAddressOf(await site.idOf(eve), "eve@corp.test");
    await directory.setActive(personId, true);
    expect(await org.roleOf(eve)).toBe("404");
    expect(await org.roleOf(await org.signIn("newcomer", { email: "eve@corp.test" }))).toBe(
      "member",
    );
  });

  test.each(["by the connection", "before linking the address"])(
    "who has joined %s cannot hide from a deactivation by unlinking it",
    async (how) => {
      const { org, directory, personId, members, ...site } = await withDirectory();
      const eve = await site.person("private");
      if (how !== "by the connection") await site.admin.organizations.addMember(org.id, eve.id);
      await site.byCode(eve, "eve@corp.test", { purpose: "link" });
      if (how === "by the connection") {
        await org.link(eve, "eve");
        await site.unlink(eve, await org.connectionId());
      }
      await site.addPasskey(eve);
      expect(await site.unlink(eve, "email")).toBe("unlinked");
      expect([await org.roleOf(eve), await members()]).toEqual(["member", 2]);
      await directory.setActive(personId, false);
      expect(await org.roleOf(eve)).toBe("404");
    },
  );
});
