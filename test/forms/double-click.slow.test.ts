import { sql } from "kysely";
import { expect, test } from "vitest";
import { settingsActions } from "../../lib/auth/pages";
import { asForm, castFor, everyAction } from "../support/every-action";
import { submitAction } from "../support/forms";
import { startWithMethods } from "../support/methods";
import { startWithOAuth } from "../support/oauth";
import { FEATURES, outcomeOf, startWithAcme, withAcme } from "../support/organizations";
import { startWithSso } from "../support/sso";

async function traces(site) {
  await site.settled();
  const db = await site.db();
  const counts = { mails: site.mailbox?.mails.length, logs: site.logs.length };
  for (const { name } of await db.introspection.getTables())
    if (name !== "spent_values")
      counts[name] = (await sql`select * from ${sql.table(name)}`.execute(db)).rows.length;
  return counts;
}

test("every action answers a second click as it did the first, and works once", async () => {
  const site = await startWithSso();
  const outcomes = [];
  for (const { name, run } of await everyAction()) {
    const { actor, fields } = await castFor(site, name);
    const form = { ...fields, ...asForm(actor) };
    const click = () => submitAction(site, actor, run, form);
    const logged = site.logs.length;
    const [first, second] = await Promise.all([click(), click()]);
    const before = await traces(site);
    expect([second, await click()], name).toEqual([first, first]);
    expect(await traces(site), name).toEqual(before);
    expect(site.logs.slice(logged).filter(({ code }) => code).length, name).toBeLessThan(2);
    outcomes.push(String(first));
  }
  expect(outcomes.filter((one) => one.includes("done=")).length).toBeGreaterThan(15);
});

test.for(["allow", "deny"])(
  "a consent that is answered with %s twice leads to one place, and works once",
  async (answer) => {
    const site = await startWithOAuth();
    const { handle } = await site.oauth.authorize();
    const fields = { ...asForm(site.ada, "/oauth/consent"), answer };
    const click = async () => String(await site.oauth.decide(site.ada, handle, fields));
    const [first, second] = await Promise.all([click(), click()]);
    const before = await traces(site);
    expect([second, await click()]).toEqual([first, first]);
    expect(await traces(site)).toEqual(before);
    expect(before.foyer_api_tokens).toBe(answer === "allow" ? 1 : 0);
  },
);

test("Hand over, clicked twice, says both times that it is done", async () => {
  const site = await startWithAcme();
  const form = { id: (await site.person("ben", "member")).id, ...asForm(site.ada) };
  expect(await site.send(site.ada, "handOver", form)).toBe("handed_over");
  expect(await site.send(site.ada, "handOver", form)).toBe("handed_over");
  site.clock.advance(31);
  expect(await site.send(site.ada, "handOver", form)).not.toBe("handed_over");
});

test("Invite, clicked again while the mail hangs, says that none was sent", async () => {
  const [arrived, refuse] = [gate(), gate()];
  const onRcptTo = (_to, _session, answer) => {
    arrived.open();
    refuse.opened.then(() => answer(new Error("Try later")));
  };
  const site = await withAcme(await startWithMethods({ env: FEATURES, smtp: { onRcptTo } }));
  const form = { email: "cy@example.com", role: "member", ...asForm(site.ada) };
  const first = site.send(site.ada, "invite", form);
  await arrived.opened;
  const second = site.send(site.ada, "invite", form);
  refuse.open();
  expect([await first, await second]).toEqual(["invitation_not_mailed", "invitation_not_mailed"]);
});

test("the same form with another value is no repeat, and a stranger's leaves no row", async () => {
  const site = await startWithAcme();
  const form = asForm(site.ada);
  const save = (browser, name: string) =>
    submitAction(site, browser, settingsActions.saveProfile, { ...form, name });
  await save(site.ada, "One");
  expect(outcomeOf(await save(site.ada, "Two"))).toBe("profile_saved");
  expect((await site.ada.me()).user.name).toBe("Two");

  const rows = async () => (await site.db()).selectFrom("spent_values").selectAll().execute();
  const before = await rows();
  expect(await save(site.visitor(), "Three")).toMatch(/^\/login/);
  expect(await rows()).toEqual(before);
});

function gate() {
  let open: () => void;
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { open, opened };
}
