import { createTransport } from "nodemailer";
import { expect, test } from "vitest";
import { smtpFailure } from "../../lib/mail/failures";
import { SmtpError, smtpOptions } from "../../lib/mail/smtp";
import { warmUp } from "../../lib/runtime/chores";
import { throwawayCertificate } from "../support/certificate";
import { startWithMethods } from "../support/methods";
import { errorIn } from "../support/visitor";
import { diagnose, mailState, startWithLogin } from "./mail-servers";

const asIfRemote = (server) => ({ ...smtpOptions({ server, origin: "" }), host: "127.0.0.1" });

test("a wrong password is a misconfiguration, and stays out of the log", async () => {
  const { envWith } = await startWithLogin();
  const right = await startWithMethods({ env: envWith("p%40ss%2Fword") });
  expect(await right.ask(right.visitor())).toContain("step=code");
  const wrong = await startWithMethods({ env: envWith("mistyped") });
  expect(errorIn(await wrong.ask(wrong.visitor()))).toBe("mail_unavailable");
  expect(mailState(wrong)).toBe("misconfigured");
  const finding = await diagnose(wrong.env);
  expect(finding.fix).toContain("password");
  expect(JSON.stringify([wrong.logs, finding])).not.toContain("mistyped");
});

test("off loopback, a server with no TLS never gets the password", async () => {
  const { logins, envWith } = await startWithLogin();
  const url = new URL(
    envWith("p%40ss%2Fword").AUTH_EMAIL_SERVER.replace("127.0.0.1", "mail.example"),
  );
  const transport = createTransport({
    ...asIfRemote(url),
    auth: { user: "app", pass: "p@ss/word" },
  });
  await expect(transport.verify()).rejects.toMatchObject({ code: "ETLS" });
  expect(logins).toEqual([]);
});

test("off loopback, a server with no TLS gets no mail even where it needs no password", async () => {
  const { mailbox, env } = await startWithMethods();
  const url = new URL(env.AUTH_EMAIL_SERVER.replace("127.0.0.1", "mail.example"));
  const transport = createTransport(asIfRemote(url));
  const mail = { from: "a@x.test", to: "b@x.test", text: "A code" };
  await expect(transport.sendMail(mail)).rejects.toMatchObject({ code: "ETLS" });
  expect(mailbox.mails).toEqual([]);
});

test("neither the start nor the doctor begins a mail", async () => {
  const seen = [];
  const site = await startWithMethods({
    smtp: {
      onRcptTo: ({ address }, _session, done) => done(void seen.push(address)),
      onData: () => seen.push("DATA"),
    },
    env: { AUTH_EMAIL_FROM: "Shop <hello@shop.test>" },
  });
  await warmUp(site.app);
  expect((await diagnose(site.env)).level).toBe("ok");
  expect(seen).toEqual(["postmaster@shop.test", "postmaster@shop.test", "postmaster@example.com"]);
});

test("on localhost STARTTLS is used when offered, so a login that needs it works", async () => {
  const { logins, envWith } = await startWithLogin({
    disabledCommands: [],
    ...throwawayCertificate(),
  });
  const env = envWith("p@ss%2Fword");
  env.AUTH_EMAIL_SERVER = env.AUTH_EMAIL_SERVER.replace("127.0.0.1", "localhost");
  const site = await startWithMethods({ env });
  expect(await site.ask(site.visitor())).toContain("step=code");
  expect(logins).toEqual(["p@ss/word"]);
});

test("off loopback, a certificate that nobody trusts gets no mail", async () => {
  const { mailbox, env } = await startWithMethods({
    smtp: { disabledCommands: [], ...throwawayCertificate() },
  });
  const url = new URL(env.AUTH_EMAIL_SERVER.replace("127.0.0.1", "id.example.test"));
  const sending = createTransport(asIfRemote(url)).sendMail({ from: "a@x.test", to: "b@x.test" });
  await expect(sending).rejects.toThrow(/certificate/);
  expect(mailbox.mails).toEqual([]);
});

test("a server that offers no login still takes mail from a URL that has one", async () => {
  const { logins, envWith } = await startWithLogin({ disabledCommands: ["AUTH", "STARTTLS"] });
  const site = await startWithMethods({ env: envWith("unused") });
  expect(await site.ask(site.visitor())).toContain("step=code");
  expect(logins).toEqual([]);
});

test("the app greets with the host in AUTH_URL", async () => {
  const names = [];
  const onMailFrom = (_from, session, done) => done(void names.push(session.hostNameAppearsAs));
  const site = await startWithMethods({
    smtp: { onMailFrom },
    env: { AUTH_URL: "https://shop.example.test:8443" },
  });
  await site.ask(site.visitor());
  await diagnose(site.env);
  expect(new Set(names)).toEqual(new Set(["shop.example.test"]));
});

test.each([
  ["email-smtp.eu-west-1.amazonaws.com", "no AWS access key"],
  ["smtp.sendgrid.net", '"apikey"'],
  ["smtp.eu.mailgun.org", "region"],
  ["smtp.postmarkapp.com", "both user and password"],
  ["smtp.resend.com", '"resend"'],
  ["smtp-relay.brevo.com", "SMTP key"],
  ["smtp.gmail.com", "app password"],
  ["smtp.office365.com", "SMTP AUTH"],
])("a login that %s refuses comes with what it takes", (host, advice) => {
  const error = new SmtpError("login", false, { code: "EAUTH", response: "535 No" });
  expect(smtpFailure(error, new URL(`smtp://${host}`)).detail).toContain(advice);
});
