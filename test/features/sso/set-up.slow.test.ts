import { describe, expect, onTestFinished, test } from "vitest";
import { Admin } from "../../../lib/admin/admin";
import { ssoActions } from "../../../lib/auth/pages";
import { cleanUp } from "../../../lib/runtime/cleanup";
import { serve } from "../../support/loopback-server";
import { startWithSso } from "../../support/sso";
import { dialects, startProvider } from "../../support/test-app";
import { errorIn } from "../../support/visitor";

describe("a domain", () => {
  test("takes its own TXT record, and says what is wrong until then", async () => {
    const site = await startWithSso();
    const org = await site.customer();
    await org.step("claimDomain", { domain: " https://CORP.test/ " });
    await org.step("claimDomain", { domain: "it@bücher.test" });
    const [other, { record }] = (await org.page()).domains.toSorted((a, b) =>
      b.domain.localeCompare(a.domain),
    );
    expect(other.domain).toBe("xn--bcher-kva.test");
    const check = (domain = "corp.test") => org.step("proveDomain", { domain });

    expect(await check()).toBe("domain_record_missing");
    site.dns.set(record.name, { fail: "servfail" });
    expect(await check()).toBe("dns_unavailable");
    site.dns.set(record.name, { txt: [other.record.value] });
    expect(await check()).toBe("domain_record_wrong");
    site.dns.set(record.name, { txt: ["v=spf1", `"${record.value}"`] });
    expect(await check()).toBe("domain_proven");
    expect(await check(other.domain)).toBe("domain_record_missing");
    expect((await org.page()).domains.map(({ isProven }) => isProven)).toEqual([true, false]);
  });

  test("is refused if it is none, a public one, a configured provider's, or one too many", async () => {
    const site = await startWithSso({ env: { AUTH_ACME_DOMAINS: "ours.test" } });
    const org = await site.customer();
    const claim = (domain) => org.step("claimDomain", { domain });
    for (const typed of [
      "",
      "com",
      "*.corp.test",
      "corp..test",
      "127.0.0.1",
      "a b.test",
      "a".repeat(4000),
    ])
      expect(await claim(typed), typed).toBe("domain_invalid");
    for (const typed of ["gmail.com", "GMAIL.com.", "ｇmail.com", "outlook.com", "fastmail.com"])
      expect(await claim(typed), typed).toBe("domain_public");
    await expect(
      site.admin.organizations.sso.vouchForDomain(org.id, "gmail.com"),
    ).rejects.toMatchObject({ exactCode: "domain_public" });
    expect(await claim("ours.test")).toBe("domain_taken");
    for (let count = 0; count < 20; count++)
      expect(await claim(`d${count}.test`)).toBe("domain_claimed");
    expect(await claim("one-more.test")).toBe("too_many_domains");
  });

  test.each(dialects)(
    "on %s, is held by one organization, and a claim blocks nobody",
    async (dialect) => {
      const site = await startWithSso({ dialect });
      const [corp, firm] = [await site.customer("corp"), await site.customer("firm")];
      await firm.step("claimDomain", { domain: "corp.test" });
      expect(await corp.prove()).toBe("domain_proven");
      expect(await firm.prove("corp.test")).toBe("domain_taken");
      await site.admin.organizations.delete(corp.id);
      expect(await firm.prove("corp.test")).toBe("domain_proven");
    },
  );

  test("is not proven by a check that began before it was removed and claimed anew", async () => {
    const site = await startWithSso();
    const org = await site.customer();
    const fields = { domain: "corp.test" };
    await org.step("claimDomain", fields);
    const [{ record }] = (await org.page()).domains;
    site.dns.set(record.name, async () => {
      await org.step("removeDomain", fields);
      await org.step("claimDomain", fields);
      return { txt: [record.value] };
    });
    expect(await org.step("proveDomain", fields)).toBe("nothing_pending");
    expect((await org.page()).domains[0].isProven).toBe(false);
  });
});

