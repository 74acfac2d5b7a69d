import { createServer as createHttpServer, type RequestListener } from "node:http";
import { createServer as createHttpsServer } from "node:https";
import { connect, createServer, isIP, type Server, Socket } from "node:net";
import { text } from "node:stream/consumers";
import tls from "node:tls";
import { gzipSync } from "node:zlib";
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { AuthError } from "../../lib/protocol/errors";
import { createHttp } from "../../lib/protocol/http";
import {
  type PublicFetchOptions,
  publicFetch,
  requirePublicUrl,
} from "../../lib/runtime/public-fetch";
import { listen } from "../../scripts/loopback";
import { throwawayCertificate } from "../support/certificate";
import { startDns } from "../support/dns-server";

const HOST = "id.example.test";
const [PUBLIC, PUBLIC_6] = ["93.184.215.14", "2606:2800:21f::1"];
const REFUSED = { code: "provider_misconfigured", failure: { kind: "configuration" } };
const certificate = throwawayCertificate();

let dns: Awaited<ReturnType<typeof startDns>>;
let ownPorts: Set<number>;
/** Where each socket was meant to go: addresses, or a name that was left to the system. */
let dialled: string[];

/** Whatever a socket is aimed at, it reaches one of the test's own servers or nothing. */
function fenceSockets() {
  const real = Socket.prototype.connect;
  vi.spyOn(Socket.prototype, "connect").mockImplementation(function (this: Socket, ...args) {
    const [given, listener] = args.flat();
    const { host, port, lookup } = given;
    if (!ownPorts.has(Number(port))) throw new Error(`Tests may not contact ${host}:${port}`);
    if (isIP(host) || !lookup) {
      dialled.push(host);
      return real.call(this, { host: "127.0.0.1", port }, listener);
    }
    const toLoopback = (name, wanted, found) =>
      lookup(name, wanted, (error, all) => {
        dialled.push(...all.map((one) => one.address));
        found(error, [{ address: "127.0.0.1", family: 4 }]);
      });
    return real.call(this, { ...given, lookup: toLoopback }, listener);
  });
}

beforeEach(async () => {
  [dns, ownPorts, dialled] = [await startDns(), new Set(), []];
  dns.set(HOST, { a: [PUBLIC] });
  fenceSockets();
  const real = tls.connect;
  vi.spyOn(tls, "connect").mockImplementation((given) => real({ ...given, ca: certificate.cert }));
});

afterEach(async () => {
  vi.restoreAllMocks();
  await dns.stop();
});

function options(more: Partial<PublicFetchOptions> = {}): PublicFetchOptions {
  return { privateHosts: [], dnsServers: [dns.address], ...more };
}

async function start(server: Server) {
  const sockets: Socket[] = [];
  server.on("connection", (socket) => sockets.push(socket.on("error", () => {})));
  const port = await listen(server);
  ownPorts.add(port);
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  const allClosed = () => expect.poll(() => sockets.filter((one) => !one.closed).length).toBe(0);
  return { port, url: `https://${HOST}:${port}/`, sockets, allClosed };
}

const hello: RequestListener = (_, response) => response.end("hello");
const startSite = (handler = hello, keys = certificate) => start(createHttpsServer(keys, handler));
const startMute = () => start(createServer((socket) => socket.resume()));

/** It records what it is asked for, and every tunnel leads to loopback. */
async function startProxy(noProxy = "") {
  const tunnels: string[] = [];
  const server = createHttpServer().on("connect", ({ url, headers }, client) => {
    if (headers["proxy-authorization"] !== `Basic ${btoa("me:p@ss")}`)
      return client.end("HTTP/1.1 407 Proxy Authentication Required\r\n\r\n");
    tunnels.push(headers.host === url ? url : `${url} for ${headers.host}`);
    const target = connect(Number(url.split(":").at(-1)), "127.0.0.1", () => {
      client.write("HTTP/1.1 200 OK\r\n\r\n");
      client.pipe(target).pipe(client);
    }).on("error", () => client.destroy());
    client.on("close", () => target.destroy());
  });
  const started = await start(server);
  const proxy = { url: `http://me:p%40ss@127.0.0.1:${started.port}`, noProxy };
  return { ...started, proxy, tunnels };
}

const get = (url: string, more?: Partial<PublicFetchOptions>, init: RequestInit = {}) =>
  publicFetch(options(more))(url, init);
