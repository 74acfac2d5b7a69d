import { expect, onTestFinished, test } from "vitest";
import { addressesOf, textRecords } from "../../lib/runtime/dns";
import { startDns } from "../support/dns-server";

const NAME = "id.example.test";

async function setUp(entry?: Parameters<Awaited<ReturnType<typeof startDns>>["set"]>[1]) {
  const dns = await startDns();
  onTestFinished(dns.stop);
  dns.set(NAME, entry);
  return { dns, servers: [dns.address] };
}

const failure = (code: string) => ({
  code: "provider_unavailable",
  detail: `the DNS lookup of ${NAME} failed: ${code}`,
  failure: { kind: "dns" },
});

test("a text record's chunks are joined, and no answer is kept", async () => {
  const { dns, servers } = await setUp({ txt: [["foyer=", "abc"], ["v=spf1"]] });
  expect(await textRecords(servers, NAME)).toEqual(["foyer=abc", "v=spf1"]);
  dns.set(NAME, { txt: ["x".repeat(300)] });
  expect(await textRecords(servers, NAME)).toEqual(["x".repeat(300)]);
});

test.each([
  ["ENOTFOUND", undefined],
  ["ENODATA", {}],
])("%s means no text records, but is a failure for addresses", async (code, entry) => {
  const { servers } = await setUp(entry);
  expect(await textRecords(servers, NAME)).toEqual([]);
  await expect(addressesOf(servers, NAME)).rejects.toMatchObject(failure(code));
});

test.each([
  ["servfail", "ESERVFAIL"],
  ["refused", "EREFUSED"],
] as const)("%s is a failure", async (fail, code) => {
  const { servers } = await setUp({ fail });
  await expect(textRecords(servers, NAME)).rejects.toMatchObject(failure(code));
  await expect(addressesOf(servers, NAME)).rejects.toMatchObject(failure(code));
});

test("silence is a failure after five seconds, however many servers there are", async () => {
  const silent = [await setUp({ fail: "silence" }), await setUp({ fail: "silence" })];
  const servers = silent.flatMap((each) => each.servers);
  const start = performance.now();
  await Promise.all(
    [textRecords, addressesOf].map((lookUp) =>
      expect(lookUp(servers, NAME)).rejects.toMatchObject(failure("ETIMEOUT")),
    ),
  );
  expect(performance.now() - start).toBeLessThan(8000);
});

test("IPv4 comes first, even if it is answered last", async () => {
  const { servers } = await setUp(async ({ type }) => {
    if (type === "A") await new Promise((resolve) => setTimeout(resolve, 30));
    return { a: ["192.0.2.1", "192.0.2.2"], aaaa: ["2001:db8::1"] };
  });
  expect(await addressesOf(servers, NAME)).toEqual(["192.0.2.1", "192.0.2.2", "2001:db8::1"]);
});

test.each([
  ["A", "servfail", "2001:db8::1"],
  ["AAAA", "silence", "192.0.2.1"],
] as const)("if %s meets %s, the other family is enough", async (failing, fail, address) => {
  const { servers } = await setUp(({ type }) =>
    type === failing ? { fail } : { a: ["192.0.2.1"], aaaa: ["2001:db8::1"] },
  );
  const start = performance.now();
  expect(await addressesOf(servers, NAME)).toEqual([address]);
  expect(performance.now() - start).toBeLessThan(4000);
});