test("only an owner who has signed in lately takes any step", async () => {
  const site = await startWithSso();
  const org = await site.oidcCustomer();
  const admin = await site.person("ben");
  await site.admin.organizations.addMember(org.id, admin.id, "admin");
  const fields = { ...org.settings, domain: "corp.test", group: "IT", role: "admin", id: "x" };
  const before = await org.row();
  for (const action of Object.keys(ssoActions)) {
    expect(await org.step(action, fields, admin), action).toBe("403");
    expect(await org.step(action, fields, site.ada), action).toBe("404");
  }
  expect(await org.page({}, admin)).toContain("403");
  for (const browser of [admin, site.ada, site.visitor()])
    expect((await browser.post("/api/auth/sso/test", { organization: org.id })).ok).toBe(false);
  site.clock.advance(3600);
  for (const action of Object.keys(ssoActions))
    expect(await org.step(action, fields), action).toBe("reauthentication_required");
  expect(await org.row()).toEqual(before);
});

test("a hook keeps it to a plan, but stops nobody from taking it down", async () => {
  let hasPlan = true;
  const site = await startWithSso({ config: { hooks: { beforeSetUpSso: () => hasPlan } } });
  const org = await site.oidcCustomer();
  hasPlan = false;
  expect(await org.page()).toMatchObject({
    sso: { isOffered: false },
    directory: { isOffered: false },
  });
  expect(await org.save()).toBe("sso_not_offered");
  expect(await org.step("claimDomain", { domain: "more.test" })).toBe("sso_not_offered");
  expect(await org.step("turnOff")).toBe("turned_off");
  expect(await org.step("turnOn")).toBe("sso_not_offered");
  expect(await org.step("removeConnection")).toBe("connection_removed");
});

