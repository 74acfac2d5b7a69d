import { describe, expect, test } from "vitest";
import { accessPage } from "../../../lib/auth/pages";
import { cleanUp } from "../../../lib/runtime/cleanup";
import { scimClient } from "../../support/scim";
import { startWithSso } from "../../support/sso";
import { dialects } from "../../support/test-app";
import { errorIn } from "../../support/visitor";

/** Eve has come by the connection, and has made a token. */
async function withEve(options?) {
  const site = await startWithSso(options);
  const org = await site.oidcCustomer();
  const eve = await org.signIn("eve");
  const [token, eveId] = [await site.newToken(eve), await site.idOf(eve)];
  site.clock.advance(1);
  const byCode = async (email = "eve@corp.test") => {
    const browser = site.visitor();
    return Object.assign(browser, { landing: await site.byCode(browser, email, { direct: "1" }) });
  };
  return { ...site, org, eve, token, eveId, byCode };
}

describe.each(dialects)("on %s", (dialect) => {
  test("turning it off ends sessions for good, and suspends tokens", async () => {
    const { org, eve, token, works } = await withEve({ dialect });
    const unused = eve.clone();
    expect((await org.page()).sso.consequences.turnOff.text).toBe(
      "This signs out everyone who came by SSO. It will no longer be required, and their apps and API tokens will be suspended until it is on again.",
    );
    await org.step("turnOff");
    expect(await works(token)).toBe(false);
    await org.step("turnOn");
    expect(await unused.me()).toBeNull();
    expect(await works(token)).toBe(true);
    expect(await org.roleOf(await org.signIn("eve"))).toBe("member");
  });

  test("removing a domain ends what rested on it alone, also if it is proven again", async () => {
    const site = await withEve({ dialect });
    const { org, eve, token, works, eveId } = site;
    await org.prove("second.test");
    const fay = await org.signIn("fay", { email: "fay@second.test" });
    expect((await org.page()).domains[0].removal.text).toBe(
      "This ends the sessions, apps and API tokens that came by SSO for corp.test.",
    );
    await org.step("removeDomain", { domain: "corp.test" });
    expect([await eve.clone().me(), await works(token)]).toEqual([null, false]);
    expect(await org.roleOf(fay)).toBe("member");
    await site.settled();
    expect(await site.admin.findUser(eveId)).toMatchObject({ emailVerified: false });
    expect(errorIn((await org.signIn("eve")).landing)).toBe("sso_address_outside");

    await org.prove();
    expect([await eve.me(), await works(token)]).toEqual([null, false]);
    expect((await (await org.signIn("eve")).me()).user).toMatchObject({
      id: eveId,
      emailVerified: true,
    });
  });

  test("removing the connection ends what rested on it, and the next one leads back in", async () => {
    const site = await withEve({ dialect });
    const { org, eve, token, works, eveId } = site;
    const old = await org.connectionId();
    await org.step("removeConnection");
    expect([await eve.me(), await works(token)]).toEqual([null, false]);
    expect((await site.visitor().request(`/api/auth/login/${old}`)).status).toBe(404);

    const next = await site.setUp(site.withSaml(org));
    expect(await org.connectionId()).not.toBe(old);
    const namesake = await next.signIn("eve", { attributes: { mail: "other@corp.test" } });
    expect(await site.idOf(namesake)).not.toBe(eveId);
    const back = await next.signIn("e-1", { attributes: { mail: "eve@corp.test" } });
    expect((await back.me()).user).toMatchObject({ id: eveId, emailVerified: true });
    expect(await org.roleOf(back)).toBe("member");
  });

  test("deleting the organization ends it too", async () => {
    const site = await withEve({ dialect });
    const preview = await site.admin.organizations.preview(site.org.id);
    expect(preview.delete().text).toContain("API tokens that came by SSO for corp.test");
    await site.admin.organizations.delete(site.org.id);
    expect([await site.eve.me(), await site.works(site.token)]).toEqual([null, false]);
    await cleanUp(site.app);
    expect(await site.idOf(await site.byCode())).toBe(site.eveId);
  });
});

test("the judge needs no catching up to refuse what rested on a domain that came back", async () => {
  const { org, eve, token, works, ...site } = await withEve();
  const { id, backing } = await org.row();
  const provenAnew = { ...JSON.parse(backing), domains: { "corp.test": site.clock.now() } };
  await (await site.db())
    .updateTable("foyer_connections")
    .set({ backing: JSON.stringify(provenAnew) })
    .where("id", "=", id)
    .execute();
  expect([await eve.me(), await works(token)]).toEqual([null, false]);
});

test("without AUTH_SSO, nothing that came by a connection works", async () => {
  const { eve, token, restart } = await withEve();
  const off = await restart({ AUTH_SSO: "false" });
  expect([await off.there(eve).me(), await off.works(token)]).toEqual([null, false]);
});

