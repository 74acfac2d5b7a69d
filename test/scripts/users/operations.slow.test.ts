import { sql } from "kysely";
import { describe, expect, test } from "vitest";
import { signJwt } from "../../../lib/auth";
import { migrations } from "../../../lib/store/migrations";
import { rowsOf } from "../../support/accounts";
import { AUDIENCE, keyIds, verify } from "../../support/backend-jwts";
import { CLI_REDIRECT, startWithOAuth } from "../../support/oauth";
import { startWithAcme } from "../../support/organizations";
import { dialects, startApp } from "../../support/test-app";
import { runUsers } from "../../support/users-command";

describe.each(dialects)("on %s", (dialect) => {
  test("migrate makes the store and exits, and of two at once only one applies each", async () => {
    const site = await startApp({ dialect });
    const runs = await Promise.all([1, 2].map(() => runUsers(site, ["migrate", "--json"])));
    expect(runs.map(({ code }) => code)).toEqual([0, 0]);
    const applied = runs.flatMap(({ output }) => JSON.parse(output).applied);
    expect(applied.filter((name) => !name.startsWith("app/"))).toEqual(Object.keys(migrations));
    expect(await rowsOf(site, "migrations")).toHaveLength(applied.length);
    expect(site.app.store.applied).toEqual([]);
    expect((await runUsers(site, ["migrate"])).output).toBe("The database is up to date.\n");
  });

  test("a migration that fails is named, undone, and fails the command", async () => {
    const site = await startApp({ dialect });
    const [name, db] = ["foyer/011-impersonation-and-trail", await site.db()];
    await sql`delete from migrations where name = ${name}`.execute(db);
    const { code, output } = await runUsers(site, ["migrate"]);
    expect([code, output]).toEqual([1, expect.stringContaining(`${name} failed, and was undone`)]);
  });

  test("sign-out-everyone ends sessions, and tokens only if asked, and is in both logs", async () => {
    const site = await startWithAcme({ dialect });
    const token = await site.newToken(site.ada);
    await runUsers(site, ["sign-out-everyone", "--tokens", "--dry-run"]);
    const first = await runUsers(site, ["sign-out-everyone"], { AUTH_LOG_EVENTS: "true" });
    expect(first.output).toMatch(/trail name="everyone_signed_out".* job="[^"]*command line"/);
    expect([first.code, await site.ada.me(), (await site.call(token)).status]).toEqual([
      0,
      null,
      200,
    ]);

    await runUsers(site, ["sign-out-everyone", "--tokens"]);
    expect((await site.call(token)).status).toBe(401);
    const { items } = await site.admin.listActions();
    expect(items.map(({ detail }) => detail)).toEqual(["with every API token", ""]);
  });

  test("replace-jwt-keys withdraws every key, and a running instance follows", async () => {
    const site = await startWithOAuth({ dialect });
    const sign = () => site.as(site.ada, () => signJwt(AUDIENCE));
    const [leaked, before] = [await sign(), await keyIds(site)];
    await runUsers(site, ["replace-jwt-keys", "--dry-run"]);
    expect(await keyIds(site)).toEqual(before);

    const { removed, added } = JSON.parse(
      (await runUsers(site, ["replace-jwt-keys", "--json"])).output,
    );
    expect([removed.sort(), added]).toEqual([before.sort(), await keyIds(site)]);
    await expect(verify(site, leaked)).rejects.toThrow("no applicable key");
    site.clock.advance(10);
    expect((await verify(site, await sign())).sub).toBe(site.ada.id);

    const whileOff = await runUsers(site, ["replace-jwt-keys"], { AUTH_OAUTH_SERVER: "false" });
    expect(whileOff.output).toContain("AUTH_OAUTH_SERVER is off");
    expect(await rowsOf(site, "foyer_signing_keys")).toEqual([]);
  });

  test("show lists a user's connected apps", async () => {
    const site = await startWithOAuth({ dialect });
    const { client_id } = await site.oauth.register({
      client_name: "Example Editor",
      redirect_uris: [CLI_REDIRECT],
      token_endpoint_auth_method: "none",
    });
    await site.oauth.connect(site.ada, { client_id, organization: site.id });
    expect((await runUsers(site, ["show", site.ada.email])).output).toMatch(
      /API tokens\n {2}None\n\nConnected apps\n.*Example Editor +127\.0\.0\.1 +acme .*never used\n/,
    );
  });
});
