import { expect, test } from "vitest";
import { RateLimiter } from "../../lib/rate-limits/rate-limiter";
import { startWithProvider } from "../support/test-app";
import { t } from "../support/texts";

async function limitedTo(limit, proxies) {
  const site = await startWithProvider({
    env: { AUTH_RATE_LIMIT: limit, AUTH_TRUSTED_PROXIES: proxies },
  });
  const attempt = (forwarded, agent = "a browser") =>
    site
      .visitor({ "x-forwarded-for": forwarded, "user-agent": agent })
      .request("/api/auth/login/acme");
  return { ...site, attempt };
}

test("past the limit comes 429 with Retry-After, until the minute is over", async () => {
  const { attempt, clock } = await limitedTo("2");
  const responses = [
    await attempt("192.0.2.1"),
    await attempt("192.0.2.1"),
    await attempt("192.0.2.1"),
  ];
  expect(responses.map(({ status }) => status)).toEqual([303, 303, 429]);

  clock.advance(Number(responses[2].headers.get("retry-after")));
  expect((await attempt("192.0.2.1")).status).toBe(303);
});

test("a person who is refused reads a sentence, and a script gets JSON", async () => {
  const { visitor } = await limitedTo("1");
  const attempt = (headers) => visitor(headers).request("/api/auth/login/acme");
  await attempt();

  const page = await attempt({ "sec-fetch-dest": "document" });
  expect([page.status, await page.text()]).toEqual([
    429,
    `${t.error("rate_limited")}\n\nrate_limited\n`,
  ]);
  expect(page.headers.get("retry-after")).toMatch(/^\d+$/);
  expect(await (await attempt()).json()).toMatchObject({ error: "rate_limited" });
});

test.each([
  [
    "a forged first entry is the same client",
    "1",
    ["10.0.0.1, 192.0.2.1"],
    ["10.0.0.2, 192.0.2.1", "another"],
    429,
  ],
  ["another address is another client", "1", ["192.0.2.1"], ["192.0.2.2"], 303],
  [
    "two proxies: the second from the end counts",
    "2",
    ["192.0.2.1, 10.0.0.1"],
    ["x, 192.0.2.1, 10.0.0.2"],
    429,
  ],
  [
    "two proxies: their own address does not",
    "2",
    ["192.0.2.1, 10.0.0.1"],
    ["192.0.2.2, 10.0.0.1"],
    303,
  ],
  ["a port makes no new client", "1", ["192.0.2.1:1000"], ["192.0.2.1:2000"], 429],
  ["an IPv6 network is one client", "1", ["2001:db8::1"], ["[2001:DB8:0:0:f::2]:443"], 429],
  ["the next IPv6 network is another", "1", ["2001:db8::1"], ["2001:db8:0:1::1"], 303],
  ["an undeclared proxy is not one bucket", "0", ["10.0.0.1"], ["10.0.0.1", "another"], 303],
  [
    "nobody can spend another's allowance by naming their address",
    "0",
    ["192.0.2.1, 192.0.2.66"],
    ["192.0.2.1"],
    303,
  ],
])("%s", async (_name, proxies, first, second, status) => {
  const { attempt } = await limitedTo("1", proxies);
  await attempt(...first);
  expect((await attempt(...second)).status).toBe(status);
});

test("the last attempt allowed can still finish, and callbacks have a limit of their own", async () => {
  const browser = (await limitedTo("1")).visitor();
  expect(await browser.signIn("acme")).toBe("/dashboard");
  expect((await browser.request("/api/auth/callback/acme?state=x")).status).toBe(429);
  expect(await browser.me()).not.toBeNull();
});

test("by default an office of 200 can sign in within a minute", async () => {
  const { attempt } = await limitedTo(undefined, "1");
  const responses = await Promise.all(Array.from({ length: 200 }, () => attempt("192.0.2.1")));
  expect(new Set(responses.map(({ status }) => status))).toEqual(new Set([303]));
});

test("its memory is bounded", () => {
  const limiter = new RateLimiter();
  for (let client = 0; client < 30_000; client++) limiter.take(String(client), 5, 0);
  expect(limiter.size).toBe(20_000);
});
