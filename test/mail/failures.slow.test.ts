import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { methodOfKind } from "../../lib/methods/methods";
import { warmUp } from "../../lib/runtime/chores";
import { startMailbox } from "../../scripts/demo/mailbox";
import { listen } from "../../scripts/loopback";
import { rowsOf } from "../support/accounts";
import { mailHealth } from "../support/mail-health";
import { startWithMethods } from "../support/methods";
import { startApp } from "../support/test-app";
import { errorIn } from "../support/visitor";
import { diagnose, mailState, refuse } from "./mail-servers";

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
    expect(methodOfKind(site.app, "email").watch.status().lastFailure.kind).toBe("timeout");
  }
});

test("a refused recipient is no outage", async () => {
  const onRcptTo = (_address, _session, done) => done(new Error("No such mailbox"));
  const site = await startWithMethods({ smtp: { onRcptTo } });
  expect(errorIn(await site.ask(site.visitor()))).toBe("mail_refused");
  expect(mailState(site)).toBe("operational");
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
])(
  "%s after the whole mail is %s, which the start-up check does not clear",
  async (reply, state) => {
    const site = await startWithMethods({ smtp: { onData: refuse(reply) } });
    expect(errorIn(await site.ask(site.visitor()))).toBe("mail_unavailable");
    if (state === "misconfigured") expect(site.logs.at(-1).cause).toContain("AUTH_EMAIL_FROM");
    await warmUp(site.app);
    expect(await mailHealth(site)).toBe(state);
  },
);

test("an address that is refused only after the whole mail is still the visitor's", async () => {
  const onData = refuse("554 Transaction failed: Illegal address");
  const site = await startWithMethods({ smtp: { onData } });
  expect(errorIn(await site.ask(site.visitor()))).toBe("mail_refused");
  expect(await mailHealth(site)).toBe("operational");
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
  ["550 5.1.1 User unknown", "mail_refused"],
  ["451 4.3.0 Try again", "mail_unavailable"],
  ["554 5.7.1 Access denied", "mail_unavailable"],
])("%s from a send function's own nodemailer is %s", async (response, code) => {
  const send = () => Promise.reject({ code: "EENVELOPE", command: "RCPT TO", response });
  const site = await startWithMethods({ config: { email: { send } } });
  expect(errorIn(await site.ask(site.visitor()))).toBe(code);
});
