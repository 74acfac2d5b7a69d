// Two people use and change their passwords and second factors at random, in browsers that they
// share. A model says how each step must end, and who is then signed in where.
// MODEL_SEED tries other runs.
import fc from "fast-check";
import { expect, test } from "vitest";
import { Admin } from "../../lib/admin/admin";
import { secondFactorPage, settingsActions } from "../../lib/auth/pages";
import { GATE, PASSWORD, startWithCredentials } from "../support/credentials";
import { dialects } from "../support/test-app";
import { errorIn } from "../support/visitor";

const seed = Number(process.env.MODEL_SEED ?? 20_261_226);
/** Only the steps "wait" and "refuseGrants" let this much time pass. */
const TTL = 7200;
const env = {
  AUTH_RECENT_SIGN_IN_TTL: String(TTL),
  AUTH_ATTEMPT_TTL: String(TTL),
  AUTH_ACME_RECHECK_SECONDS: String(TTL / 2),
  AUTH_EMAIL_SENDS_PER_ADDRESS: "1000",
  AUTH_EMAIL_SENDS_PER_CLIENT: "1000",
};

const SIGNING_IN = ["code", "provider", "password", "password", "oldPassword"];
const ANSWERING = ["app", "app", "recovery", "recovery", "usedCode", "othersCode"];
const CHANGING = ["enrol", "enrol", "setPassword", "setPassword", "removeApp", "removePassword"];
const ELSEWHERE = ["reset", "wait", "refuseGrants"];

/** Each step resolves to how it must have ended, and how it did. */
function stepsOn(site, people, devices) {
  const endAll = (person, except?) => {
    for (const device of devices) {
      if (device.session?.person === person && device !== except) device.session = undefined;
      if (device.waiting?.person === person) device.waiting.isOver = true;
    }
  };
  const dropApp = (person) => {
    person.key = undefined;
    person.used.push(...person.codes.splice(0));
  };
  const dropPassword = (person) => {
    person.oldPassword = person.password ?? person.oldPassword;
    person.password = undefined;
  };

  async function arrive(device, person, by, end) {
    if (!person.key) {
      device.session = { person, by };
      return ["done", end];
    }
    const { fields } = await site.open(device.browser, secondFactorPage);
    device.waiting = { person, by, fields };
    return ["gate", end];
  }

  async function answer(device, code = "none", isRight = false) {
    const { person, by, fields, isOver } = device.waiting;
    const end = await site.answer(device.browser, code, { pending: fields?.pending });
    if (isOver || isRight) device.waiting = undefined;
    if (isOver) return ["attempt_expired", end];
    if (!isRight) return ["second_factor_wrong", end];
    person.used.push(code);
    person.codes = person.codes.filter((one) => one !== code);
    device.session = { person, by };
    return ["done", end];
  }

  function change(device, end, apply) {
    if (device.session.isOld) return ["reauthentication_required", end];
    apply(device.session.person);
    return ["done", end];
  }

  return {
    code: async (device, person) =>
      arrive(device, person, "code", await site.byCode(device.browser, person.email)),
    async provider(device, person) {
      const end = await device.browser.signIn("acme", { login_hint: person.name });
      return arrive(device, person, "provider", end);
    },
    async password(device, person) {
      const end = await site.byPassword(device.browser, person.password, person.email);
      return person.password ? arrive(device, person, "password", end) : ["password_wrong", end];
    },
    oldPassword: async (device, { oldPassword, email }) => [
      "password_wrong",
      await site.byPassword(device.browser, oldPassword, email),
    ],

    app(device) {
      const { key } = device.waiting.person;
      return answer(device, key && site.codeOf(key), Boolean(key));
    },
    recovery(device) {
      const [code] = device.waiting.person.codes;
      return answer(device, code, Boolean(code));
    },
    usedCode: (device) => answer(device, device.waiting.person.used.at(-1)),
    othersCode: (device) =>
      answer(device, people.find((one) => one !== device.waiting.person).codes[0]),

    async enrol(device) {
      if (device.session.isOld) return this.removeApp(device);
      const { key, recoveryCodes } = await site.enrol(device.browser, { replace: "1" });
      return change(device, "/", (person) => {
        dropApp(person);
        Object.assign(person, { key, codes: recoveryCodes });
        endAll(person, device);
      });
    },
    removeApp: async (device) =>
      change(device, await site.act(device.browser, settingsActions.removeAuthenticator), dropApp),
    async setPassword(device, typist) {
      const { person, by, isOld } = device.session;
      const chosen = `${PASSWORD} ${site.clock.now()}`;
      const end = await site.setPassword(device.browser, chosen, {
        current: typist.password ?? "",
      });
      if (!isOld && person.password && by !== "code" && typist !== person)
        return ["current_password_wrong", end];
      return change(device, end, () => {
        dropPassword(person);
        person.password = chosen;
        endAll(person, device);
      });
    },
    removePassword: async (device) =>
      change(device, await site.act(device.browser, settingsActions.removePassword), (person) => {
        if (person.password) endAll(person, device);
        dropPassword(person);
      }),

    async reset(_device, person) {
      const end = await new Admin(site.app, "a job").resetSecondFactor(person.id).then(
        () => "/",
        ({ code }) => `/?error=${code}`,
      );
      if (!person.key) return ["nothing_pending", end];
      dropApp(person);
      endAll(person);
      return ["done", end];
    },
    async wait() {
      site.clock.advance(TTL);
      for (const { session, waiting } of devices) {
        if (session) session.isOld = true;
        if (waiting) waiting.isOver = true;
      }
      return ["done", "/"];
    },
    async refuseGrants() {
      await site.settled();
      site.provider.override.token = () =>
        Response.json({ error: "invalid_grant" }, { status: 400 });
      const result = await this.wait();
      for (const device of devices) {
        await device.browser.me();
        if (device.session?.by === "provider") device.session = undefined;
      }
      delete site.provider.override.token;
      return result;
    },
  };
}

