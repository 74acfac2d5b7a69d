import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { warmUp } from "../../lib/runtime/chores";
import { checkMethods } from "../../scripts/doctor/methods";
import { askDoctor, SETTINGS } from "../support/doctor";
import { newestMail } from "../support/mail";
import { mailHealth } from "../support/mail-health";
import { startWithMethods } from "../support/methods";
import { LOGIN, NO_POSTFIX, startPostfix } from "../support/postfix";
import { errorIn } from "../support/visitor";

// CI installs Postfix, so there its absence is a failure.
const isSkipped = NO_POSTFIX && (!process.env.CI || process.getuid?.() !== 0);

describe.skipIf(isSkipped)(`Postfix${NO_POSTFIX ? ` (${NO_POSTFIX})` : ""}`, () => {
  let postfix: Awaited<ReturnType<typeof startPostfix>>;
  beforeAll(async () => {
    postfix = await startPostfix();
  });
  afterAll(() => postfix?.stop());

  const login = `${LOGIN.user}:${encodeURIComponent(LOGIN.password)}@`;
  const envFor = ({ scheme = "smtp", user = login, port = "submission", ...others } = {}) => ({
    AUTH_EMAIL_SERVER: `${scheme}://${user}localhost:${postfix.ports[port]}`,
    AUTH_EMAIL_FROM: "Shop <hello@shop.test>",
    ...others,
  });
  const diagnose = async (env, config = {}) =>
    (await checkMethods(env, config, false))[0].findings[0];

  test("a code sent through STARTTLS and a login on localhost signs its reader in, and is the only mail", async () => {
    const env = envFor({
      AUTH_URL: SETTINGS.AUTH_URL,
      AUTH_EMAIL_FROM: '"Shop <hello@shop.test>"',
    });
    const site = await startWithMethods({ env });
    await warmUp(site.app);
    const { code, said } = await askDoctor([], { env: { ...SETTINGS, ...env } });
    expect([code, said("Email", "ok").length]).toEqual([0, 1]);

    const browser = site.visitor();
    expect(await site.ask(browser, "eve@shop.test")).toContain("step=code");
    await expect.poll(postfix.mails, { timeout: 30_000 }).toHaveLength(1);
    const mail = newestMail({ mails: postfix.mails() });
    expect(mail.raw).toMatch(/^Received: from app\.example\.test .*with ESMTPSA/ms);
    expect(mail.raw).toContain("From: Shop <hello@shop.test>");
    expect(await site.type(browser, mail.code)).toBe("/dashboard");
    expect(await mailHealth(site)).toBe("operational");
    expect(postfix.log().match(/message-id=/g)).toHaveLength(1);
  });

  test.each([
    ["no credentials", { user: "" }, /554 5\.7\.1.*Put a user and a password in AUTH_EMAIL_SERVER/],
    ["a wrong password", { user: "app:hush@" }, /535.*the password in AUTH_EMAIL_SERVER/],
    ["a user with no password", { user: "hush@" }, /AUTH_EMAIL_SERVER has a user but no password/],
    ["another's sender", { AUTH_EMAIL_FROM: "boss@shop.test" }, /553.*Set AUTH_EMAIL_FROM/],
    ["smtps:// at the STARTTLS port", { scheme: "smtps" }, /Use smtp:\/\/ in AUTH_EMAIL_SERVER/],
  ])(
    "with %s, the page, health, the log and the doctor blame the settings",
    async (_, slip, advice) => {
      const site = await startWithMethods({ env: envFor(slip) });
      expect(errorIn(await site.ask(site.visitor(), "eve@shop.test"))).toBe("mail_unavailable");
      expect(await mailHealth(site)).toBe("misconfigured");
      expect(site.logs.at(-1).cause).toMatch(advice);
      const { level, message, fix } = await diagnose(site.env);
      expect([level, `${message} ${fix}`]).toEqual(["problem", expect.stringMatching(advice)]);
      expect(JSON.stringify([site.logs, message, fix])).not.toContain("hush");
    },
  );

  test.each(["nobody@shop.test", "banned@shop.test"])(
    "the refusal of %s is no fault of the server",
    async (to) => {
      const site = await startWithMethods({ env: envFor() });
      expect(errorIn(await site.ask(site.visitor(), to))).toBe("mail_refused");
      expect(await mailHealth(site)).toBe("operational");
    },
  );

  test("a port that relays nothing fails the doctor, unless only its own domain may sign in", async () => {
    const site = await startWithMethods({ env: envFor({ port: "inbound" }) });
    expect(await diagnose(site.env)).toMatchObject({
      level: "problem",
      fix: expect.stringContaining("submission port"),
    });
    expect((await diagnose(site.env, { allowedEmailDomains: ["shop.test"] })).level).toBe("ok");
    expect(errorIn(await site.ask(site.visitor(), "eve@far.test"))).toBe("mail_unavailable");
    expect(await mailHealth(site)).toBe("degraded");
  });

  test("the TLS port needs smtps://, and a certificate that Node trusts", async () => {
    const plain = envFor({ port: "submissions", AUTH_EMAIL_TIMEOUT_SECONDS: "1" });
    expect((await diagnose(plain)).fix).toContain("needs smtps://");
    const env = envFor({ port: "submissions", scheme: "smtps" });
    env.AUTH_EMAIL_SERVER = env.AUTH_EMAIL_SERVER.replace("localhost", "127.0.0.1");
    expect((await diagnose(env)).fix).toContain("NODE_EXTRA_CA_CERTS");
    const { code } = await askDoctor([], {
      env: { ...SETTINGS, ...env, NODE_EXTRA_CA_CERTS: "ca.pem" },
      files: { "ca.pem": postfix.cert },
    });
    expect(code).toBe(0);
  });
});
