import { expect, test } from "vitest";
import { answer, held, startWatched, until } from "../../support/outages";
import { newKey } from "../../support/scripted-provider";

const UNKNOWN = { code: "token_key_unknown" };

async function startWarm() {
  const watched = await startWatched({ options: { idTokenAlg: "ES256" } });
  const { provider, server } = watched;
  const rotate = () => {
    provider.keys = [newKey("ES256")];
  };
  rotate();
  const keys = server.publishedKeys(await server.ready());
  const verify = async (key = provider.keys[0]) => server.verify(await provider.sign({}, key));
  return { ...watched, keys, rotate, verify };
}

test("a new key works at once, also twice in a row", async () => {
  const { rotate, verify, fetches } = await startWarm();
  for (const expected of [2, 3]) {
    rotate();
    await verify();
    expect(fetches("keys")).toBe(expected);
  }
});

test("a key that a successful refresh no longer lists stops working", async () => {
  const { provider, server, rotate, verify } = await startWarm();
  const [old] = provider.keys;
  rotate();
  await expect(verify(old)).resolves.toBeDefined();
  await server.warmUp();
  await expect(verify(old)).rejects.toMatchObject(UNKNOWN);
});

test("unknown keys cause one refetch in five seconds, and hold up no ordinary refresh", async () => {
  const { server, clock, verify, fetches } = await startWarm();
  const miss = () => expect(verify(newKey("ES256"))).rejects.toMatchObject(UNKNOWN);
  await Promise.all(Array.from({ length: 10 }, miss));
  await miss();
  expect(fetches("keys")).toBe(2);
  await server.warmUp();
  expect(fetches("keys")).toBe(3);
  clock.advance(5);
  await miss();
  expect(fetches("keys")).toBe(4);
});

test("a miss during another's refetch shares it", async () => {
  const { provider, keys, rotate, fetches } = await startWarm();
  const slow = held();
  provider.override.jwks = slow.override;
  rotate();
  const first = keys.refetchAfterMiss();
  await until(() => expect(provider.calls("jwks")).toHaveLength(2));
  const second = keys.refetchAfterMiss();
  slow.release();

  const published = [provider.keys[0].jwk];
  expect(await Promise.all([first, second])).toEqual([published, published]);
  expect(fetches("keys")).toBe(2);
});

test("a miss does not settle for a fetch that was answered before the rotation", async () => {
  const { provider, keys, rotate } = await startWarm();
  const slow = held();
  provider.override.jwks = slow.override;
  void keys.refresh();
  await until(() => expect(provider.calls("jwks")).toHaveLength(2));
  rotate();
  const miss = keys.refetchAfterMiss();
  slow.release();
  expect(await miss).toEqual([provider.keys[0].jwk]);
});

test("a logout token with an unknown key does not delay a real rotation", async () => {
  const { provider, client, rotate, verify } = await startWarm();
  const bogus = await provider.sign({}, newKey("ES256"));
  await expect(client.verifyLogoutToken(bogus)).rejects.toMatchObject(UNKNOWN);
  rotate();
  await expect(verify()).resolves.toBeDefined();
});

test("a stranger is throttled even if the provider's answer differs each time", async () => {
  const { provider, keys, fetches } = await startWarm();
  provider.override.jwks = () =>
    Response.json({ keys: [provider.keys[0].jwk], n: fetches("keys") });
  for (let misses = 0; misses < 10; misses++) await keys.refetchAfterMiss("stranger");
  expect(fetches("keys")).toBe(2);
});

test("a new key that cannot be fetched is blamed on the outage, each time", async () => {
  const { provider, rotate, verify, fetches } = await startWarm();
  provider.override.jwks = answer(503);
  rotate();
  await expect(verify()).rejects.toMatchObject({ code: "provider_unavailable" });
  await expect(verify()).rejects.toMatchObject({ code: "provider_unavailable" });
  expect(fetches("keys")).toBe(2);
});