test.each(dialects)("on %s, only the right factors open a session", async (dialect) => {
  const site = await startWithCredentials({ dialect, env });
  const people = [];
  for (const name of ["ada", "ben"]) {
    const [browser, email] = [site.visitor(), `${name}@example.com`];
    await browser.signIn("acme", { login_hint: name });
    await site.byCode(browser, email, { purpose: "link" });
    people.push({ name, email, id: (await browser.me()).user.id, codes: [], used: [] });
  }
  const devices = [0, 1, 2].map(() => ({ browser: site.visitor() }));
  const steps = stepsOn(site, people, devices);
  const [history, outcomes] = [[], new Set()];

  const draw = fc.tuple(fc.nat(2), fc.nat(1), fc.noBias(fc.nat()));
  for (const [where, who, what] of fc.sample(draw, { seed, numRuns: 250 })) {
    const device = devices[where];
    const possible = [
      ...SIGNING_IN,
      ...ELSEWHERE,
      ...(device.waiting ? [...ANSWERING, ...ANSWERING] : []),
      ...(device.session ? CHANGING : []),
    ];
    const name = possible[what % possible.length];
    history.push(`${name} by ${people[who].name} in browser ${where}`);
    // The app shows its next code, and nothing counts as a double click.
    site.clock.advance(31);

    const [expected, end] = await steps[name](device, people[who]);
    const outcome = end === GATE ? "gate" : (errorIn(end) ?? "done");
    const signedIn = [];
    for (const { browser } of devices) signedIn.push((await browser.me())?.user.id);
    expect([outcome, signedIn], history.slice(-20).join("\n")).toEqual([
      expected,
      devices.map(({ session }) => session?.person.id),
    ]);
    outcomes.add(outcome);
  }
  // The run must have reached each of the eight endings, or it proves little.
  expect([...outcomes]).toHaveLength(8);
  expect(site.logs.map(({ event }) => event)).toContain("sessions ended by a recheck");
});
