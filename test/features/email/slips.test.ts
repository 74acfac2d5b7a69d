import { describe, expect, test } from "vitest";
import { Admin } from "../../../lib/admin/admin";
import { loginPage } from "../../../lib/auth/pages";
import { codeIn, linkSecretIn } from "../../../lib/http/typed-codes";
import { emailKey } from "../../../lib/mail/email-key";
import { unlink } from "../../../lib/my-account/manage-account";
import { Store } from "../../../lib/store";
import { migrations } from "../../../lib/store/migrations";
import { actorFor, rowsOf } from "../../support/accounts";
import { startWithMethods } from "../../support/methods";
import { person } from "../../support/scripted-provider";
import { dialects, startApp, testDatabase } from "../../support/test-app";
import { errorIn, locationOf } from "../../support/visitor";

const LINK = { purpose: "link" };

test.each([
  "0123-4567",
  "０１２３４５６７",
  "٠١٢٣٤٥٦٧",
  "۰۱۲۳۴۵۶۷",
  "०१२३४५६७",
  "๐๑๒๓๔๕๖๗",
  "Code: 0123 4567.",
  "\u200f01234567\u200f",
])("%s is read as the code", (typed) => expect(codeIn(typed)).toBe("01234567"));

test.each(["", "0123456", "012345678", "01234567 or 76543210"])("%j is no code", (typed) =>
  expect(codeIn(typed)).toBeUndefined(),
);

test("a link is read however it was wrapped, encoded or added to", () => {
  const secret = "0123456789abcdef0123456789abcdef01234567";
  const link = `https://app.example/api/auth/email/link#${secret}`;
  for (const mangled of [
    `<${link}>.`,
    `(${link})`,
    `${link}?utm_source=mail`,
    `${link}&utm_source=mail#top`,
    link.replace("#", "?utm_source=mail#"),
    link.replace("#", "%2523"),
    link.replace("89ab", "89\r\n> ab"),
    link.toUpperCase(),
    `https://gateway.example/?url=${encodeURIComponent(link)}&data=05%7C02`,
  ])
    expect(linkSecretIn(mangled), mangled).toBe(secret);
  expect(linkSecretIn(link.slice(0, -1))).toBeUndefined();
});

test("a link whose # was encoded leads to the link, and a broken one to the code", async () => {
  const site = await startWithMethods();
  const browser = site.visitor();
  await site.ask(browser);
  const { link } = site.mail();
  for (const hash of ["%23", "%2523", "/%23"])
    expect(await browser.next(link.replace("#", hash))).toBe(link);
  expect((await browser.request("/api/auth/email/other")).status).toBe(404);
  expect(await site.click(browser, link.slice(0, -9))).toMatch(/step=code.*error=link_invalid/);
});

test("a link's page names an icon that its policy admits, so no browser asks for /favicon.ico", async () => {
  const site = await startWithMethods();
  const page = await site.visitor().request("/api/auth/email/link");
  const [, scheme] = /<link rel="icon" href="(\w+:)/.exec(await page.text());
  expect(/img-src ([^;]*)/.exec(page.headers.get("content-security-policy"))[1]).toContain(scheme);
});

test("the link works in the code's field, and the code in the link's", async () => {
  const site = await startWithMethods();
  const browser = site.visitor();
  await site.ask(browser, "ｅｖｅ＠example。com\u200b");
  const { link, code } = site.mail();
  expect(await (await browser.post("/api/auth/email/code", { code: link })).text()).toContain(
    "eve@example.com",
  );
  expect(await site.submit(browser, "email/link", { link: code })).toBe("/dashboard");
});

test("an earlier mail's code works, and a guess still has one code to hit", async () => {
  const site = await startWithMethods();
  const browser = site.visitor();
  await site.ask(browser);
  const first = site.mail();
  await site.ask(browser);
  expect(site.mail().link).not.toBe(first.link);
  expect(site.mail().code).toBe(first.code);
  expect(await site.type(browser, first.code)).toBe("/dashboard");

  await site.ask(browser);
  expect(site.mail().code).not.toBe(first.code);
});

