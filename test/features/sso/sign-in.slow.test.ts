import { describe, expect, test } from "vitest";
import { linkOffer, loginPage } from "../../../lib/auth/pages";
import { GATE } from "../../support/credentials";
import { person } from "../../support/scripted-provider";
import { startWithSso } from "../../support/sso";
import { dialects } from "../../support/test-app";
import { errorIn } from "../../support/visitor";

test.each(dialects)(
  "on %s, a customer sets each protocol up, and its people join",
  async (dialect) => {
    const site = await startWithSso({ dialect });
    for (const org of [await site.oidcCustomer("corp"), await site.samlCustomer("firm")]) {
      const eve = await org.signIn("eve");
      expect(eve.landing).toBe("/dashboard");
      expect((await eve.me()).user).toMatchObject({
        email: `eve@${org.domain}`,
        emailVerified: true,
      });
      expect(await org.roleOf(eve)).toBe("member");
    }
  },
);

test("an address leads to its connection from each form, unless a code is asked for", async () => {
  const site = await startWithSso();
  const org = await site.oidcCustomer();
  const there = `/api/auth/login/${await org.connectionId()}?login_hint=eve%40corp.test`;
  const email = "Eve@CORP.test";
  expect(await org.begin(site.visitor(), email)).toContain(there);
  expect(await site.ask(site.visitor(), email)).toContain(there);
  expect(await site.byPassword(site.visitor(), "", email)).toContain(there);
  for (const field of ["direct", "reset", "resend"])
    expect(await site.ask(site.visitor(), email, { [field]: "1" })).toContain("step=code");
  expect(errorIn(await org.begin(site.visitor(), "eve@sub.corp.test"))).toBe(
    "email_domain_unknown",
  );
});

test("a connection that is not on leads nobody anywhere, and signs nobody in", async () => {
  const site = await startWithSso();
  const org = await site.withOidc(await site.customer());
  await org.prove();
  await org.save();
  await org.test();
  expect(errorIn(await org.begin(site.visitor(), "eve@corp.test"))).toBe("email_domain_unknown");
  const start = `/api/auth/login/${await org.connectionId()}`;
  expect((await site.visitor().request(start)).status).toBe(404);

  await org.step("turnOn");
  const eve = site.visitor();
  org.as("eve");
  const callback = await eve.toCallback(start);
  await org.step("turnOff");
  expect(errorIn(await eve.follow(callback))).toBe("provider_unknown");
  expect(await eve.me()).toBeNull();
});

test("a provider is believed only about a verified address at a proven domain", async () => {
  const site = await startWithSso();
  const org = await site.oidcCustomer();
  await org.step("claimDomain", { domain: "claimed.test" });
  const cases = [
    [{ email: "ada@example.com" }, "sso_address_outside"],
    [{ email: "eve@claimed.test" }, "sso_address_outside"],
    [{ email: "eve@sub.corp.test" }, "sso_address_outside"],
    [{ email: undefined, preferred_username: "eve@corp.test" }, "sso_address_missing"],
    [{ email_verified: false }, "sso_address_unverified"],
    [{ email_verified: "false" }, "sso_address_unverified"],
    [{ email_verified: undefined }, null],
  ];
  for (const [claims, code] of cases) {
    const eve = await org.signIn("eve", claims);
    expect(errorIn(eve.landing), JSON.stringify(claims)).toBe(code);
    expect((await eve.me()) === null).toBe(code !== null);
  }
});

test("a connection to a configured provider's own issuer reaches none of that provider's users", async () => {
  const site = await startWithSso();
  site.provider.account = person("eve");
  const theirs = site.visitor();
  await theirs.signIn("acme");
  const org = await site.withOidc(await site.customer());
  const { issuer, clientId, clientSecret } = site.provider;
  await org.prove();
  await site.admin.organizations.sso.connect(org.id, {
    protocol: "oidc",
    issuer,
    clientId,
    clientSecret,
  });

  site.provider.account = person("eve", { email: "eve@corp.test" });
  const other = site.visitor();
  await other.signIn(await org.connectionId());
  const [a, b] = [await theirs.me(), await other.me()];
  expect(b.identities[0].subject).toBe(a.identities[0].subject);
  expect(b.user.id).not.toBe(a.user.id);
});

