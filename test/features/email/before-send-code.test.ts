import { expect, test } from "vitest";
import { changeEmailPage } from "../../../lib/auth/pages";
import { rowsOf } from "../../support/accounts";
import { startWithCredentials } from "../../support/credentials";
import { errorIn } from "../../support/visitor";

const queryOf = (path: string) => Object.fromEntries(new URL(path, "http://x").searchParams);

test.each([
  ["a sign-in", "email/send", {}],
  ["a new email", "email/send", { resend: "1" }],
  ["a forgotten password", "email/send", { reset: "1" }],
  ["an empty password", "password", { password: "" }],
  ["a link", "email/send", { purpose: "link" }],
  ["a change", "email/send", { purpose: "change" }],
  ["a confirmation", "email/send", { purpose: "confirm" }],
])("the hook is asked for %s, and its refusal uses up nothing", async (_, route, fields) => {
  const asked = [];
  const beforeSendCode = (proposal) => asked.push(proposal) > 1;
  const site = await startWithCredentials({ config: { hooks: { beforeSendCode } } });
  const browser = "purpose" in fields ? await site.signInAs() : site.visitor();
  const send = () => site.submit(browser, route, { email: " Eve@Bücher.example", ...fields });

  expect(errorIn(await send())).toBe("email_refused");
  expect(asked).toEqual([{ email: "eve@xn--bcher-kva.example" }]);
  expect(site.mailbox.mails).toEqual([]);
  for (const table of ["foyer_email_codes", "foyer_rate_limits"])
    expect(await rowsOf(site, table)).toEqual([]);
  expect(await send()).toContain("step=code");
});

test.each([
  ["throws", () => Promise.reject(new Error("The list is gone"))],
  ["returns nothing", () => {}],
])(
  "a hook that %s refuses, and the form keeps its address and its goal",
  async (_, beforeSendCode) => {
    const site = await startWithCredentials({ config: { hooks: { beforeSendCode } } });
    const end = await site.ask(site.visitor(), "eve@example.com", {
      reset: "1",
      returnTo: "/settings",
    });
    expect(queryOf(end)).toEqual({
      error: "email_refused",
      login_hint: "eve@example.com",
      returnTo: "/settings",
    });
  },
);

test("the page that changes an address is given the exact code and a released one", async () => {
  const site = await startWithCredentials();
  const page = await site.as(await site.signInAs(), () =>
    changeEmailPage({ error: "email_refused" }),
  );
  expect(page).toMatchObject({ error: "account_not_allowed", exactError: "email_refused" });
});

test("the trail is told whom a refusal concerns", async () => {
  const entries = [];
  const hooks = {
    beforeSendCode: ({ email }) => email !== "bob@example.com",
    onEvent: (entry) => void entries.push(entry),
  };
  const site = await startWithCredentials({ config: { hooks } });
  const eve = await site.register();
  await site.setPassword(eve);
  const userId = (await eve.me()).user.id;
  const browser = site.visitor();
  await site.ask(browser, "bob@example.com");
  await site.byPassword(browser, "not the password");
  await site.ask(browser);
  await site.type(browser, "00000000");
  await expect
    .poll(() => entries.filter(({ name }) => name === "refused"))
    .toMatchObject([
      { attempt: "sign_in", code: "email_refused", email: "bob@example.com" },
      { code: "password_wrong", provider: "password", email: "eve@example.com", userId },
      { code: "code_wrong", provider: "email", email: "eve@example.com" },
    ]);
});