describe("saving a provider", () => {
  test("says what is wrong with it, and saves nothing", async () => {
    const site = await startWithSso();
    const org = await site.withOidc(await site.customer());
    const problem = (more) => org.problemWith({ ...org.settings, ...more });
    expect(await problem({ issuer: "idp.corp.test" })).toContain("begins with https://");
    expect(await problem({ issuer: "https://nowhere.test" })).toContain("nowhere.test");
    expect(await problem({ clientId: " " })).toBe("The client ID is missing.");
    expect(await problem({ clientSecret: "" })).toBe("The client secret is missing.");
    expect(await problem({ issuer: `${org.idp.issuer}/tenant` })).toContain(
      "the provider announces",
    );
    expect(await problem({ recheckSeconds: "1" })).toContain("from 60");
    expect(await problem({ protocol: "saml" })).toContain("choose its file");
    expect(await problem({ protocol: "saml", metadataUrl: `${org.idp.issuer}/gone` })).toContain(
      "HTTP 404",
    );
    expect(await org.row()).toBeUndefined();
    expect((await org.page({ problem: "made-up" })).sso.problem).toBeUndefined();
  });

  test("takes the issuer as people paste it, and seals the secret", async () => {
    const site = await startWithSso();
    const org = await site.withOidc(await site.customer());
    for (const ending of ["/", "/.well-known/openid-configuration", " "]) {
      expect(await org.save({ issuer: org.idp.issuer + ending })).toBe("connection_saved");
      expect((await org.page()).sso.connection.settings.issuer).toBe(org.idp.issuer);
    }
    const everything = [
      await org.row(),
      await org.page(),
      site.logs,
      await site.admin.organizations.listLog(org.id),
    ];
    expect(JSON.stringify(everything)).not.toContain(org.idp.clientSecret);
  });

  test("refuses a URL that points inward, on saving and at each later fetch", async () => {
    const site = await startWithSso({ env: { AUTH_SSO_PRIVATE_HOSTS: "" } });
    const org = await site.withOidc(await site.customer());
    const { port } = new URL(org.idp.issuer);
    site.dns.set("idp.corp.test", { a: ["127.0.0.1"] });
    for (const url of [
      org.idp.issuer,
      `http://localhost:${port}`,
      `https://idp.corp.test:${port}`,
    ]) {
      expect(await org.problemWith({ ...org.settings, issuer: url })).toContain(
        "not a public address",
      );
      expect(await org.problemWith({ protocol: "saml", metadataUrl: url })).toContain(
        "not a public address",
      );
    }
    expect(org.idp.requests).toEqual([]);

    let reached = 0;
    const inner = await serve(() => Response.json({ reached: ++reached }));
    onTestFinished(inner.stop);
    const listed = await site.restart({ AUTH_SSO_PRIVATE_HOSTS: `127.0.0.1:${port}` });
    const { sso } = new Admin(listed.app, "a job").organizations;
    for (const name of ["token_endpoint", "jwks_uri", "userinfo_endpoint", "revocation_endpoint"]) {
      org.idp.metadata = { [name]: inner.url };
      await expect(sso.connect(org.id, org.settings), name).rejects.toMatchObject({
        detail: expect.stringContaining("not a public address"),
      });
    }
    org.idp.metadata = {};
    org.idp.override.discovery = () => Response.redirect(`${org.idp.issuer}/elsewhere`);
    await expect(sso.connect(org.id, org.settings)).rejects.toMatchObject({
      detail: expect.stringContaining("HTTP 302"),
    });
    org.idp.override = {};
    await sso.connect(org.id, org.settings);
    await sso.vouchForDomain(org.id, "corp.test");
    org.idp.metadata = { token_endpoint: inner.url };
    org.as("eve");
    expect(errorIn(await listed.visitor().signIn(await org.connectionId()))).toBe(
      "provider_misconfigured",
    );
    expect(reached).toBe(0);
  });

  test("lets the secret change once people have signed in, but not the provider", async () => {
    const site = await startWithSso();
    const org = await site.oidcCustomer();
    const other = await startProvider(site.clock);
    const eve = await org.signIn("eve");
    expect(await org.save({ issuer: other.issuer })).toBe("sso_provider_fixed");
    expect(await org.save({ clientId: "another" })).toBe("sso_provider_fixed");
    expect(await site.withSaml(org).save()).toBe("sso_provider_fixed");

    expect(await org.save({ clientSecret: "wrong" })).toBe("connection_saved");
    expect(errorIn((await org.signIn("eve")).landing)).toBe("client_rejected");
    expect((await org.page()).sso.connection.status.state).toBe("misconfigured");
    await org.save();
    await org.save({ clientSecret: "" });
    expect(await site.idOf(await org.signIn("eve"))).toBe(await site.idOf(eve));
  });

  test("never sends a stored secret to another issuer", async () => {
    const site = await startWithSso();
    const org = await site.withOidc(await site.customer());
    await org.save();
    const { issuer } = await startProvider(site.clock);
    expect(await org.problemWith({ ...org.settings, issuer, clientSecret: "" })).toBe(
      "The client secret is missing.",
    );
  });

  test("from a tab that is older than the connection changes nothing", async () => {
    const site = await startWithSso();
    const org = await site.oidcCustomer();
    const connection = await org.connectionId();
    await org.step("removeConnection");
    await site.setUp(org);
    for (const action of ["saveConnection", "turnOff", "require", "removeConnection"])
      expect(await org.step(action, { ...org.settings, connection }), action).toBe(
        "nothing_pending",
      );
  });
});

