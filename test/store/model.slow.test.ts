// Random sign-ins, sign-outs and refreshes, each perhaps under a fault. The model is what the app
// confirmed. MODEL_SEED and MODEL_STEPS try other runs.
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { sql } from "kysely";
import { expect, test } from "vitest";
import { getAccessToken } from "../../lib/auth";
import { startRelayedPostgres } from "../support/postgres-relay";
import { signOut } from "../support/restart";
import { otherWriter } from "../support/sqlite-lock";
import { dialects, startApp, startProvider, TestClock, testDatabase } from "../support/test-app";

const seed = Number(process.env.MODEL_SEED ?? 20_261_220);
const numRuns = Number(process.env.MODEL_STEPS ?? 150);
const limits = { idleMs: 300, lockMs: 400, queryMs: 500 };
const TOKEN_SECONDS = 3600;

/** Each fault begins when called, and returns what ends it. */
async function sqliteFaults() {
  const url = await testDatabase();
  const other = otherWriter(url);
  const pragma = async (site, text) => sql.raw(`pragma ${text}`).execute(await site.db());
  const spell = (on: string, off: string) => async (site) => {
    await pragma(site, on);
    return () => pragma(site, off);
  };
  const faults = {
    lock: () => other.lock().then(() => other.unlock),
    async stall() {
      await other.lock();
      const freed = sleep(100).then(other.unlock);
      return () => freed;
    },
    "read-only": spell("query_only = on", "query_only = off"),
    full: spell("max_page_count = 1", "max_page_count = 1000000"),
  };
  return { url, faults };
}

async function postgresFaults() {
  const postgres = await startRelayedPostgres();
  const trap = (mishap) => (_site, text) => {
    postgres.at(text, mishap);
    return postgres.resume;
  };
  const setReadOnly = (isReadOnly) => postgres.setReadOnly(isReadOnly).then(postgres.cutAll);
  const faults = {
    lock: () => postgres.lock("sessions, provider_tokens"),
    stall: trap("stall"),
    cut: trap("cut"),
    "lost answer": trap("lose answer"),
    failover: () => postgres.failOver(),
    "read-only": () => setReadOnly(true).then(() => () => setReadOnly(false)),
  };
  return { url: postgres.url, faults };
}

/** Where in each kind of step a trap can spring. */
const STATEMENTS = {
  "sign in": ["begin", "begin", 'insert into "sessions"', "commit"],
  "sign out": ['delete from "sessions"', 'insert into "activity"'],
  refresh: ['set "identity_id"', 'update "provider_tokens" set "sealed"'],
};

test.each(dialects)(`on %s, what was confirmed stays so (seed ${seed})`, async (dialect) => {
  const { url, faults } = await (dialect === "sqlite" ? sqliteFaults() : postgresFaults());
  const clock = new TestClock();
  const provider = await startProvider(clock);
  const given = {
    DATABASE_URL: url,
    AUTH_SESSION_IDLE_TTL: "2592000",
    ...provider.env("acme", { offlineAccess: "true" }),
  };
  let site = await startApp({ env: given, clock });
  await site.db();
  const restart = async (options = { limits }) => {
    await site.stop();
    site = await startApp({ env: site.env, clock, ...options });
  };
  await restart();

  const model = { signedIn: [], signedOut: [], users: new Set<string>() };
  const wrong = { lost: [], revived: [], deadGrants: [] };
  const browserOf = (cookie: string) => site.visitor({ cookie });
  const refresh = (userId: string) => {
    clock.advance(TOKEN_SECONDS);
    return site.as(site.visitor(), () => getAccessToken("acme", userId));
  };
  /** Each resolves to whether the app confirmed it. */
  const actions = {
    async "sign in"(pick: number) {
      const [browser, person] = [site.visitor(), `person-${pick % 8}`];
      if ((await browser.signIn("acme", { login_hint: person })) !== "/dashboard") return false;
      model.signedIn.push({ person, cookie: browser.cookieHeader() });
      return true;
    },
    async "sign out"(pick: number) {
      const [session] = model.signedIn.splice(pick % model.signedIn.length, 1);
      // One that was not confirmed may have taken effect or not, so the model forgets it.
      if ((await signOut(browserOf(session.cookie))) !== 303) return false;
      model.signedOut.push(session);
      return true;
    },
    async refresh(pick: number) {
      const me = await browserOf(model.signedIn[pick % model.signedIn.length].cookie).me();
      model.users.add(me.user.id);
      return (await refresh(me.user.id)).ok;
    },
  };

  const steps = fc.record({
    action: fc.constantFrom("sign in", "sign in", "sign out", "refresh"),
    fault: fc.option(fc.constantFrom("restart", ...Object.keys(faults)), { freq: 2 }),
    pick: fc.nat(1000),
  });
  const outcomes = new Set();
  for (const { fault, pick, ...step } of fc.sample(steps, { seed, numRuns, unbiased: true })) {
    const action = model.signedIn.length > 0 ? step.action : "sign in";
    const statement = STATEMENTS[action][pick % STATEMENTS[action].length];
    if (fault === "restart") await restart();
    const mend = await faults[fault]?.(site, statement);
    const isConfirmed = await actions[action](pick).catch(() => false);
    await mend?.();
    // At once, since the next sign-in would replace a refresh token that had been lost.
    for (const userId of action === "refresh" ? model.users : []) {
      const result = await refresh(userId).catch(() => undefined);
      if (result?.reason === "sign_in_again") wrong.deadGrants.push(userId);
    }
    outcomes.add(`${action}: ${isConfirmed}`);
  }

  await restart({});
  const whoIs = async ({ cookie }) => (await browserOf(cookie).me())?.identities[0].subject;
  for (const session of model.signedIn)
    if ((await whoIs(session)) !== session.person) wrong.lost.push(session.person);
  for (const session of model.signedOut)
    if (await whoIs(session)) wrong.revived.push(session.person);
  for (const userId of model.users) if (!(await refresh(userId)).ok) wrong.deadGrants.push(userId);

  expect(wrong).toEqual({ lost: [], revived: [], deadGrants: [] });
  // Each kind of step must have both worked and failed, or the run shows nothing.
  expect(outcomes.size).toBe(2 * Object.keys(actions).length);
});
