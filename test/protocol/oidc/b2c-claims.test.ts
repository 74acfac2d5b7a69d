import { expect, test } from "vitest";
import { expectSignIn, startOpenId } from "../../support/openid";

async function claimsOf(account, options = {}) {
  const site = await startOpenId(options);
  site.provider.account = { sub: "ada", ...account };
  await expectSignIn(site);
  return { ...site, claims: (await site.browser.me()).identities[0].claims };
}

test.each([[{}], [{ email_verified: true }]])(
  "an address in a list of emails is read as unverified, beside %j",
  async (more) => {
    const { claims } = await claimsOf({ emails: ["A@example.com", "b@example.com"], ...more });
    expect(claims).toEqual({ sub: "ada", email: "a@example.com", email_verified: false });
  },
);

test("the email claim wins over a list of emails", async () => {
  const own = { email: "ada@example.com", email_verified: true };
  expect((await claimsOf({ ...own, emails: ["b@example.com"] })).claims).toMatchObject(own);
});

test("for an address under another name, the log names the option that reads it", async () => {
  const { claims, logs } = await claimsOf({ "signInNames.emailAddress": "a@example.com" });
  expect(claims).toEqual({ sub: "ada" });
  expect(JSON.stringify(logs)).toContain("email=signInNames.emailAddress to AUTH_ACME_CLAIM_NAMES");
});

const OLD_FLOW = { sub: "Not supported currently. Use oid claim.", oid: "1f2e" };

test("a sentence that everyone gets as sub signs nobody in", async () => {
  const site = await startOpenId();
  site.provider.account = OLD_FLOW;
  await expectSignIn(site, "profile_invalid");
  expect(site.logs.at(-1).fix).toContain("AUTH_ACME_CLAIM_NAMES");
});

test("people sign in by oid once it is mapped to sub", async () => {
  expect((await claimsOf(OLD_FLOW, { claimNames: { sub: "oid" } })).claims.sub).toBe("1f2e");
});