const read = async (...args: Parameters<typeof get>) => (await get(...args)).text();
const list = (words: string) => words.trim().split(/\s+/);
const asHost = (address: string) => (address.includes(":") ? `[${address}]` : address);
const asRecord = (address: string) => ({ [address.includes(":") ? "aaaa" : "a"]: [address] });

describe("which URLs are public", () => {
  const check = (url: string, more?) => requirePublicUrl(options(more), url);

  test.each(
    list(`0.0.0.0 0.1.2.3 10.0.0.1 100.64.0.1 100.100.100.200 127.0.0.1 127.9.9.9 168.63.129.16
      169.254.169.254 172.16.0.1 172.31.255.255 192.0.0.192 192.168.1.1 198.18.0.1 224.0.0.1
      240.0.0.1 255.255.255.255 :: ::1 ::7f00:1 ::a00:1 ::ffff:7f00:1 ::ffff:a83f:8110
      ::ffff:0:a00:1 64:ff9b::a9fe:a9fe 64:ff9b:1::1 100::1 2001::1 2001:db8::1 2002:a00:1::1
      4000::1 fc00::1 fd00:ec2::254 fe80::1 fec0::1 ff02::1`),
  )("%s is refused, as it stands and among a name's public addresses", async (address) => {
    await expect(check(`https://${asHost(address)}/`)).rejects.toMatchObject(REFUSED);
    const { a = [], aaaa = [] } = asRecord(address);
    dns.set(HOST, { a: [PUBLIC, ...a], aaaa: [PUBLIC_6, ...aaaa] });
    await expect(check(`https://${HOST}/`)).rejects.toMatchObject({
      ...REFUSED,
      detail: `${HOST} is not a public address. To allow it, list it in AUTH_SSO_PRIVATE_HOSTS`,
    });
  });

  test.each(
    list(`2130706433 0x7f000001 0177.0.0.1 127.1 0 127.0.0.1. ①②⑦.0.0.1 0xa83f8110
      [::ffff:127.0.0.1] [::127.0.0.1] localhost LOCALHOST. a.b.localhost a.localhost.`),
  )("%s is refused without asking DNS", async (host) => {
    await expect(check(`https://${host}/`)).rejects.toMatchObject(REFUSED);
    expect(dns.questions).toEqual([]);
  });

  test.each([PUBLIC, PUBLIC_6, "172.32.0.1", "100.128.0.1"])("%s passes", async (address) => {
    dns.set(HOST, asRecord(address));
    for (const host of [asHost(address), HOST, `${HOST}.`]) await check(`https://${host}/`);
    expect(dialled).toEqual([]);
  });

  test.each([
    `http://${HOST}/`,
    `https://me:secret@${HOST}/`,
    `https://secret@${HOST}/`,
    `ftp://${HOST}/`,
    "data:,secret",
    "secret",
  ])("%s is refused even for a listed host, and is not quoted", async (url) => {
    await expect(check(url, { privateHosts: [HOST] })).rejects.toMatchObject({
      ...REFUSED,
      detail: expect.not.stringContaining("secret"),
    });
  });

  test.each([
    [HOST, `https://${HOST}:8443`, true],
    [HOST, "https://ID.example.test.", true],
    [`${HOST}:443`, `https://${HOST}`, true],
    [`${HOST}:443`, `https://${HOST}:8443`, false],
    ["example.test", `https://${HOST}`, false],
    ["[fd00::1]:8443", "https://[fd00:0::1]:8443", true],
    ["localhost:80", "http://localhost", true],
    ["localhost", "http://127.0.0.1", false],
    ["10.0.0.1", "http://10.0.0.1", false],
  ])("with %s listed, %s passes: %s", async (listed, url, passes) => {
    dns.set(HOST, { a: ["10.0.0.1"] });
    const error = await check(url, { privateHosts: [listed] }).catch((thrown) => thrown);
    expect(error?.code).toBe(passes ? undefined : REFUSED.code);
  });

  test("a name with no address is a failure of DNS", async () => {
    await expect(check("https://none.test/")).rejects.toMatchObject({ failure: { kind: "dns" } });
  });
});

