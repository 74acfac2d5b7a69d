import { createServer } from "node:net";
import { createTransport } from "nodemailer";
import { expect, onTestFinished, test } from "vitest";
import { smtpFailure } from "../../lib/mail/failures";
import { SmtpError, smtpOptions } from "../../lib/mail/smtp";
import { unknownVariables } from "../../lib/runtime/provider-variables";
import { warmUp } from "../../lib/runtime/start";
import { startMailbox } from "../../scripts/demo/mailbox";
import { checkMethods } from "../../scripts/doctor/methods";
import { listen } from "../../scripts/loopback";
import { rowsOf } from "../support/accounts";
import { throwawayCertificate } from "../support/certificate";
import { mailHealth } from "../support/mail-health";
import { startWithMethods } from "../support/methods";
import { startApp } from "../support/test-app";
import { errorIn } from "../support/visitor";

const mailState = ({ app }) => app.email.state();
const diagnose = async (env) => (await checkMethods(env, {}, false))[0].findings[0];
const asIfRemote = (server) => ({ ...smtpOptions({ server, origin: "" }), host: "127.0.0.1" });

/** A hook of smtp-server's that gives this reply, to those whom `applies` picks. */
const refuse =
  (reply: string, applies = (_first) => true) =>
  (...args) => {
    const error = Object.assign(new Error(reply.slice(4)), {
      responseCode: Number(reply.slice(0, 3)),
    });
    const answer = () => args.at(-1)(applies(args[0]) ? error : undefined);
    // The mail itself has to be read first.
    if (args[0].resume) args[0].resume().on("end", answer);
    else answer();
  };

async function startWithLogin(options = {}) {
  const logins = [];
  const mailbox = await startMailbox({
    authOptional: false,
    ...options,
    onAuth({ password }, _session, done) {
      logins.push(password);
      done(password === "p@ss/word" ? null : new Error(`Not ${password}`), { user: "app" });
    },
  });
  onTestFinished(mailbox.stop);
  const envWith = (password) => ({
    ...mailbox.env,
    AUTH_EMAIL_SERVER: mailbox.env.AUTH_EMAIL_SERVER.replace("//", `//app:${password}@`),
  });
  return { logins, envWith };
}

test("a mail server that is down is an outage, and uses up nobody's sends", async () => {
  const site = await startWithMethods();
  expect((await diagnose(site.env)).level).toBe("ok");
  await site.mailbox.stop();
  expect(errorIn(await site.ask(site.visitor()))).toBe("mail_unavailable");
  expect(mailState(site)).toBe("unavailable");
  expect(await rowsOf(site, "foyer_email_codes")).toEqual([]);
  expect((await diagnose(site.env)).level).toBe("problem");
  expect(await site.visitor().signIn("acme")).toBe("/dashboard");
});

test("a server or a send function that never answers meets the deadline", async () => {
  const env = { AUTH_EMAIL_TIMEOUT_SECONDS: "1" };
  const send = () => new Promise(() => {});
  for (const silent of [{ smtp: { onMailFrom() {} } }, { config: { email: { send } } }]) {
    const site = await startWithMethods({ env, ...silent });
    expect(errorIn(await site.ask(site.visitor()))).toBe("mail_unavailable");
    expect(site.app.email.watch.status().lastFailure.kind).toBe("timeout");
  }
});

test("a refused recipient is no outage", async () => {
  const onRcptTo = (_address, _session, done) => done(new Error("No such mailbox"));
  const site = await startWithMethods({ smtp: { onRcptTo } });
  expect(errorIn(await site.ask(site.visitor()))).toBe("mail_refused");
  expect(mailState(site)).toBe("operational");
});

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
  expect(app.email.problems).toEqual([expect.stringContaining(problem)]);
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

test("451 at RCPT TO is an outage, and uses up no sends", async () => {
  let isDown = true;
  const onRcptTo = refuse("451 4.3.0 <eve@example.com>: Temporary lookup failure", () => isDown);
  const site = await startWithMethods({ smtp: { onRcptTo } });
  const browser = site.visitor();
  for (let tries = 0; tries < 6; tries++)
    expect(errorIn(await site.ask(browser))).toBe("mail_unavailable");
  expect(await mailHealth(site)).toBe("unavailable");
  expect((await diagnose(site.env)).level).toBe("problem");
  isDown = false;
  expect(await site.byCode(browser)).toBe("/dashboard");
  expect(await mailHealth(site)).toBe("operational");
});