test("what a customer's provider says gives no role in the app, and is no second factor", async () => {
  const seen = [];
  const config = {
    roles: ({ provider }) => (provider === "email" ? [] : ["admin"]),
    hooks: { beforeSignIn: ({ additionalClaims }) => seen.push(additionalClaims) > 0 },
  };
  const site = await startWithSso({ config });
  const org = await site.oidcCustomer();
  const claims = { groups: ["admin"], roles: ["admin"], amr: ["mfa"] };
  const eve = await org.signIn("eve", claims);
  expect((await eve.me()).user.roles).toEqual([]);
  expect(seen.at(-1)).toEqual({ "sso:groups": ["admin"] });

  const { key } = await site.enrol(eve);
  const again = await org.signIn("eve", claims);
  expect(again.landing).toBe(GATE);
  expect(await site.answer(again, site.codeOf(key))).toBe("/dashboard");
  expect(await org.roleOf(again)).toBe("member");
});

describe("someone who has an account", () => {
  test("keeps it by proving both sides", async () => {
    const site = await startWithSso();
    const userId = await site.idOf(await site.register("eve@corp.test"));
    const org = await site.oidcCustomer();
    const eve = await org.signIn("eve");
    expect(errorIn(eve.landing)).toBe("email_in_use");
    expect(await eve.me()).toBeNull();

    const query = Object.fromEntries(new URL(eve.landing, site.url).searchParams);
    const { next, failedName } = await site.as(eve, () => loginPage(query));
    expect(failedName).toBe("SSO");
    // The same form as before now sends a code, or she would go round in circles.
    expect(await site.byCode(eve, "eve@corp.test", { returnTo: next })).toBe(next);
    const offer = await site.as(eve, () => linkOffer({ provider: query.provider }));
    expect(offer.provider).toMatchObject({ id: query.provider, name: "SSO", canLink: true });
    expect(await org.link(eve, "eve")).toBe("linked");
    expect(await org.roleOf(eve)).toBe("member");
    expect(await site.idOf(await org.signIn("eve"))).toBe(userId);
  });

  test("cannot be talked into linking a stranger's provider", async () => {
    const site = await startWithSso();
    const org = await site.oidcCustomer();
    expect(await org.link(site.ada, "mallory")).toBe("sso_link_refused");
    expect(await site.idOf(await org.signIn("mallory"))).not.toBe(site.ada.id);
  });

  test("can link the provider that they have set up themselves, whatever their address", async () => {
    const site = await startWithSso();
    const org = await site.withOidc(await site.customer());
    await site.admin.organizations.addMember(org.id, site.ada.id, "owner");
    await org.prove();
    await org.step("saveConnection", org.settings, site.ada);
    await org.test();
    await org.step("turnOn");
    expect(await org.link(site.ada, "ada")).toBe("linked");
  });

  test("is offered the connection when asked to sign in again", async () => {
    const site = await startWithSso();
    const org = await site.oidcCustomer();
    const eve = await org.signIn("eve");
    const page = await site.as(eve, () => loginPage({ error: "reauthentication_required" }));
    expect(page.choices.map(({ id }) => id)).toEqual([await org.connectionId()]);
  });
});

test("a closed registration stays closed until an admin opens it to the connection", async () => {
  const site = await startWithSso();
  const org = await site.oidcCustomer();
  const closed = await site.restart({ AUTH_REGISTRATION: "false" });
  const signIn = async () => closed.visitor().signIn(await org.connectionId());
  org.as("eve");
  expect(errorIn(await signIn())).toBe("registration_closed");
  await site.admin.organizations.sso.turnOn(org.id, { opensRegistration: true });
  expect(await signIn()).toBe("/dashboard");
});

