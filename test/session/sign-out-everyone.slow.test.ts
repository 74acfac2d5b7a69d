import { sql } from "kysely";
import { describe, expect, test } from "vitest";
import { adminActions, secondFactorPage } from "../../lib/auth/pages";
import { cleanUp } from "../../lib/runtime/cleanup";
import { rowsOf } from "../support/accounts";
import { numbers } from "../support/crowd";
import { impersonate, startWithSupport } from "../support/impersonation";
import { outcomeOf } from "../support/organizations";
import { dialects } from "../support/test-app";

describe.each(dialects)("on %s", (dialect) => {
  test.each([false, true])(
    "it holds on another instance at once, with tokens: %s",
    async (tokens) => {
      const site = await startWithSupport({ dialect });
      const { ada, ben, sam } = site;
      const [eve, waiting] = [site.visitor(), site.visitor()];
      await eve.signIn("acme", { login_hint: "eve" });
      await site.enrol(eve);
      await waiting.signIn("acme", { login_hint: "eve" });
      await impersonate(sam, ben.id);
      const token = await site.newToken(ada, { organization: site.id });
      const other = await site.restart();
      const signedIn = async () =>
        (await Promise.all([ada, ben, sam, eve].map((one) => other.there(one).me()))).filter(
          Boolean,
        );
      expect(await signedIn()).toHaveLength(4);

      await site.admin.signOutEveryone({ tokens });
      expect([await signedIn(), await other.works(token)]).toEqual([[], !tokens]);
      expect(await site.open(waiting, secondFactorPage)).toContain("attempt_expired");
      expect(await site.banner(sam)).toBeUndefined();
      const details = await site.admin.readUser(ada.id);
      expect([details.sessions.length, details.apiTokens.length]).toEqual([0, tokens ? 0 : 1]);
      expect((await site.admin.listActions()).items[0]).toMatchObject({
        event: "sign_out_everyone",
        actor: "a job",
      });

      // No clock has a say in it.
      site.clock.advance(-3600);
      const back = await site.person("ada");
      const fresh = await site.newToken(back);
      await cleanUp(site.app);
      expect([await site.idOf(back), await other.works(fresh)]).toEqual([ada.id, true]);
      expect(await rowsOf(site, "sessions")).toHaveLength(1);
      expect(await rowsOf(site, "foyer_api_tokens")).toHaveLength(tokens ? 1 : 2);
      expect(await rowsOf(site, "provider_tokens")).toEqual([]);

      await site.admin.signOutEveryone({ tokens });
      expect([await back.me(), await other.works(fresh)]).toEqual([null, !tokens]);
    },
  );

  test("it writes to no session's row, and leaves those to the cleanup", async () => {
    const site = await startWithSupport({ dialect });
    const now = site.clock.now();
    await sql
      .raw(`insert into sessions (id, user_id, provider, user_agent, created_at, last_seen_at, expires_at)
        select 's' || n, '${site.ben.id}', 'test', '', ${now}, ${now}, ${now + 1e9} from ${numbers(2500)}`)
      .execute(await site.db());
    const before = await rowsOf(site, "sessions");
    await site.admin.signOutEveryone();
    expect(await rowsOf(site, "sessions")).toEqual(before);
    await cleanUp(site.app);
    expect(await rowsOf(site, "sessions")).toEqual([]);
  });

  test("a token that is being made meanwhile does not outlive it", async () => {
    const site = await startWithSupport({ dialect });
    for (let round = 0; round < 12; round++) {
      const ada = await site.person("ada");
      const ending = new Promise((resolve) => setTimeout(resolve, round)).then(() =>
        site.admin.signOutEveryone({ tokens: true }),
      );
      const [token] = await Promise.all([site.newToken(ada), ending]);
      expect(await site.works(token)).toBe(false);
    }
  });
});

test("the console's takes the role and a recent sign-in, and signs its admin out too", async () => {
  const site = await startWithSupport();
  const press = async (browser) => outcomeOf(await site.act(browser, adminActions.signOutEveryone));
  expect(await press(site.ben)).toBe("403");
  site.clock.advance(16 * 60);
  expect(await press(site.sam)).toBe("reauthentication_required");
  expect(await site.idOf(site.ben)).toBe(site.ben.id);
  const sam = await site.person("sam");
  expect(await press(sam)).toBe("everyone_signed_out");
  expect([await sam.me(), await site.ben.me()]).toEqual([null, null]);
});
