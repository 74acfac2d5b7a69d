import { afterEach, expect, test, vi } from "vitest";
import { nextTurn } from "../../lib/http/next-turn";
import { signOut } from "../support/restart";
import { startWithProvider } from "../support/test-app";

afterEach(() => vi.useRealTimers());

test("those who wait together go on in step, and a later one waits afresh", async () => {
  const steps = [];
  const work = async (name) => {
    await nextTurn();
    steps.push(`${name} reads`);
    await null;
    steps.push(`${name} answers`);
  };
  const first = nextTurn();
  await Promise.all([work("a"), work("b")]);

  expect(steps).toEqual(["a reads", "b reads", "a answers", "b answers"]);
  expect(nextTurn()).not.toBe(first);
});

test("requests in step each get their own user, and a sign-out counts at once", async () => {
  const site = await startWithProvider();
  const names = ["Ada", "Bo", "Cam"];
  const browsers = [];
  for (const name of names) browsers.push(await site.signInAs({ subject: name, name }));
  const seen = () => Promise.all(browsers.map(async (one) => (await one.me())?.user.name));

  expect(await seen()).toEqual(names);
  await signOut(browsers[1]);
  expect(await seen()).toEqual(["Ada", undefined, "Cam"]);
});

test("a sign-in finishes in a test that fakes its timers", async () => {
  const browser = (await startWithProvider()).visitor();
  vi.useFakeTimers({ toFake: ["setImmediate"] });
  await browser.signIn("acme");
  expect(await browser.me()).not.toBeNull();
});