test("groups give and take the roles that are mapped, and no others", async () => {
  const site = await startWithSso({ config: { organizations: { roles: ["agent", "billing"] } } });
  const org = await site.oidcCustomer();
  expect(await org.step("mapGroup", { group: " IT ", role: "admin" })).toBe("groups_saved");
  await org.step("mapGroup", { group: "Support", role: "agent" });
  for (const role of ["owner", "member", "nothing"])
    expect(await org.step("mapGroup", { group: "IT", role })).toBe("role_invalid");
  const rolesWith = async (claims, name = "eve") => {
    const id = await site.idOf(await org.signIn(name, claims));
    const { items } = await site.admin.organizations.listMembers(org.id);
    return items.find((member) => member.id === id).roles;
  };

  expect(await rolesWith({ groups: ["IT", "Support"] })).toEqual(["admin", "agent"]);
  const id = await site.idOf(await org.signIn("eve"));
  await site.admin.organizations.addMember(org.id, id, ["billing"]);
  expect(await rolesWith({ groups: "Support" })).toEqual(["member", "billing", "agent"]);
  // Entra's sign for too many groups is not the same as none.
  expect(await rolesWith({ _claim_names: { groups: "src1" } })).toContain("agent");
  expect(await rolesWith({ groups: ["it", "support"] })).toEqual(["member", "billing"]);
  await org.link(org.owner, "owner");
  expect(await rolesWith({ groups: ["IT"] }, "owner")).toEqual(["owner"]);
});

test("no customer's provider is named to anyone else, and neither is a hidden one", async () => {
  const env = { AUTH_ACME_HIDDEN: "true", AUTH_ACME_DOMAINS: "hidden.test" };
  const site = await startWithSso({ env });
  const org = await site.oidcCustomer();
  await org.signIn("eve");
  const stranger = site.visitor();
  const login = await site.as(stranger, () => loginPage({}));
  const seen = JSON.stringify([
    login,
    (await site.as(stranger, () => loginPage({ error: "access_denied", provider: "acme" })))
      .failedName,
    await (await stranger.request("/api/health")).json(),
    await (await site.ada.request("/api/providers")).json(),
    (await site.settings(site.ada)).status,
  ]);
  expect(seen).not.toMatch(/sso_|corp|acme|127\.0\.0\.1/i);
  expect(login.otherMethods.hasUnlisted).toBe(true);

  expect(await org.begin(stranger, "x@hidden.test")).toContain("/api/auth/login/acme");
  site.provider.account = { sub: "x", email: "x@hidden.test", email_verified: true };
  await stranger.signIn("acme");
  expect((await site.settings(stranger)).status.providers.map(({ id }) => id)).toContain("acme");
});

test("a connection signs out both ways, and is rechecked", async () => {
  const site = await startWithSso();
  const org = await site.oidcCustomer("corp", { recheckSeconds: "300" });
  const id = await org.connectionId();
  const leaving = await org.signIn("eve");
  expect((await leaving.post("/api/auth/logout")).headers.get("location")).toContain(
    `${org.idp.issuer}/logout`,
  );

  const told = await org.signIn("eve");
  const events = { "http://schemas.openid.net/event/backchannel-logout": {} };
  const logout_token = await org.idp.sign({ sub: "eve", jti: "1", events });
  expect(
    (await site.visitor().post(`/api/auth/backchannel-logout/${id}`, { logout_token })).status,
  ).toBe(200);
  expect(await told.me()).toBeNull();

  await org.step("mapGroup", { group: "IT", role: "admin" });
  const eve = await org.signIn("eve", { groups: ["IT"] });
  org.idp.idTokenClaims = { groups: [] };
  expect(await org.roleOf(eve)).toBe("admin");
  site.clock.advance(700);
  expect(await org.roleOf(eve)).toBe("member");

  await org.idp.server.stop();
  site.clock.advance(700);
  expect(await eve.me()).not.toBeNull();
  await org.idp.server.resume();
  org.idp.override.token = () => Response.json({ error: "invalid_grant" }, { status: 400 });
  site.clock.advance(700);
  expect(await eve.me()).toBeNull();
});
