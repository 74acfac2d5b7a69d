import { expect, test } from "vitest";
import { methodOfKind } from "../../lib/methods/methods";
import { unknownVariables } from "../../lib/runtime/provider-variables";
import { checkMethods } from "../../scripts/doctor/methods";
import { mailHealth } from "../support/mail-health";
import { startWithMethods } from "../support/methods";
import { startApp } from "../support/test-app";
import { errorIn } from "../support/visitor";
import { diagnose, mailState } from "./mail-servers";

test.each([
  [{ AUTH_EMAIL_FROM: undefined }, "AUTH_EMAIL_FROM is missing"],
  [{ AUTH_EMAIL_TIMEOUT_SECONDS: "0" }, "AUTH_EMAIL_TIMEOUT_SECONDS must be more than 0"],
  ...[
    ["https://127.0.0.1", "must be a URL. Write smtp://"],
    ["127.0.0.1:587", "must be a URL. Write smtp://"],
    ["ssl://a:b@127.0.0.1:465", "must be a URL. Write smtp://"],
    ["smtp://a:b@127.0.0.1?ignoreTLS=true", "must be a URL with no path or query"],
    ["smtp://a:100%@127.0.0.1", "must be percent-encoded"],
    ["smtp://a:50%ff@127.0.0.1", "must be percent-encoded"],
    ["smtp://AKIA:Bx/9+k@127.0.0.1", "must be percent-encoded"],
    ["smtp://a:12#b@127.0.0.1", "must be percent-encoded"],
    ["smtp://a:b@127.0.0.1:25,587", "must be a URL with one host"],
    ["smtp://apikey:SG.key", "must be a URL with one host"],
  ].map(([url, problem]) => [{ AUTH_EMAIL_SERVER: url }, `AUTH_EMAIL_SERVER ${problem}`]),
])("%o disables email alone, and says why", async (mistake, problem) => {
  const env = { AUTH_EMAIL_SERVER: "smtp://127.0.0.1", AUTH_EMAIL_FROM: "a@x.test", ...mistake };
  const { app } = await startApp({ env });
  expect(methodOfKind(app, "email").problems).toEqual([expect.stringContaining(problem)]);
  expect(unknownVariables(env)).toEqual([]);
});

test("a send function alone turns email on, with the owner's wording", async () => {
  const mails = [];
  const email = {
    async send(mail) {
      if (mails.push(mail) > 1) throw new Error(`Could not send ${mail.text}`);
    },
    wording: ({ code }) => ({ subject: "Hello", text: code, html: "" }),
  };
  const site = await startWithMethods({ env: { AUTH_EMAIL_SERVER: undefined }, config: { email } });
  const browser = site.visitor();
  await site.ask(browser);
  expect(mails[0]).toMatchObject({ to: "eve@example.com", subject: "Hello" });
  expect(await site.type(browser, mails[0].text)).toBe("/dashboard");
  expect(errorIn(await site.ask(browser))).toBe("mail_unavailable");
  expect(JSON.stringify(site.logs)).not.toContain(mails[1].text);
  expect(mailState(site)).toBe("degraded");
});

test.each(['"Shop <a@x.test>', "Shop (a@x.test)", "“a@x.test”"])(
  "the sender %s is named as the fault, even offline",
  async (AUTH_EMAIL_FROM) => {
    const site = await startWithMethods({ env: { AUTH_EMAIL_FROM } });
    expect(errorIn(await site.ask(site.visitor()))).toBe("mail_unavailable");
    expect(await mailHealth(site)).toBe("misconfigured");
    expect((await checkMethods(site.env, {}, true))[0].findings).toMatchObject([
      { level: "problem", fix: expect.stringContaining("AUTH_EMAIL_FROM") },
    ]);
  },
);

test("the doctor warns of a sender with no server", async () => {
  expect(await diagnose({ AUTH_EMAIL_FROM: "a@x.test" })).toMatchObject({
    level: "warning",
    fix: expect.stringContaining("AUTH_EMAIL_SERVER"),
  });
});