test("each of two tabs takes the code for its own address", async () => {
  const site = await startWithMethods();
  const browser = site.visitor();
  await site.ask(browser, "eve@example.com");
  const { code } = site.mail();
  site.clock.advance(1);
  await site.ask(browser, "eve@home.example");
  expect(await site.submit(browser, "email/code", { code, email: "eve@example.com" })).toBe(
    "/dashboard",
  );
  expect((await browser.me()).user.email).toBe("eve@example.com");
});

test("what is no code, or the same wrong one again, costs no try", async () => {
  const site = await startWithMethods();
  const browser = site.visitor();
  await site.ask(browser);
  for (const typed of ["", "123", "abc", ...Array(6).fill("00000000")])
    expect(errorIn(await site.type(browser, typed))).toBe("code_wrong");
  expect(await rowsOf(site, "foyer_email_codes")).toMatchObject([{ wrong_tries: 1 }]);
});

test.each(["email/send", "login"])(
  "%s at another of the app's hosts moves to AUTH_URL",
  async (route) => {
    const site = await startWithMethods();
    const post = (fetchSite) =>
      site
        .visitor()
        .post(
          `/api/auth/${route}`,
          { email: "eve@example.com", returnTo: "/settings" },
          { origin: "http://www.localhost:4100", "sec-fetch-site": fetchSite },
        );
    expect(locationOf(await post("same-origin"))).toBe(
      `${site.url}/login?returnTo=%2Fsettings&login_hint=eve%40example.com`,
    );
    expect((await post("same-site")).status).toBe(403);
    expect(site.mailbox.mails).toEqual([]);
  },
);

test("an admin by claim is asked to confirm only by what keeps the role", async () => {
  const roles = ({ provider }) => (provider === "acme" ? ["admin"] : []);
  const site = await startWithMethods({ config: { roles } });
  const ada = site.visitor();
  await ada.signIn("acme");
  await site.byCode(ada, "ada@home.example", LINK);
  const offered = async (returnTo) => {
    const query = { error: "reauthentication_required", returnTo };
    const { choices, ways } = await site.as(ada, () => loginPage(query));
    return [...choices.map(({ id }) => id), ...ways.addresses];
  };
  expect(await offered("/admin/users/1#roles")).toEqual(["acme"]);
  expect(await offered("/settings")).toEqual(["acme", "ada@home.example"]);
  await new Admin(site.app, "a job").grantRole((await ada.me()).user.id, "admin");
  expect(await offered("/admin")).toEqual(["acme", "ada@home.example"]);
});

test("the last identity inside allowedEmailDomains cannot be unlinked", async () => {
  const site = await startWithMethods();
  const ada = site.visitor();
  await ada.signIn("acme");
  site.provider.account = person("home", { email: "ada@home.example" });
  await ada.link("acme");
  const strict = await startApp({
    env: site.env,
    config: { allowedEmailDomains: ["example.com"] },
  });
  const actor = await actorFor(strict, ada);
  await expect(unlink(actor, actor.identities[0].id)).rejects.toMatchObject({
    code: "last_identity",
  });
  await unlink(actor, actor.identities[1].id);
});

test("a disabled leaver's address is released from their page, and its new holder registers", async () => {
  const site = await startWithMethods();
  const [browser, job] = [site.visitor(), new Admin(site.app, "a job")];
  await site.byCode(browser);
  const { id } = (await browser.me()).user;
  await job.disableUser(id);
  expect(errorIn(await site.byCode(browser))).toBe("account_disabled");
  await job.releaseAddressOf(id, "Eve@example.com");
  await expect(job.releaseAddressOf(id, "eve@example.com")).rejects.toMatchObject({
    code: "nothing_pending",
  });
  await site.byCode(browser);
  expect((await browser.me()).user.id).not.toBe(id);
});

