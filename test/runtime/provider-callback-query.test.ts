import { describe, expect, onTestFinished, test, vi } from "vitest";
import { redirect } from "../../lib/http/responses";
import { startWithProvider } from "../support/test-app";

const HOSTS = {
  "its global": () => vi.stubGlobal("Netlify", {}),
  "its variable": () => vi.stubEnv("NETLIFY", "true"),
};

/** Where the browser lands if the host copies the request's query onto a redirect that has none. */
async function landingOnNetlify(browser, callback: string) {
  const landing = new URL(await browser.next(callback));
  landing.search ||= new URL(callback).search;
  return landing.pathname + landing.search + landing.hash;
}

describe.each(Object.entries(HOSTS))("on Netlify, known by %s", (_, pretend) => {
  async function atCallback(returnTo: string) {
    pretend();
    onTestFinished(() => void vi.unstubAllGlobals().unstubAllEnvs());
    const browser = (await startWithProvider()).visitor();
    const start = `/api/auth/login/acme?${new URLSearchParams({ returnTo })}`;
    return { browser, callback: await browser.toCallback(start) };
  }

  test.each([
    ["/dashboard", "/dashboard?from=auth"],
    ["/settings#sessions", "/settings?from=auth#sessions"],
    ["/search?q=tea", "/search?q=tea"],
  ])("the code and state do not follow a sign-in to %s", async (returnTo, landing) => {
    const { browser, callback } = await atCallback(returnTo);
    expect(await landingOnNetlify(browser, callback)).toBe(landing);
    expect(await browser.me()).not.toBeNull();
  });

  test("nor do they follow the Back button", async () => {
    const { browser, callback } = await atCallback("/dashboard");
    await browser.next(callback);
    expect(await landingOnNetlify(browser, callback)).toBe("/dashboard?from=auth");
  });
});

test("on any other host, the address after a sign-in has no query", async () => {
  expect(await (await startWithProvider()).visitor().signIn("acme")).toBe("/dashboard");
});

test("the page that stands in for a large redirect keeps its address out of the referrer", async () => {
  const page = await redirect(`https://app.example.test/${"a".repeat(4000)}`).text();
  expect(page).toMatch(/name="referrer" content="no-referrer".*http-equiv="refresh"/);
});
