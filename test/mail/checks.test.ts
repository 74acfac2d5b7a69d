import { expect, onTestFinished, test, vi } from "vitest";
import { warmUp } from "../../lib/runtime/chores";
import { checkNow } from "../../lib/runtime/provider-checks";
import { startMailbox } from "../../scripts/demo/mailbox";
import { mailHealth } from "../support/mail-health";
import { startWithMethods } from "../support/methods";
import { mailState, refuse, startWithLogin } from "./mail-servers";

/** Lets this long pass and looks. Gives the state once the check has ended. */
async function stateAfter(site, seconds: number) {
  site.clock.advance(seconds);
  await mailHealth(site);
  await site.settled();
  return mailState(site);
}

test("a mail server that goes down and comes back is seen to, with no login and no mail", async () => {
  let isDown = false;
  const onConnect = refuse("421 Closing", () => isDown);
  const { logins, envWith } = await startWithLogin({ onConnect });
  const site = await startWithMethods({ env: envWith("p%40ss%2Fword") });
  expect(await stateAfter(site, 0)).toBe("operational");
  isDown = true;
  expect(await stateAfter(site, 50)).toBe("unavailable");
  isDown = false;
  expect(await stateAfter(site, 5)).toBe("operational");
  expect(logins).toEqual([]);
});

test.each([
  [0, "unavailable"],
  [600, "not_contacted"],
])(
  "a warm-up that fails after a freeze of %i s leaves the mail server %s",
  async (seconds, state) => {
    vi.useFakeTimers({ toFake: ["Date"] });
    onTestFinished(() => void vi.useRealTimers());
    const freeze = () => Boolean(vi.setSystemTime(Date.now() + seconds * 1000));
    const { envWith } = await startWithLogin({ onConnect: refuse("421 Closing", freeze) });
    const site = await startWithMethods({ env: envWith("p%40ss%2Fword") });
    await warmUp(site.app);
    expect(mailState(site)).toBe(state);
  },
);

const outcomeOf = (site) => {
  site.clock.advance(5);
  return checkNow(site.app, "email").catch((error) => error.code);
};

async function startWithRevocableLogin(options = {}) {
  const server = { isRevoked: false };
  const onAuth = (_auth, _session, done) =>
    done(server.isRevoked ? new Error("Revoked") : null, { user: "app" });
  const { env, mails, stop } = await startMailbox({ authOptional: false, onAuth, ...options });
  onTestFinished(stop);
  const AUTH_EMAIL_SERVER = env.AUTH_EMAIL_SERVER.replace("//", "//app:pw@");
  return { server, mails, site: await startWithMethods({ env: { ...env, AUTH_EMAIL_SERVER } }) };
}

test("Check now sees a password revoked and restored, and sends no mail", async () => {
  const { server, mails, site } = await startWithRevocableLogin();
  expect(await outcomeOf(site)).toBe("checked");
  server.isRevoked = true;
  expect(await outcomeOf(site)).toBe("provider_misconfigured");
  expect(await stateAfter(site, 50)).toBe("misconfigured");
  server.isRevoked = false;
  expect([await outcomeOf(site), mailState(site), mails]).toEqual(["checked", "operational", []]);
});

test("Check now clears a login that was refused to a real email", async () => {
  const { server, site } = await startWithRevocableLogin();
  server.isRevoked = true;
  await site.ask(site.visitor());
  server.isRevoked = false;
  expect([mailState(site), await outcomeOf(site)]).toEqual(["misconfigured", "checked"]);
});

test("Check now does not clear a refusal that only a whole email meets", async () => {
  const { site } = await startWithRevocableLogin({ onData: refuse("554 Sender not verified") });
  await site.ask(site.visitor());
  expect(await outcomeOf(site)).toBe("provider_misconfigured");
});

test("Check now says that the mail server is down", async () => {
  const { site } = await startWithRevocableLogin({ onConnect: refuse("421 Closing") });
  expect(await outcomeOf(site)).toBe("mail_unavailable");
});

test.each(["onMailFrom", "onData"])("one email put off at %s mends by itself", async (hook) => {
  let refusals = 1;
  const smtp = { [hook]: refuse("451 4.3.0 Try again", () => refusals-- > 0) };
  const site = await startWithMethods({ smtp });
  await site.ask(site.visitor());
  expect(mailState(site)).toBeOneOf(["unavailable", "degraded"]);
  expect(await stateAfter(site, 5)).toBe("operational");
});

test.each([
  ["the start", (site) => warmUp(site.app)],
  ["an email", (site) => site.ask(site.visitor())],
])("a password that was refused at %s stands through every check", async (_, logIn) => {
  const { logins, envWith } = await startWithLogin();
  const site = await startWithMethods({ env: envWith("wrong") });
  await logIn(site);
  expect([await stateAfter(site, 5), await stateAfter(site, 900)]).toEqual([
    "misconfigured",
    "misconfigured",
  ]);
  expect(logins).toEqual(["wrong"]);
});

test.each([
  ["451 4.3.0 Try again", "unavailable"],
  ["554 5.7.1 Recipient address rejected: Access denied", "operational"],
])("where no login is needed, %s for the postmaster is %s", async (reply, state) => {
  const mailbox = await startMailbox({ onRcptTo: refuse(reply) });
  onTestFinished(mailbox.stop);
  const site = await startWithMethods({ env: mailbox.env });
  expect([await stateAfter(site, 0), mailbox.mails]).toEqual([state, []]);
});

test("a send function is never called by a check, so its failure stands", async () => {
  let sends = 0;
  const send = () => Promise.reject(new Error(`failure ${++sends}`));
  const site = await startWithMethods({ config: { email: { send } } });
  await site.ask(site.visitor());
  expect([await stateAfter(site, 900), sends]).toEqual(["degraded", 1]);
});