describe("where the connection goes", () => {
  test("a refusal is an AuthError, and nothing is dialled", async () => {
    const [{ port }, { proxy }] = [await startSite(), await startProxy()];
    dns.set(HOST, { a: ["127.0.0.1"] });
    for (const origin of [`https://${HOST}`, "https://127.1", "http://localhost"]) {
      for (const more of [{}, { proxy }]) {
        const error = await get(`${origin}:${port}/`, more).catch((thrown) => thrown);
        expect(error).toBeInstanceOf(AuthError);
        expect(error).toMatchObject(REFUSED);
      }
    }
    expect(dialled).toEqual([]);
  });

  test("a name that changes its answer gains nothing", async () => {
    const site = await startSite();
    const answers = [PUBLIC];
    dns.set(HOST, ({ type }) =>
      type === "A" ? { a: [answers.pop() ?? "127.0.0.1"] } : { aaaa: [PUBLIC_6] },
    );
    const fetch = publicFetch(options());
    expect(await (await fetch(site.url, {})).text()).toBe("hello");
    expect(dns.questions).toHaveLength(2);
    await expect(fetch(site.url, {})).rejects.toMatchObject(REFUSED);
    expect(dialled).toEqual([PUBLIC, PUBLIC_6]);
  });

  test.each([PUBLIC, PUBLIC_6])("a proxy is asked for %s, and not the name", async (address) => {
    const site = await startSite(({ headers, socket }, response) =>
      response.end(`${headers.host} ${socket.servername} ${headers["proxy-authorization"]}`),
    );
    const { proxy, tunnels, allClosed } = await startProxy();
    dns.set(HOST, asRecord(address));
    expect(await read(site.url, { proxy })).toBe(`${HOST}:${site.port} ${HOST} undefined`);
    expect(tunnels).toEqual([`${asHost(address)}:${site.port}`]);
    await allClosed();
  });

  test("NO_PROXY is matched by name, and the environment is not read", async () => {
    const [site, { proxy, tunnels }] = [await startSite(), await startProxy(".example.test")];
    vi.stubEnv("https_proxy", proxy.url);
    for (const more of [{ proxy }, {}]) expect(await read(site.url, more)).toBe("hello");
    expect([tunnels, dialled]).toEqual([[], [PUBLIC, PUBLIC]]);
  });

  test("a SOCKS proxy is refused", async () => {
    const { port, url } = await startMute();
    const proxy = { url: `socks5://127.0.0.1:${port}`, noProxy: "" };
    await expect(get(url, { proxy })).rejects.toMatchObject(REFUSED);
    expect(dialled).toEqual([]);
  });

  test("the certificate must be trusted and have the host's name, with a proxy or none", async () => {
    const [site, untrusted] = [await startSite(), await startSite(hello, throwawayCertificate())];
    const { proxy } = await startProxy();
    // The certificate is good for this address, which must not be enough.
    dns.set("other.test", { a: ["127.0.0.1"] });
    for (const more of [{}, { proxy }]) {
      await expect(
        get(`https://other.test:${site.port}/`, { ...more, privateHosts: ["other.test"] }),
      ).rejects.toMatchObject({ cause: { code: "ERR_TLS_CERT_ALTNAME_INVALID" } });
      await expect(get(untrusted.url, more)).rejects.toMatchObject({
        cause: { code: expect.stringMatching(/CERT|SIGNATURE/) },
      });
    }
  });

  test("a listed host is resolved by the given servers, or else by the system", async () => {
    const site = await startSite();
    dns.set(HOST, { a: ["127.0.0.1"] });
    await get(site.url, { privateHosts: [HOST] });
    const { Resolver } = await import("node:dns/promises");
    for (const query of ["resolve4", "resolve6"] as const)
      vi.spyOn(Resolver.prototype, query).mockRejectedValue(new Error("Tests may not ask this"));
    await get(site.url, { privateHosts: [HOST], dnsServers: [] });
    expect(dialled).toEqual(["127.0.0.1", HOST]);
  });

  test("plain HTTP to a listed loopback host takes neither DNS nor the proxy", async () => {
    const [{ port }, { proxy, sockets }] = [
      await start(createHttpServer(hello)),
      await startProxy(),
    ];
    const more = { privateHosts: ["localhost"], proxy };
    expect(await read(`http://localhost:${port}/`, more)).toBe("hello");
    expect([dns.questions, sockets]).toEqual([[], []]);
  });
});

