import { expect, test } from "vitest";
import { Admin } from "../../../lib/admin/admin";
import { loginPage, settingsPage } from "../../../lib/auth/pages";
import { oidc } from "../../../lib/protocol";
import { rowsOf } from "../../support/accounts";
import { isSecurityEmail } from "../../support/mail";
import { startWithMethods } from "../../support/methods";
import { startApp, startProvider } from "../../support/test-app";
import { errorIn, locationOf } from "../../support/visitor";

const LINK = { purpose: "link" };
const ADA = "ada@example.com";

async function withAda(options?) {
  const site = await startWithMethods(options);
  const ada = site.visitor();
  await ada.signIn("acme");
  return { ...site, ada, userId: (await ada.me()).user.id };
}

test("linking takes a recent sign-in, and ends only in the session that asked", async () => {
  const { ada, ...site } = await withAda();
  expect(errorIn(await site.ask(site.visitor(), undefined, LINK))).toBe("unauthenticated");
  await site.ask(ada, undefined, LINK);
  expect(errorIn(await site.click(site.visitor()))).toBe("link_session_changed");
  expect(await site.type(ada)).toBe("/settings?done=linked&provider=email");
  const again = site.visitor();
  await site.byCode(again);
  expect((await again.me()).user.id).toBe(site.userId);

  site.clock.advance(901);
  expect(await site.ask(ada, "other@example.com", LINK)).toBe(
    "/login?error=reauthentication_required&returnTo=%2Fsettings",
  );
});

test("a code confirms a recent sign-in, for the same user only", async () => {
  const { ada, ...site } = await withAda();
  await site.byCode(ada, undefined, LINK);
  site.clock.advance(901);
  const { ways } = await site.as(ada, () => loginPage({ error: "reauthentication_required" }));
  expect(ways).toMatchObject({ addresses: ["eve@example.com"], hasPasskeys: false });
  const confirm = { purpose: "confirm" };
  expect(errorIn(await site.byCode(ada, "other@example.com", confirm))).toBe("different_user");
  await site.byCode(ada, undefined, confirm);
  expect(await site.ask(ada, "other@example.com", LINK)).toContain("step=code");
});

test.each([
  [{}, "email_in_use"],
  [{ AUTH_EMAIL_TRUST_EMAIL: "true" }, "email_in_use"],
  [{ AUTH_ACME_TRUST_EMAIL: "true" }, "email_in_use"],
  [{ AUTH_EMAIL_TRUST_EMAIL: "true", AUTH_ACME_TRUST_EMAIL: "true" }, null],
])("with %o, a code for a provider's user ends in %s", async (env, error) => {
  const site = await withAda({ env });
  await site.byCode(site.ada, undefined, LINK);
  expect(errorIn(await site.byCode(site.visitor(), ADA))).toBe(error);
  expect(await rowsOf(site, "users")).toHaveLength(1);
});

test.each([
  ["working", { AUTH_CORP_ID: "app", AUTH_CORP_SECRET: "secret" }],
  ["misconfigured", { AUTH_CORP_TIMEOUT_SECONDS: "soon" }],
])("an address at the domains of a %s provider gets no code", async (_, env) => {
  const before = await withAda();
  await before.byCode(before.ada, "eve@xn--bcher-kva.example", LINK);
  await before.ask(before.visitor(), "eve@xn--bcher-kva.example");
  const corp = oidc({ issuer: before.env.AUTH_ACME_ISSUER, domains: ["Bücher.example"] });
  const site = await withAda({ env: { ...before.env, ...env }, config: { providers: { corp } } });

  const address = "eve@xn--bcher-kva.example";
  expect(await site.ask(site.visitor(), address)).toMatch(/^\/api\/auth\/login\/corp\?login_hint/);
  expect(await site.ask(site.ada, address, { purpose: "confirm" })).toMatch(/corp\?.*confirm=1/);
  expect(errorIn(await site.ask(site.ada, address, LINK))).toBe("email_has_provider");
  expect(before.mailbox.mails.filter((mail) => !isSecurityEmail(mail))).toHaveLength(2);
  expect(errorIn(await site.click(site.visitor(), before.mail().link))).toBe("email_has_provider");
});

test("a provider can forbid an address that was linked earlier", async () => {
  const site = await withAda();
  await site.byCode(site.ada, undefined, LINK);
  const strict = await startApp({ env: { ...site.env, AUTH_ACME_ALLOW_EMAIL: "false" } });
  expect(errorIn(await site.byCode(strict.visitor()))).toBe("way_not_allowed");
  expect(await site.byCode(strict.visitor(), "other@example.com")).toBe("/dashboard");
});

