import { createServer } from "node:http";
import { connect } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { proxiedFetch } from "../../lib/runtime/outbound";
import { listen } from "../../scripts/loopback";
import { serveOverTls } from "../support/certificate";
import { runScript, SETTINGS } from "../support/doctor";
import { startProvider } from "../support/test-app";

/** A forward proxy that wants a password. It looks no name up: every tunnel leads to loopback. */
async function startProxy() {
  const tunnels = new Set<string>();
  const server = createServer().on("connect", ({ url, headers }, client) => {
    client.on("error", () => {});
    if (headers["proxy-authorization"] !== `Basic ${btoa("me:p@ss")}`)
      return client.end("HTTP/1.1 407 Proxy Authentication Required\r\n\r\n");
    tunnels.add(url);
    const target = connect(Number(url.split(":").at(-1)), "127.0.0.1", () => {
      client.write("HTTP/1.1 200 OK\r\n\r\n");
      client.pipe(target).pipe(client);
    }).on("error", () => client.destroy());
  });
  const host = `127.0.0.1:${await listen(server)}`;
  onTestFinished(() => void server.close());
  return { host, url: `http://me:p%40ss@${host}`, tunnels };
}

/** A provider whose back channel is HTTPS at this host name, under a certificate of its own. */
async function startSecured(id: string, hostname = "127.0.0.1") {
  const provider = await startProvider();
  const { port, cert } = await serveOverTls(provider.issuer, onTestFinished);
  const host = `${hostname}:${port}`;
  const url = `https://${host}`;
  provider.metadata = {
    token_endpoint: `${url}/token`,
    jwks_uri: `${url}/jwks`,
    userinfo_endpoint: `${url}/userinfo`,
  };
  const discoveryUrl = `${url}/.well-known/openid-configuration`;
  const env = provider.env(id, { discoveryUrl, userinfo: "always", metadataTimeoutSeconds: "30" });
  return { host, cert, env };
}

async function signInWithEach(env, trusted: { cert: string }) {
  const { output } = await runScript("test/support/call-providers.ts", [], {
    env: { ...SETTINGS, NODE_EXTRA_CA_CERTS: "ca.pem", ...env },
    files: { "ca.pem": trusted.cert },
  });
  return JSON.parse(output);
}

test("a private CA is trusted, no other is, and no retry timer keeps the process alive", async () => {
  const [ours, other] = [await startSecured("ours"), await startSecured("other")];
  expect(await signInWithEach({ ...ours.env, ...other.env }, ours)).toEqual({
    ours: "ada",
    other: expect.stringMatching(/^discovery call .*(CERT|SIGNATURE)/),
  });
});

test("HTTPS_PROXY carries every call, but for NO_PROXY's hosts and plain loopback", async () => {
  const proxy = await startProxy();
  const [far, near] = [await startSecured("far", "id.example.test"), await startSecured("near")];
  const untrusted = await startSecured("untrusted", "id.example.test");
  const env = {
    ...far.env,
    ...near.env,
    ...untrusted.env,
    ...(await startProvider()).env("plain"),
    HTTPS_PROXY: proxy.url,
    HTTP_PROXY: "not a URL, and not read",
    NO_PROXY: `.internal.test, ${near.host}`,
  };

  expect(await signInWithEach(env, { cert: far.cert + near.cert })).toEqual({
    far: "ada",
    near: "ada",
    plain: "ada",
    untrusted: expect.stringMatching(/CERT|SIGNATURE/),
  });
  expect(proxy.tunnels).toEqual(new Set([far.host, untrusted.host]));
});

test("a proxy given with no scheme is used, and its refusal is named", async () => {
  const proxy = await startProxy();
  const acme = await startSecured("acme");
  expect(await signInWithEach({ ...acme.env, https_proxy: proxy.host }, acme)).toEqual({
    acme: `discovery call to ${acme.host}: the proxy answered HTTP 407`,
  });
});

test("with no proxy set, the global fetch stays in use", () => {
  expect(proxiedFetch({ NO_PROXY: "localhost" })).toBeUndefined();
});