describe("the exchange", () => {
  const discover = (url: string, more?) =>
    createHttp({
      fetch: publicFetch(options(more)),
      now: Date.now,
      watch: { record() {} },
      timeoutSeconds: 30,
      metadataTimeoutSeconds: 30,
    })("discovery", url, {}, (reply) => reply.text);

  test("the method, the headers and the body are sent", async () => {
    const { url } = await startSite(async (request, response) => {
      const { method, headers } = request;
      response.end(`${method} ${headers["x-a"]} ${headers["content-type"]} ${await text(request)}`);
    });
    const send = (body) => read(url, {}, { method: "POST", headers: { "x-a": "1" }, body });
    expect(await send("é")).toBe("POST 1 text/plain;charset=UTF-8 é");
    expect(await send(new URLSearchParams({ a: "b c" }))).toMatch(/form-urlencoded.* a=b\+c$/);
  });

  test("no redirect is followed, by this fetch or by its caller", async () => {
    const site = await startSite((_, response) =>
      response.writeHead(302, { location: "/b" }).end(),
    );
    const response = await get(site.url, {}, { redirect: "follow" });
    expect([response.status, response.headers.get("location")]).toEqual([302, null]);
    await expect(discover(site.url)).rejects.toMatchObject({ failure: { status: 302 } });
    expect(site.sockets).toHaveLength(2);
  });

  test("a proxy's refusal is named", async () => {
    const [site, { port }] = [await startSite(), await startProxy()];
    const proxy = { url: `http://127.0.0.1:${port}`, noProxy: "" };
    await expect(discover(site.url, { proxy })).rejects.toMatchObject({
      detail: expect.stringContaining("the proxy answered HTTP 407"),
    });
  });

  test("a status may have no body, but must exist", async () => {
    const { url } = await startSite((request, response) =>
      response.writeHead(Number(request.url.slice(1))).end(),
    );
    for (const status of [204, 304, 401]) expect((await get(url + status)).status).toBe(status);
    await expect(get(`${url}999`)).rejects.toMatchObject({ code: "provider_response_invalid" });
  });

  test("the size is counted after decompression", async () => {
    const { url, allClosed } = await startSite((request, response) => {
      const body = gzipSync(Buffer.alloc(Number(request.url.slice(1)), 0xff));
      response.writeHead(200, { "content-encoding": "gzip" }).end(body);
    });
    const response = await get(`${url}262144`);
    expect(response.headers.has("content-encoding")).toBe(false);
    expect(Buffer.alloc(262_144, 0xff).equals(Buffer.from(await response.arrayBuffer()))).toBe(
      true,
    );
    const tooLarge = { code: "provider_response_invalid" };
    await expect(get(`${url}262145`)).rejects.toMatchObject(tooLarge);
    await expect(get(`${url}11`, { maxBytes: 10 })).rejects.toMatchObject(tooLarge);
    await allClosed();
  });

  test("a signal ends the lookup", async () => {
    const [{ url }, abort] = [await startSite(), new AbortController()];
    dns.set(HOST, () => {
      abort.abort();
      return { fail: "silence" };
    });
    const start = performance.now();
    await expect(get(url, {}, { signal: abort.signal })).rejects.toHaveProperty(
      "name",
      "AbortError",
    );
    expect(performance.now() - start).toBeLessThan(4000);
  });

  test.each(["handshake", "tunnel", "tunnelled handshake", "body"])(
    "a signal ends a stalled %s, and its socket",
    async (stage) => {
      const stalled = await (stage === "body"
        ? startSite((_, response) => response.write("hel"))
        : startMute());
      const proxy = {
        tunnel: { url: `http://127.0.0.1:${stalled.port}`, noProxy: "" },
        "tunnelled handshake": (await startProxy()).proxy,
      }[stage];
      const abort = new AbortController();
      const sent = get(stalled.url, { proxy }, { signal: abort.signal });
      await expect.poll(() => stalled.sockets.length).toBe(1);
      setTimeout(() => abort.abort(), 100);
      await expect(sent).rejects.toHaveProperty("name", "AbortError");
      await stalled.allClosed();
      expect(stalled.sockets).toHaveLength(1);
    },
  );

  test("no socket outlives its call, even if the body is never read", async () => {
    const site = await startSite();
    const fetch = publicFetch(options());
    await Promise.all(Array.from({ length: 20 }, () => fetch(site.url, {})));
    await site.allClosed();
  });
});
