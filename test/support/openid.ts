import { randomUUID } from "node:crypto";
import { decodeJwt } from "jose";
import { expect } from "vitest";
import { getAccessToken } from "../../lib/auth";
import { oidc } from "../../lib/protocol";
import type { ScriptedProvider } from "./scripted-provider";
import { startApp, startProvider, type TestApp, type TestAppOptions, TestClock } from "./test-app";
import { errorIn } from "./visitor";

type Claims = Record<string, unknown>;
type Options = Parameters<typeof oidc>[0];

export type OpenIdSite = Awaited<ReturnType<typeof startOpenId>>;

/** The app with a scripted provider, "acme", declared in code, and one browser. */
export async function startOpenId(
  options: Options | ((provider: ScriptedProvider) => Options) = {},
  { clock = new TestClock(), ...rest }: TestAppOptions = {},
) {
  const provider = await startProvider(clock);
  const given = typeof options === "function" ? options(provider) : options;
  const { issuer, clientId, clientSecret } = provider;
  const acme = oidc({ issuer, clientId, clientSecret, ...given });
  const site = await startApp({ ...rest, clock, config: { providers: { acme }, ...rest.config } });
  return withBrowser({ ...site, provider });
}

export function withBrowser<Site extends TestApp>(site: Site) {
  const browser = site.visitor();
  return {
    ...site,
    browser,
    signIn: (query?: Record<string, string>) => browser.signIn("acme", query),
    accessToken: (userId?: string) => site.as(browser, () => getAccessToken("acme", userId)),
    rows: async (table) => (await site.db()).selectFrom(table).selectAll().execute(),
  };
}

type Site = ReturnType<typeof withBrowser>;

/** The sign-in that ended at `path` succeeded, or was refused with `code` and left nothing. */
export async function expectOutcome(site: Site, path: string, code?: string) {
  expect(errorIn(path), JSON.stringify(site.logs.at(-1))).toBe(code ?? null);
  expect((await site.browser.me()) !== null).toBe(!code);
  if (code) expect(await site.rows("users")).toEqual([]);
}

export async function expectSignIn(site: Site, code?: string) {
  await expectOutcome(site, await site.signIn(), code);
}

/** What is wrong with acme's settings, as its owner is told. */
export function problemsOf(site: TestApp) {
  return site.app.providers.get("acme").problems?.join("; ");
}

/** Sends each ID token through `change` on its way out. */
export function changeIdToken(
  provider: ScriptedProvider,
  change: (claims: Claims, token: string) => unknown,
) {
  provider.override.token = async (usual) => {
    const reply = await (await usual()).json();
    return Response.json({
      ...reply,
      id_token: await change(decodeJwt(reply.id_token), reply.id_token),
    });
  };
}

/** A JWT put together without jose. Unsigned, unless there is a `sign`. */
export function rawJwt(header: Claims, claims: unknown, sign = (_: Buffer) => Buffer.alloc(0)) {
  const signed = [header, claims]
    .map((part) => Buffer.from(JSON.stringify(part)).toString("base64url"))
    .join(".");
  return `${signed}.${sign(Buffer.from(signed)).toString("base64url")}`;
}

export function corrupted(token: string) {
  const at = token.lastIndexOf(".") + 1;
  return token.slice(0, at) + (token[at] === "A" ? "B" : "A") + token.slice(at + 1);
}

export const LOGOUT_EVENTS = { "http://schemas.openid.net/event/backchannel-logout": {} };

/** A logout token for the latest sign-in. */
export function logoutToken(provider: ScriptedProvider, claims: Claims = {}, key?) {
  const usual = { sub: "ada", sid: provider.sid, jti: randomUUID(), events: LOGOUT_EVENTS };
  return provider.sign({ ...usual, ...claims }, key);
}

/** Posts it as a provider would: with no cookie and no origin. */
export async function sendLogoutToken(site: TestApp, token: string, provider = "acme") {
  const response = await site.visitor().request(`/api/auth/backchannel-logout/${provider}`, {
    method: "POST",
    body: new URLSearchParams({ logout_token: token }),
  });
  expect(response.headers.get("cache-control")).toContain("no-store");
  return {
    status: response.status,
    error: response.ok ? undefined : (await response.json()).error,
  };
}

/** Delivers a form_post answer as a browser does from another site: without our cookies. */
export async function postFromOtherSite(site: Site, url: string, form: URLSearchParams) {
  const headers = { cookie: "", origin: "http://127.0.0.1", "sec-fetch-site": "cross-site" };
  const response = await site.browser.request(url, { method: "POST", body: form, headers });
  return site.browser.follow(response.headers.get("location"));
}