describe("an account that a connection has left behind", () => {
  test("opens to an emailed code only once nothing else signs in to it", async () => {
    const site = await withEve();
    expect(errorIn((await site.byCode()).landing)).toBe("email_in_use");
    await site.org.step("removeConnection");
    await site.settled();
    expect((await (await site.byCode()).me()).user).toMatchObject({
      id: site.eveId,
      emailVerified: true,
    });
  });

  test("still asks for its second factor", async () => {
    const site = await withEve();
    await site.enrol(site.eve);
    await site.org.step("removeConnection");
    expect((await site.byCode()).landing).toBe("/login/second-factor");
  });

  test("has to link the next connection if it has another way in", async () => {
    const site = await withEve();
    const passkey = await site.addPasskey(site.eve);
    await site.org.step("removeConnection");
    await site.settled();
    await site.setUp(site.org);
    const eve = await site.org.signIn("eve");
    expect(errorIn(eve.landing)).toBe("email_in_use");
    await site.usePasskey(eve, passkey);
    expect(await site.org.link(eve, "eve")).toBe("linked");
    expect((await eve.me()).user).toMatchObject({ id: site.eveId, emailVerified: true });
  });

  test("does not go to the next customer who has its domain", async () => {
    const site = await withEve();
    await site.org.step("removeDomain", { domain: "corp.test" });
    const firm = await site.oidcCustomer("firm");
    await firm.prove("corp.test");
    const other = await firm.signIn("eve", { email: "eve@corp.test" });
    expect(await site.idOf(other)).not.toBe(site.eveId);
    expect(await site.org.roleOf(other)).toBe("404");
  });

  test("does not go to the address's next holder once an admin has released that", async () => {
    const site = await withEve();
    await site.org.step("removeConnection");
    await site.settled();
    await site.admin.releaseAddressOf(site.eveId, "eve@corp.test");
    expect(await site.idOf(await site.byCode())).not.toBe(site.eveId);
  });
});

describe("requiring it", () => {
  async function required() {
    const site = await withEve();
    const { org } = site;
    expect(await org.step("require")).toBe("would_lock_out");
    await org.link(org.owner, "owner");
    expect(await org.step("require", {}, await org.signIn("owner"))).toBe("required");
    return site;
  }

  test("holds open sessions to it, and leaves an owner the way to lift it", async () => {
    const site = await required();
    const { org } = site;
    expect(await org.roleOf(site.eve)).toBe("member");
    expect(await org.roleOf(org.owner)).toContain("/org/access/corp");
    const access = await site.as(org.owner, () => accessPage("corp", {}));
    expect(access).toMatchObject({
      provider: { name: "SSO" },
      step: { kind: "sign_in" },
      mendingPath: "/org/corp/settings/sso",
    });
    expect(
      await site.send(org.owner, "invite", {
        organization: org.id,
        email: "x@y.test",
        role: "owner",
      }),
    ).toContain("/org/access/corp");

    await org.idp.server.stop();
    expect(await org.save({ clientSecret: "new" })).toBe("connection_saved");
    expect(await org.step("stopRequiring")).toBe("optional");
    expect(await org.roleOf(org.owner)).toBe("owner");
  });

  test("ends with the last domain, which nobody could sign in without", async () => {
    const { org } = await required();
    await org.step("removeDomain", { domain: "corp.test" });
    expect(await org.roleOf(org.owner)).toBe("owner");
    expect((await org.page()).sso).toMatchObject({
      isRequired: false,
      connection: { isOn: false },
    });
  });

  test("is refused to an owner who has no other way to sign in", async () => {
    const site = await withEve();
    await site.admin.organizations.addMember(site.org.id, site.eveId, "owner");
    expect(await site.org.step("require", {}, site.eve)).toBe("sso_needs_other_method");
    await site.addPasskey(site.eve);
    expect(await site.org.step("require", {}, site.eve)).toBe("required");
  });

  test("a provider that an admin has tied gives owners no such way", async () => {
    const site = await startWithSso();
    const org = await site.customer();
    await site.admin.organizations.tieProvider(org.id, "acme");
    await (await site.db())
      .updateTable("foyer_organizations")
      .set({ requires_provider: 1 })
      .where("id", "=", org.id)
      .execute();
    expect(await org.page()).toContain("/org/access/corp");
  });
});

test("an admin's tie turns the connection off, and cannot give it to another organization", async () => {
  const site = await withEve();
  const { organizations } = site.admin;
  await expect(
    organizations.tieProvider(site.id, await site.org.connectionId()),
  ).rejects.toMatchObject({ code: "provider_unknown" });
  await organizations.tieProvider(site.org.id, "acme");
  expect(await site.eve.me()).toBeNull();
  expect((await site.org.page()).sso).toMatchObject({
    tiedName: "Acme",
    connection: { isOn: false },
  });
});

describe("with a directory", () => {
  async function withDirectory() {
    const site = await withEve();
    const { url, token } = await site.admin.organizations.sso.createScimToken(site.org.id);
    return { ...site, directory: scimClient(site.handle, url, token) };
  }

  test("a provisioned person arrives in their membership, and stays out once deactivated", async () => {
    const { org, directory, ...site } = await withDirectory();
    await org.step("mapGroup", { group: "IT", role: "admin" });
    const id = await directory.createUser("fay@corp.test");
    await directory.createGroup("IT", [id]);
    const { items } = await site.admin.organizations.listMembers(org.id);
    const fay = await org.signIn("fay", { groups: [] });
    expect(await site.idOf(fay)).toBe(items.find(({ email }) => email === "fay@corp.test").id);
    expect(await org.roleOf(fay)).toBe("admin");

    const token = await site.newToken(fay, { organization: org.id });
    await directory.setActive(id, false);
    expect([await org.roleOf(fay), await site.works(token)]).toEqual(["404", false]);
    expect(await org.roleOf(await org.signIn("fay"))).toBe("404");
  });

  test("once its tokens are revoked, a sign-in's groups count again", async () => {
    const { org, directory } = await withDirectory();
    await org.step("mapGroup", { group: "IT", role: "admin" });
    await directory.createGroup("IT", [await directory.createUser("eve@corp.test")]);
    await org.step("revokeDirectoryToken", { id: (await org.page()).directory.tokens[0].id });
    expect(await org.roleOf(await org.signIn("eve", { groups: [] }))).toBe("member");
  });

  test("nobody becomes the owner of an organization that it has emptied", async () => {
    const { org, directory } = await withDirectory();
    for (const name of ["owner", "eve"])
      await directory.setActive(await directory.createUser(`${name}@corp.test`), false);
    expect(await org.roleOf(await org.signIn("fay"))).toBe("member");
  });
});