test("allowedEmailDomains and disabling hold", async () => {
  const site = await startWithMethods({ config: { allowedEmailDomains: ["example.com"] } });
  const browser = site.visitor();
  expect(errorIn(await site.ask(browser, "eve@other.example"))).toBe("email_domain_not_allowed");
  await site.byCode(browser);
  await new Admin(site.app, "test").disableUser((await browser.me()).user.id);
  expect(errorIn(await site.byCode(browser))).toBe("account_disabled");
});

test("a released address no longer leads to its former holder", async () => {
  const site = await startWithMethods();
  const [former, newcomer, admin] = [site.visitor(), site.visitor(), new Admin(site.app, "test")];
  await site.byCode(former, ADA);
  expect(errorIn(await newcomer.signIn("acme"))).toBe("email_in_use");
  const formerId = (await former.me()).user.id;
  await admin.releaseAddress((await rowsOf(site, "foyer_conflicts"))[0].id);
  expect(await former.me()).toBeNull();
  await site.byCode(newcomer, ADA);
  expect((await newcomer.me()).user.id).not.toBe(formerId);
});

test("a former holder cannot link a released address again", async () => {
  const site = await startWithMethods();
  const [former, newcomer] = [site.visitor(), site.visitor()];
  await site.byCode(former, ADA);
  await site.byCode(former, "ada@home.example", LINK);
  await site.byCode(former, "ada@home.example");
  await newcomer.signIn("acme");
  await new Admin(site.app, "test").releaseAddress((await rowsOf(site, "foyer_conflicts"))[0].id);
  expect(errorIn(await site.byCode(former, ADA, LINK))).toBe("account_not_allowed");
  await site.byCode(newcomer, ADA);
  expect((await newcomer.me()).user).toMatchObject({ email: ADA, emailVerified: true });
  expect(await rowsOf(site, "users")).toHaveLength(2);
});

test.each([
  [{ AUTH_ACME_ALLOW_EMAIL: "false" }, "way_not_allowed"],
  [{ AUTH_ACME_DOMAINS: "example.com" }, "email_has_provider"],
])("with %o, an admin cannot attach an emailed code", async (env, code) => {
  const site = await withAda();
  await site.byCode(site.visitor(), ADA);
  const [{ id }] = await rowsOf(site, "foyer_conflicts");
  const strict = await startApp({ env: { ...site.env, ...env } });
  await expect(new Admin(strict.app, "test").attachIdentity(id)).rejects.toMatchObject({ code });
  await new Admin(site.app, "test").attachIdentity(id);
  expect(await site.byCode(site.visitor(), ADA)).toBe("/dashboard");
});

test("an invitation says whether it was mailed, and lets its address register", async () => {
  const site = await startWithMethods({ env: { AUTH_REGISTRATION: "false" } });
  const invite = async ({ app }, email) =>
    (await new Admin(app, "test").invite(email, { roles: ["editor"] })).mail;
  expect(await invite(site, "eve@example.com")).toBe("sent");
  expect(site.mail()).toMatchObject({ to: ["eve@example.com"], link: `${site.url}/login` });
  const browser = site.visitor();
  await site.byCode(browser);
  expect((await browser.me()).user.roles).toEqual(["editor"]);

  await site.mailbox.stop();
  expect(await invite(site, ADA)).toBe("failed");
  expect(await rowsOf(site, "foyer_invitations")).toHaveLength(1);
  expect(await invite(await startApp(), ADA)).toBe("off");
});

test("neither way has a provider's button or routes, and both sign out", async () => {
  const site = await startWithMethods();
  const browser = site.visitor();
  const { choices } = await site.as(browser, () => loginPage({}));
  expect(choices.map(({ id }) => id)).toEqual(["acme"]);
  for (const path of ["login/email", "callback/email", "login/passkey", "callback/passkey"])
    expect((await browser.request(`/api/auth/${path}`)).status).toBe(404);
  await site.byCode(browser);
  const { status } = await site.as(browser, () => settingsPage({ sessions: 1, activity: 1 }));
  expect(status.providers.filter(({ canLink }) => canLink)).toHaveLength(1);
  expect(locationOf(await browser.post("/api/auth/logout/email"))).toBe(`${site.url}/`);
  expect(await browser.me()).toBeNull();
});

test.each([
  ["email", { AUTH_EMAIL_SERVER: "smtp://127.0.0.1" }],
  ["passkey", { AUTH_PASSKEYS: "true" }],
])("a provider with the id %s works while that way is off", async (id, on) => {
  const env = (await startProvider()).env(id);
  expect(await (await startApp({ env })).visitor().signIn(id)).toBe("/dashboard");
  await expect(startApp({ env: { ...env, ...on } })).rejects.toThrow(`has the id "${id}"`);
});
