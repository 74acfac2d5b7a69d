import { expect, test } from "vitest";
import { getAccessToken } from "../../lib/auth";
import { secondFactorPage, settingsActions } from "../../lib/auth/pages";
import { stepOf } from "../../lib/second-factor/totp";
import { rowsOf } from "../support/accounts";
import { GATE, startWithCredentials, withAda } from "../support/credentials";
import { errorIn } from "../support/visitor";

const EMAIL = "ada@example.com";
const WRONG = `${GATE}?error=second_factor_wrong`;

test.each([
  [59, "287082"],
  [1111111109, "081804"],
  [1234567890, "005924"],
  [20000000000, "353130"],
])("RFC 6238's code for the time %i is accepted", async (seconds, code) => {
  const key = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ";
  expect(await stepOf(key, code, seconds * 1000)).toBe(Math.floor(seconds / 30));
});

test("one step of drift is allowed, no earlier code after a later one, and any script's digits", async () => {
  const site = await withAda();
  site.clock.advance(135 - ((site.clock.now() / 1000) % 30));
  for (const steps of [-2, 2])
    expect(await site.answer(await site.waiting(), site.code(steps))).toBe(WRONG);
  expect(await site.answer(await site.waiting(), site.code(-1).replace(/.../, "$& "))).toBe(
    "/dashboard",
  );
  const arabic = site.code(1).replace(/\d/g, (digit) => "٠١٢٣٤٥٦٧٨٩"[digit]);
  expect(await site.answer(await site.waiting(), arabic)).toBe("/dashboard");
  expect(await site.answer(await site.waiting(), site.code())).toBe(WRONG);
});

test("until it is passed there is no link, no token and no invitation taken", async () => {
  const trusting = { acme: { trustEmail: "true" }, env: { AUTH_EMAIL_TRUST_EMAIL: "true" } };
  const site = await startWithCredentials(trusting);
  const { key } = await site.enrol(await site.register(EMAIL));
  const invitation = { email: EMAIL, roles: '["editor"]', created_at: 0, expires_at: 9e12 };
  await (await site.db()).insertInto("foyer_invitations").values(invitation).execute();
  const account = () =>
    Promise.all(
      ["users", "identities", "provider_tokens", "foyer_invitations"].map((table) =>
        rowsOf(site, table),
      ),
    );

  const [before, browser] = [await account(), site.visitor()];
  expect(await browser.signIn("acme")).toBe(GATE);
  expect(await account()).toEqual(before);
  const held = JSON.stringify(await rowsOf(site, "foyer_pending_sign_ins"));
  for (const token of site.provider.issued) expect(held).not.toContain(token);

  await site.answer(browser, site.codeOf(key));
  expect(await browser.me()).toMatchObject({
    user: { roles: ["editor"] },
    identities: { length: 2 },
  });
  expect(await site.as(browser, () => getAccessToken("acme"))).toMatchObject({ ok: true });
});

test("confirming a recent sign-in passes the gate too, and an emailed code does not answer it", async () => {
  const site = await withAda();
  site.clock.advance(1000);
  expect(await site.ada.signIn("acme", { confirm: "1" })).toBe(GATE);
  const remove = () => site.act(site.ada, settingsActions.removeAuthenticator);
  expect(errorIn(await remove())).toBe("reauthentication_required");
  await site.ask(site.ada, EMAIL, { purpose: "confirm" });
  expect(await site.answer(site.ada, site.mail().code)).toBe(WRONG);
  expect(await site.type(site.ada)).toBe(GATE);
  await site.answer(site.ada, site.code());
  expect(await remove()).toContain("done=authenticator_removed");
});

test("a passkey passes the gate, and answers it for its own user alone", async () => {
  const site = await withAda({
    config: { roles: ({ provider }) => (provider === "acme" ? ["staff"] : []) },
  });
  const [own, others] = [
    await site.addPasskey(site.ada),
    await site.addPasskey(await site.register()),
  ];
  expect(await site.usePasskey(site.visitor(), own)).toBe("/dashboard");

  const asked = site.clock.now();
  const browser = await site.waiting({ returnTo: "/reports" });
  const { fields, hasPasskey } = await site.open(browser, secondFactorPage);
  expect(hasPasskey).toBe(true);
  expect(await site.usePasskey(site.visitor(), own, fields)).toBe("attempt_expired");
  expect(await site.usePasskey(browser, others, fields)).toBe(`${GATE}?error=passkey_invalid`);
  expect(await browser.me()).toBeNull();
  expect(await site.usePasskey(browser, own, fields)).toBe("/reports");
  expect((await browser.me()).user.roles).toEqual(["staff"]);
  const passkeys = (await rowsOf(site, "identities")).filter((row) => row.provider === "passkey");
  expect(passkeys.find((row) => row.user_id === site.userId).last_used_at).toBeGreaterThan(asked);
});

test("a provider's own second factor counts only once that account is linked", async () => {
  const site = await startWithCredentials({
    acme: { trustEmail: "true", secondFactorAmr: "mfa" },
    env: { AUTH_EMAIL_TRUST_EMAIL: "true" },
  });
  const { key } = await site.enrol(await site.register(EMAIL));
  site.provider.idTokenClaims = { amr: ["mfa"] };
  const browser = site.visitor();
  expect(await browser.signIn("acme")).toBe(GATE);
  await site.answer(browser, site.codeOf(key));
  expect(await site.visitor().signIn("acme")).toBe("/dashboard");
});