describe("a test", () => {
  test("shows what has arrived, and signs nobody in", async () => {
    const site = await startWithSso();
    const org = await site.withOidc(await site.customer());
    await org.save();
    expect(await org.step("turnOn")).toBe("domain_needed");
    await org.prove();
    expect(await org.step("turnOn")).toBe("sso_untested");

    const users = () => site.admin.listUsers({});
    const before = await users();
    const trial = await org.test("eve", { groups: ["IT"], department: { id: 7 } });
    expect(trial.problem).toBeUndefined();
    expect(trial.person).toEqual({
      subject: "eve",
      email: "eve@corp.test",
      name: "eve Example",
      groups: ["IT"],
    });
    expect(trial.received).toContainEqual(["department", '{"id":7}']);
    for (const token of org.idp.issued) expect(JSON.stringify(trial)).not.toContain(token);
    expect(await users()).toEqual(before);
    expect((await org.owner.me()).identities).toHaveLength(1);

    await org.save({ clientSecret: "" });
    expect(await org.trial()).toEqual(trial);
    await org.save({ emailName: "upn" });
    expect(await org.step("turnOn")).toBe("sso_untested");
  });

  test("says exactly what is wrong", async () => {
    const site = await startWithSso();
    const org = await site.withOidc(await site.customer());
    await org.prove();
    await org.save({ clientSecret: "wrong" });
    expect((await org.test()).problem).toEqual({
      code: "client_rejected",
      detail: expect.stringContaining("invalid_client"),
    });
    expect(await org.step("turnOn")).toBe("sso_untested");

    await org.save({ recheckSeconds: "300" });
    expect((await org.test("eve", { email: "eve@else.test" })).problem).toEqual({
      code: "sso_address_outside",
      detail: 'The address is "eve@else.test".',
    });
    org.idp.tokenReply = { refresh_token: undefined };
    expect((await org.test()).lacksRefreshToken).toBe(true);
    org.idp.override.authorize = (_usual, { url }) =>
      Response.redirect(
        `${new URL(url).searchParams.get("redirect_uri")}?error=access_denied&error_description=Not+assigned`,
      );
    expect((await org.test()).problem).toEqual({
      code: "access_denied",
      detail: expect.stringContaining("Not assigned"),
    });
  });

  test("keeps its result after a double click, and takes none from another user or older settings", async () => {
    const site = await startWithSso();
    const org = await site.withOidc(await site.customer());
    await org.prove();
    await org.save();
    org.as("eve");
    const callback = await org.owner.toCallback(await org.beginTest());
    const [second, switched] = [org.owner.clone(), org.owner.clone()];
    for (const [name, value] of site.ada.cookies()) switched.cookies().set(name, value);
    expect(errorIn(await switched.follow(callback))).toBe("user_switched");
    await org.owner.follow(callback);
    await second.follow(callback);
    expect(await org.trial()).not.toHaveProperty("problem");

    org.idp.override.token = async (usual) => {
      await org.save({ clientSecret: "wrong" });
      return usual();
    };
    expect(await org.test()).toBeUndefined();
  });
});

test("a secret moves to a new AUTH_SECRET, and one that no longer opens is shown as a fault", async () => {
  const site = await startWithSso();
  const org = await site.oidcCustomer();
  const [id, newer] = [await org.connectionId(), "0123456789abcdef".repeat(4)];
  const signIn = async () => (await site.restart({ AUTH_SECRET: newer })).visitor().signIn(id);
  org.as("eve");
  expect(errorIn(await signIn())).toBe("provider_misconfigured");
  await cleanUp((await site.restart({ AUTH_SECRET: `${newer},${site.env.AUTH_SECRET}` })).app);
  expect(await signIn()).toBe("/dashboard");
});

test("a provider's documents outlast a restart, and its outage shows on its own page alone", async () => {
  const site = await startWithSso();
  const org = await site.oidcCustomer();
  org.idp.override.discovery = org.idp.override.jwks = () => new Response(null, { status: 503 });
  org.as("eve");
  expect(await (await site.restart()).visitor().signIn(await org.connectionId())).toBe(
    "/dashboard",
  );

  await org.idp.server.stop();
  site.clock.advance(120);
  await org.page();
  await site.settled();
  expect((await org.page()).sso.connection.status.state).toBe("unavailable");
  const health = await (await site.visitor().request("/api/health")).json();
  expect(health.status).toBe("ok");
  expect(JSON.stringify(health)).not.toContain("unavailable");
});

test("while it is off it has no page, no route and no step", async () => {
  const site = await startWithSso({ env: { AUTH_SSO: "false", AUTH_SCIM: "false" } });
  const org = await site.withOidc(await site.customer());
  expect(await org.page()).toContain("404");
  expect(await org.save()).toBe("feature_off");
  expect(await org.step("claimDomain", { domain: "corp.test" })).toBe("feature_off");
  expect(
    (await org.owner.request(`/api/auth/saml/${await org.connectionId()}/metadata`)).status,
  ).toBe(404);
});
