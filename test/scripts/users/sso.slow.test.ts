import { expect, test } from "vitest";
import { scimClient } from "../../support/scim";
import { startWithSso } from "../../support/sso";
import { fileWith, runUsers } from "../../support/users-command";

test("a customer is set up from the command line, with either protocol and a directory", async () => {
  const site = await startWithSso();
  const run = (...args: string[]) => runUsers(site, args);
  const [corp, firm] = [
    await site.withOidc(await site.customer("corp")),
    site.withSaml(await site.customer("firm")),
  ];
  const { issuer, clientId, clientSecret } = corp.idp;
  const redirect = `${site.url}/api/auth/callback/${await corp.connectionId()}`;
  expect((await run("org-sso", "corp")).output).toContain(redirect);

  const connected = await run(
    "org-sso",
    "corp",
    "--issuer",
    issuer,
    "--client-id",
    clientId,
    "--client-secret",
    clientSecret,
  );
  expect(connected.output).toMatch(
    /that is on\.\nNobody can sign in with one until it has a domain/,
  );
  expect(connected.output).not.toContain(clientSecret);
  expect((await run("org-domain", "corp", "Corp.test")).output).toBe("corp holds corp.test.\n");
  const eve = await corp.signIn("eve");
  expect(await corp.roleOf(eve)).toBe("member");

  await run("org-domain", "firm", "firm.test");
  const saved = await run(
    "org-sso",
    "firm",
    "--metadata",
    fileWith(firm.idp.metadata(), "idp.xml"),
    "--json",
  );
  expect(JSON.parse(saved.output)).toMatchObject({
    protocol: "saml",
    isOn: true,
    domains: ["firm.test"],
  });
  expect(await firm.roleOf(await firm.signIn("fay"))).toBe("member");

  const made = JSON.parse((await run("org-scim-token", "corp", "--json")).output);
  expect(Object.keys(made)).toEqual(["url", "token"]);
  expect((await scimClient(site.handle, made.url, made.token).get("/Users")).status).toBe(200);

  expect((await run("org-sso", "corp", "--remove")).output).toContain(
    "ended the sessions, apps and API tokens that came by SSO for corp.test",
  );
  expect(await eve.me()).toBeNull();
  const { items } = await site.admin.listActions({});
  expect(items.map(({ event }) => event)).toEqual(
    expect.arrayContaining([
      "vouch_for_domain",
      "save_connection",
      "create_directory_token",
      "remove_connection",
    ]),
  );
});

test("each refusal names its cause, and fails the command", async () => {
  const site = await startWithSso();
  await (await site.customer("corp")).prove();
  const cases = [
    [["org-domain", "acme", "gmail.com"], "public mail domain"],
    [["org-domain", "acme", "corp.test"], "holds corp.test"],
    [["org-sso", "acme", "--metadata", fileWith("<html></html>")], "metadata"],
    [["org-sso", "acme", "--metadata", "x", "--issuer", "y"], "Give --metadata for SAML, or"],
    [["org-sso", "acme", "--issuer", site.provider.issuer], "client ID is missing"],
    [["org-scim-token", "acme"], "AUTH_SCIM", { AUTH_SCIM: "false" }],
  ] as const;
  for (const [args, cause, env] of cases)
    expect(await runUsers(site, args, env)).toMatchObject({
      code: 1,
      output: expect.stringContaining(cause),
    });
});
