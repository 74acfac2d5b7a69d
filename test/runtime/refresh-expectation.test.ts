import { expect, test } from "vitest";
import { FEATURES, withAcme } from "../support/organizations";
import { startWithProvider } from "../support/test-app";

const OFFLINE = { offlineAccess: "true", offlineParams: "prompt=consent" };

/** Its provider gives a refresh token only after a request that `deserves` one. */
async function start(acme, deserves: (asked: URLSearchParams) => boolean) {
  const options = { acme: { recheckSeconds: "300", ...acme }, env: FEATURES };
  const site = await withAcme(await startWithProvider(options));
  site.provider.override.authorize = (usual, { url }) => {
    const isDeserved = deserves(new URL(url).searchParams);
    site.provider.tokenReply = isDeserved ? {} : { refresh_token: undefined };
    return usual();
  };
  async function signIn(name: string, { query = "", edit = (url: string) => url } = {}) {
    const browser = site.visitor();
    await browser.follow(
      edit(await browser.next(`/api/auth/login/acme?login_hint=${name}&${query}`)),
    );
    const token = await site.newToken(browser);
    return async () => [(await browser.me()) !== null, (await site.call(token)).ok];
  }
  return { ...site, signIn };
}

const withConsent = (asked: URLSearchParams) =>
  asked.get("prompt") === "consent" && asked.get("scope").includes("offline_access");

test.each([
  ["starts with prompt=none", { query: "prompt=none" }],
  ["has the scope taken out", { edit: (url) => url.replace("offline_access", "") }],
  ["has the prompt taken out", { edit: (url) => url.replace("prompt=consent", "") }],
])("a first sign-in that %s lasts only until its first recheck", async (_name, how) => {
  const site = await start(OFFLINE, withConsent);
  const works = await site.signIn("mallory", how);
  expect(await works()).toEqual([true, true]);
  site.clock.advance(900);
  expect(await works()).toEqual([false, false]);

  const again = await site.signIn("mallory");
  site.clock.advance(900);
  expect([await works(), await again()]).toEqual([
    [false, true],
    [true, true],
  ]);
});

test("without offline access, so does one that lacks what other people's sign-ins bring", async () => {
  const site = await start({}, (asked) => asked.get("prompt") !== "none");
  await site.signIn("cam");
  const works = await site.signIn("mallory", { query: "prompt=none" });
  site.clock.advance(900);
  expect(await works()).toEqual([false, false]);
});

test("a provider that is asked in vain keeps its sessions once two other people show it", async () => {
  const site = await start(OFFLINE, () => false);
  const works = await site.signIn("cam");
  for (const name of ["ben", "dee"]) await site.signIn(name);
  site.clock.advance(9000);
  expect(await works()).toEqual([true, true]);
});

test.each([
  ["is not asked for one", {}, {}],
  ["says that it has none", OFFLINE, { grant_types_supported: ["authorization_code"] }],
])(
  "a provider that gives no refresh token and %s keeps its sessions",
  async (_name, acme, metadata) => {
    const site = await start(acme, (asked) => asked.get("login_hint") === "mallory");
    site.provider.metadata = metadata;
    const works = await site.signIn("cam");
    for (const name of ["ben", "mallory"]) await site.signIn(name);
    site.clock.advance(9000);
    expect(await works()).toEqual([true, true]);
    expect(site.logs).toContainEqual(expect.objectContaining({ event: "session not rechecked" }));
  },
);