test("a look-alike that IDNA would fold keeps its own spelling", () => {
  expect(emailKey("zoe@bücher.example")).toBe("zoe@xn--bcher-kva.example");
  for (const email of ["a@cor\u115fp.example", "a@0x7f.1", "zoë@example.com"])
    expect(emailKey(email)).toBe(email);
});

describe.each(dialects)("on %s", (dialect) => {
  test("an international address is one address to a provider, a code and an admin", async () => {
    const site = await startWithMethods({ dialect });
    const [zoe, job] = [site.visitor(), new Admin(site.app, "a job")];
    await job.invite("zoe@bücher.example", { roles: ["editor"] });
    site.provider.account = person("zoe", { email: "zoe@bücher.example" });
    await zoe.signIn("acme");
    const { user } = await zoe.me();
    expect(user).toMatchObject({ email: "zoe@bücher.example", roles: ["editor"] });

    await job.disableUser((await job.findUser("zoe@xn--bcher-kva.example")).id);
    expect(errorIn(await site.byCode(site.visitor(), "zoe@bücher.example"))).toBe(
      "account_disabled",
    );
    await job.releaseAddressOf(user.id, "zoe@bücher.example");
    expect(await site.byCode(site.visitor(), "zoe@bücher.example")).toBe("/dashboard");
  });

  test("the migration respells stored addresses, and finds each invitation's sender", async () => {
    const DATABASE_URL = await testDatabase(dialect);
    const old = new Store(DATABASE_URL, Object.fromEntries(Object.entries(migrations).slice(0, 3)));
    const ZOE = "zoë.z@bücher.example";
    await old.transaction([], async (db) => {
      const insert = (table, ...rows) => db.insertInto(table).values(rows).execute();
      for (const [id, foyer_disabled_at] of [
        ["zoe", null],
        ["off", 1],
        ["demoted", null],
      ]) {
        await insert("users", {
          id,
          profile_identity_id: id,
          email_verified: 1,
          created_at: 0,
          foyer_disabled_at,
        });
        const blank = {
          claims: "{}",
          additional_claims: "{}",
          roles: "[]",
          created_at: 0,
          last_used_at: 0,
        };
        await insert("identities", {
          ...blank,
          id,
          user_id: id,
          issuer: "i",
          subject: id,
          provider: "p",
          verified_email: id === "zoe" ? ZOE : null,
        });
      }
      const release = { user_id: "off", issuer: "i", subject: "off" };
      await insert(
        "foyer_releases",
        { ...release, email: ZOE },
        { ...release, email: emailKey(ZOE) },
      );
      const entry = { actor: "", subject: "", detail: "", created_at: 1 };
      for (const actor_id of ["zoe", "off", "demoted", "gone", null]) {
        const email = `${actor_id}@example.com`;
        await insert("foyer_invitations", { email, roles: "[]", created_at: 1, expires_at: 9e14 });
        await insert("foyer_admin_log", {
          ...entry,
          id: email,
          action: "invite",
          actor_id,
          subject: email,
        });
      }
      await insert(
        "foyer_admin_log",
        { ...entry, id: "1", action: "delete", user_id: "gone" },
        { ...entry, id: "2", action: "revoke", user_id: "demoted", detail: "admin" },
      );
    });
    await old.close();

    const site = await startApp({ env: { DATABASE_URL } });
    const job = new Admin(site.app, "a job");
    expect((await job.findUser(ZOE)).id).toBe("zoe");
    expect(await rowsOf(site, "foyer_releases")).toMatchObject([{ email: emailKey(ZOE) }]);
    const invited = async () => (await job.listInvitations()).map(({ email }) => email);
    expect(await invited()).toEqual(["null@example.com", "zoe@example.com"]);
    await job.disableUser("zoe");
    expect(await invited()).toEqual(["null@example.com"]);
  });
});
