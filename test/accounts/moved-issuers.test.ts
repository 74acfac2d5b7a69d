import { describe, expect, test } from "vitest";
import { oauth2, oidc } from "../../lib/protocol";
import { warnOfMovedIssuers } from "../../lib/runtime/chores";
import { dialects, startApp, startProvider, startWithProvider } from "../support/test-app";

describe.each(dialects)("on %s", (dialect) => {
  /** Ada has signed in at "acme". `restart` gives the warnings of an app with other settings. */
  async function withAda() {
    const site = await startWithProvider({ dialect });
    await site.visitor().signIn("acme");
    await site.signInAs();
    const restart = async (env, config) => {
      const later = await startApp({
        env: { DATABASE_URL: site.env.DATABASE_URL, ...env },
        config,
      });
      await warnOfMovedIssuers(later.app);
      return later.logs.filter(({ event }) => event.includes("another issuer"));
    };
    return { old: site.provider, moved: await startProvider(), restart };
  }

  test("a moved issuer is logged with the variable that helps, until that is set", async () => {
    const { old, moved, restart } = await withAda();
    expect(await restart(old.env("acme"))).toEqual([]);
    expect(await restart(moved.env("acme"))).toMatchObject([
      {
        provider: "acme",
        stored: old.issuer,
        current: moved.issuer,
        cause: expect.stringContaining("AUTH_ACME_CANONICAL_ISSUER"),
      },
    ]);
    expect(await restart(moved.env("acme", { canonicalIssuer: `${old.issuer}/` }))).toHaveLength(1);
    expect(await restart(moved.env("acme", { canonicalIssuer: old.issuer }))).toEqual([]);
  });

  test("so is the moved base URL of an OAuth 2.0 provider", async () => {
    const { old, moved, restart } = await withAda();
    const urls = { authorizeUrl: "authorize", tokenUrl: "token", profileUrl: "userinfo" };
    const at = (baseUrl) => ({
      providers: { acme: oauth2({ clientId: "a", clientSecret: "b", baseUrl, ...urls }) },
    });
    expect(await restart({}, at(old.issuer))).toEqual([]);
    expect(await restart({}, at(moved.issuer))).toMatchObject([{ current: moved.issuer }]);
  });

  test("nothing is logged for an issuer that is still served, a tenant's, or one that is down", async () => {
    const { old, moved, restart } = await withAda();
    expect(await restart({ ...moved.env("acme"), ...old.env("legacy") })).toEqual([]);
    const providers = { acme: oidc({ issuerOf: ({ tid }) => String(tid) }) };
    expect(await restart(moved.env("acme"), { providers })).toEqual([]);
    const down = await startProvider();
    await down.server.stop();
    expect(await restart(down.env("acme"))).toEqual([]);
  });
});
