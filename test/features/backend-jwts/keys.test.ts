import { randomBytes } from "node:crypto";
import { decodeProtectedHeader } from "jose";
import { describe, expect, test } from "vitest";
import { signJwt } from "../../../lib/auth";
import { replaceKeys } from "../../../lib/features/backend-jwts/keys";
import { cleanUp } from "../../../lib/runtime/cleanup";
import { rowsOf } from "../../support/accounts";
import { AUDIENCE, KEY_SET, keyIds, keySetOf, verify } from "../../support/backend-jwts";
import { dialects, startApp } from "../../support/test-app";

const [HOUR, DAY] = [3600, 86_400];
const kidOf = (jwt: string) => decodeProtectedHeader(jwt).kid;
const newSecret = () => randomBytes(32).toString("hex");

describe.each(dialects)("on %s", (dialect) => {
  async function start(env = {}, clock?) {
    const site = await startApp({
      dialect,
      clock,
      env: { AUTH_API_TOKENS: "true", AUTH_OAUTH_SERVER: "true", ...env },
    });
    return {
      ...site,
      sign: async (options?) => site.as(await site.signInAs(), () => signJwt(AUDIENCE, options)),
      /** An instance on the same store. */
      another: (changed = {}) => start({ ...site.env, ...changed }, site.clock),
    };
  }

  test("the key set is where the metadata says, for anyone, and has no private half", async () => {
    const site = await start();
    const metadata = await site.visitor().request("/.well-known/oauth-authorization-server");
    const response = await site.visitor().request((await metadata.json()).jwks_uri);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      "access-control-allow-origin": "*",
      "cache-control": "public, max-age=60",
    });
    const text = expect.any(String);
    const key = { kty: "EC", crv: "P-256", alg: "ES256", use: "sig", kid: text, x: text, y: text };
    expect(await response.json()).toEqual({ keys: [key, key] });
    expect((await site.visitor().request(KEY_SET, { method: "OPTIONS" })).status).toBe(204);
    for (const { sealed_key } of await rowsOf(site, "foyer_signing_keys"))
      expect(decodeProtectedHeader(sealed_key).enc).toBe("A256GCM");
  });

  test("a key is published a turn before it signs, and until its last JWT has expired", async () => {
    const site = await start();
    const kept = await keySetOf(site);
    const [first, second] = await keyIds(site);
    site.clock.advance(30 * DAY - 120);
    const last = await site.sign({ seconds: 3600 });
    expect(kidOf(last)).toBe(first);

    site.clock.advance(121);
    const next = await site.sign();
    expect(kidOf(next)).toBe(second);
    await verify(site, next, kept);
    site.clock.advance(HOUR - 240);
    await cleanUp(site.app);
    await verify(site, last);
    const [, , third] = await keyIds(site);

    site.clock.advance(600);
    expect(await keyIds(site)).toEqual([second, third]);
    await cleanUp(site.app);
    expect(await rowsOf(site, "foyer_signing_keys")).toHaveLength(2);
  });

  test("an app that has stood still for a year signs with a new key", async () => {
    const site = await start();
    await site.sign();
    const before = await keyIds(site);
    site.clock.advance(365 * DAY);
    await verify(site, await site.sign());
    expect(new Set([...before, ...(await keyIds(site))]).size).toBe(4);
  });

  test("instances agree, when they start together and when a turn ends", async () => {
    const site = await start();
    const all = [site, await site.another(), await site.another()];
    for (const one of all) await one.db();
    for (const count of [2, 3]) {
      const sets = await Promise.all(all.map(keyIds));
      const jwts = await Promise.all(all.map((one) => one.sign()));
      expect(sets).toEqual([sets[0], sets[0], sets[0]]);
      expect(new Set(jwts.map(kidOf)).size).toBe(1);
      expect(await rowsOf(site, "foyer_signing_keys")).toHaveLength(count);
      site.clock.advance(30 * DAY);
    }
  });

  test("an instance whose clock is behind makes no key of its own", async () => {
    const site = await start();
    const kid = kidOf(await site.sign());
    const behind = await start(site.env);
    behind.clock.advance(-60);
    expect(kidOf(await behind.sign())).toBe(kid);
    expect(await keyIds(behind)).toHaveLength(2);
  });

  test("the keys move to a new AUTH_SECRET while the old one is listed", async () => {
    const site = await start();
    const [kid, before, secret] = [kidOf(await site.sign()), await keyIds(site), newSecret()];
    const both = await site.another({ AUTH_SECRET: `${secret},${site.env.AUTH_SECRET}` });
    expect(kidOf(await both.sign())).toBe(kid);
    await cleanUp(both.app);
    const after = await site.another({ AUTH_SECRET: secret });
    expect([kidOf(await after.sign()), await keyIds(after)]).toEqual([kid, before]);
  });

  test("without the old one, both go on signing through a deployment, and the old keys then go", async () => {
    const old = await start();
    const [earlier, before] = [await old.sign({ seconds: 3600 }), await keyIds(old)];
    const site = await old.another({ AUTH_SECRET: newSecret() });
    const fresh = await site.sign();
    expect(before).not.toContain(kidOf(fresh));
    await verify(old, fresh);

    await cleanUp(site.app);
    expect(site.logs).toContainEqual(
      expect.objectContaining({ event: expect.stringContaining("AUTH_SECRET"), id: before[0] }),
    );
    site.clock.advance(600);
    for (const jwt of [earlier, await old.sign(), await site.sign()]) await verify(site, jwt);
    expect(await keyIds(site)).toHaveLength(4);

    site.clock.advance(2 * HOUR);
    expect(await keyIds(site)).toEqual([kidOf(fresh), expect.not.toBeOneOf(before)]);
  });

  test("replaced keys leave the set at once, and another instance follows", async () => {
    const site = await start();
    const leaked = await site.sign();
    const { added } = await replaceKeys((await site.another()).app);
    expect(await keyIds(site)).toEqual(added);
    await expect(verify(site, leaked)).rejects.toThrow("no applicable key");
    site.clock.advance(10);
    expect(kidOf(await site.sign())).toBe(added[0]);
  });

  test("a failure to read the keys is not kept", async () => {
    const site = await start();
    const { schema } = await site.db();
    await schema.alterTable("foyer_signing_keys").renameTo("away").execute();
    await expect(site.sign()).rejects.toThrow("foyer_signing_keys");
    const failed = await site.visitor().request(KEY_SET);
    expect([failed.ok, failed.headers.get("cache-control")]).toEqual([false, "private, no-store"]);
    await schema.alterTable("away").renameTo("foyer_signing_keys").execute();
    await verify(site, await site.sign());
  });
});