test.each([
  ["onConnect", "554 5.7.1 No service for you", "misconfigured", "AUTH_EMAIL_SERVER"],
  ["onConnect", "421 Too many connections", "unavailable", "for now"],
  ["onAuth", "454 4.7.0 Temporary authentication failure", "unavailable", "for now"],
  ["onAuth", "534 5.7.9 Application-specific password required", "misconfigured", "password"],
  ["onMailFrom", "451 4.3.0 Try again", "unavailable", "for now"],
  ["onMailFrom", "421 4.4.2 Closing", "unavailable", "for now"],
  ["onMailFrom", "550 Not yours", "misconfigured", "AUTH_EMAIL_FROM"],
  ["onRcptTo", "550 Sender verify failed", "misconfigured", "AUTH_EMAIL_FROM"],
  [
    "onRcptTo",
    "550 5.1.0 Sender address rejected: User unknown",
    "misconfigured",
    "AUTH_EMAIL_FROM",
  ],
  ["onRcptTo", "504 5.5.2 Helo command rejected: Host not found", "misconfigured", "AUTH_URL"],
  ["onRcptTo", "454 4.7.1 Relay access denied", "misconfigured", "AUTH_EMAIL_SERVER"],
  ["onRcptTo", "554 5.7.1 Recipient address rejected: Access denied", "misconfigured", "Allow"],
])(
  "%s with %s for everyone is %s, at start and in the doctor too",
  async (hook, reply, state, advice) => {
    const onAuth = (_login, _session, done) => done(null, { user: "app" });
    const mailbox = await startMailbox({ onAuth, [hook]: refuse(reply) });
    onTestFinished(mailbox.stop);
    const env = {
      ...mailbox.env,
      AUTH_EMAIL_SERVER: mailbox.env.AUTH_EMAIL_SERVER.replace("//", "//a:b@"),
    };
    const site = await startWithMethods({ env });
    const [asked, finding] = await Promise.all([site.ask(site.visitor()), diagnose(env)]);
    expect([errorIn(asked), await mailHealth(site)]).toEqual(["mail_unavailable", state]);
    expect(site.logs.at(-1).cause).toContain(advice);
    expect(await rowsOf(site, "foyer_email_codes")).toEqual([]);
    expect(finding).toMatchObject({ level: "problem", fix: expect.stringContaining(advice) });
    const fresh = await startApp({ env });
    await warmUp(fresh.app);
    expect(await mailHealth(fresh)).toBe(state);
  },
);

test.each([
  ["550 5.1.1 <relay.sender@example.com>: User unknown", "mail_refused", "operational"],
  ["450 4.1.2 Recipient address rejected: Domain not found", "mail_refused", "operational"],
  ["452 4.2.2 Over quota", "mail_refused", "operational"],
  ["554 5.7.1 Recipient address rejected: Access denied", "mail_refused", "operational"],
  ["501 Syntax error", "mail_refused", "operational"],
  ["450 4.2.0 Greylisted", "mail_unavailable", "degraded"],
])("%s for one visitor is %s, and the server stays %s", async (reply, code, state) => {
  const onRcptTo = refuse(reply, ({ address }) => address.startsWith("eve"));
  const site = await startWithMethods({ smtp: { onRcptTo } });
  expect(errorIn(await site.ask(site.visitor()))).toBe(code);
  expect(await mailHealth(site)).toBe(state);
  expect(JSON.stringify(site.logs)).not.toContain("example.com");
});

test.each([
  ["550 The from address does not match a verified Sender Identity", "misconfigured"],
  ["554 Message rejected: Email address is not verified", "misconfigured"],
  ["554 5.2.252 SendAsDenied", "misconfigured"],
  ["421 Sandbox subdomains are for test purposes only", "misconfigured"],
  ["554 5.7.1 Looks like spam", "degraded"],
  ["451 4.3.0 Queue file write error", "degraded"],
])("%s after the whole mail is %s, which no probe clears", async (reply, state) => {
  const site = await startWithMethods({ smtp: { onData: refuse(reply) } });
  expect(errorIn(await site.ask(site.visitor()))).toBe("mail_unavailable");
  if (state === "misconfigured") expect(site.logs.at(-1).cause).toContain("AUTH_EMAIL_FROM");
  await warmUp(site.app);
  expect(await mailHealth(site)).toBe(state);
});

test("an address that is refused only after the whole mail is still the visitor's", async () => {
  const onData = refuse("554 Transaction failed: Illegal address");
  const site = await startWithMethods({ smtp: { onData } });
  expect(errorIn(await site.ask(site.visitor()))).toBe("mail_refused");
  expect(await mailHealth(site)).toBe("operational");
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
  ["says nothing, as a TLS port does", () => {}, "smtps://"],
  ["is no mail server", (socket) => socket.write("* OK IMAP ready\r\n"), "Check the port"],
  ["hangs up", (socket) => socket.end(), "Check the host and the port"],
])("a port that %s is named, and uses up no sends", async (_, greet, advice) => {
  const server = createServer((socket) => greet(socket.on("error", () => {}).resume()));
  const AUTH_EMAIL_SERVER = `smtp://127.0.0.1:${await listen(server)}`;
  onTestFinished(() => void server.close());
  const site = await startWithMethods({
    env: { AUTH_EMAIL_SERVER, AUTH_EMAIL_TIMEOUT_SECONDS: "1" },
  });
  expect(errorIn(await site.ask(site.visitor()))).toBe("mail_unavailable");
  expect(site.logs.at(-1).cause).toContain(advice);
  expect(await rowsOf(site, "foyer_email_codes")).toEqual([]);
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

test.each([
  ["550 5.1.1 User unknown", "mail_refused"],
  ["451 4.3.0 Try again", "mail_unavailable"],
  ["554 5.7.1 Access denied", "mail_unavailable"],
])("%s from a send function's own nodemailer is %s", async (response, code) => {
  const send = () => Promise.reject({ code: "EENVELOPE", command: "RCPT TO", response });
  const site = await startWithMethods({ config: { email: { send } } });
  expect(errorIn(await site.ask(site.visitor()))).toBe(code);
});
