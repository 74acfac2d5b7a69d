import { expect, onTestFinished, test } from "vitest";
import { line } from "../../../lib/providers";
import { checkProvider } from "../../../scripts/doctor/provider";
import { cases } from "../../providers/cases";
import { serveOverTls } from "../../support/certificate";
import { askDoctor, SETTINGS } from "../../support/doctor";
import { newKeyPair } from "../../support/key-pair";
import { answer, never, withHeaders } from "../../support/outages";
import { newKey } from "../../support/scripted-provider";
import { CLIENT, codeFlow, standIn, type Wire } from "../../support/stand-in";
import { startProvider } from "../../support/test-app";

const dated = (seconds: number, headers = {}) => ({
  discovery: (usual) =>
    withHeaders({ date: new Date(Date.now() + seconds * 1000).toUTCString(), ...headers })(usual),
});
const weakKey = newKeyPair("rsa", { modulusLength: 1024 }).publicKey;
const RSA_PEM = newKey().privateKey.export({ type: "pkcs8", format: "pem" });

/** By id: what is changed in the provider, the one problem that this gives, and our options. */
const CASES = {
  sound: [{}],
  cached: [{ override: dated(-900, { age: "900" }) }],
  shared: [
    { metadata: { id_token_signing_alg_values_supported: ["HS256"] } },
    undefined,
    { idTokenAlg: "HS256" },
  ],
  hanging: [
    { override: { discovery: never } },
    /no answer in 0.2 s \/ .*AUTH_HANGING_METADATA_TIMEOUT_SECONDS/,
    { metadataTimeoutSeconds: "0.2" },
  ],
  lost: [{ override: { discovery: answer(404) } }, /HTTP 404 \/ .*AUTH_LOST_ISSUER/],
  website: [{ override: { discovery: answer(200, "<html>") } }, /not a JSON object \/ Check/],
  troubled: [{ override: { token: answer(503) } }, /HTTP 503 \/ .*Try again later/],
  renamed: [
    { issuer: "https://id.example.test/" },
    /"http:\/\/127\.0\.0\.1:\d+".* announces "https:\/\/id\.example\.test\/" \/ .*AUTH_RENAMED_ISSUER/,
  ],
  early: [{ override: dated(600) }, /clock is (5\d\d|600) s behind .* NTP/],
  late: [{ override: dated(-600) }, /clock is 6\d\d s ahead .* NTP/],
  keyless: [{ keys: [] }, /has no signing key/],
  elliptic: [
    { keys: [newKey("ES256")] },
    /None .* usable for RS256 \/ .*AUTH_ELLIPTIC_ID_TOKEN_ALG/,
  ],
  weak: [{ keys: [{ jwk: weakKey.export({ format: "jwk" }) }] }, /None .* usable .* 2048 bits/],
  symmetric: [
    { metadata: { id_token_signing_alg_values_supported: ["HS256"] } },
    /RS256, but the provider offers HS256 \/ .*AUTH_SYMMETRIC_ID_TOKEN_ALG/,
  ],
  offered: [{ metadata: { token_endpoint_auth_methods_supported: ["client_secret_post"] } }],
  plain: [{ metadata: { code_challenge_methods_supported: undefined } }],
  encoded: [{}, undefined, { clientSecret: "secret-a+b/c=" }],
  posted: [
    { metadata: { token_endpoint_auth_methods_supported: ["client_secret_post"] } },
    /client_secret_basic, but .* client_secret_post \/ .*AUTH_POSTED_CLIENT_AUTH/,
    { clientAuth: "client_secret_basic" },
  ],
  pushed: [{}, /PAR is on.*AUTH_PUSHED_PAR/, { par: "true" }],
  strict: [{ metadata: { require_pushed_authorization_requests: true } }, /requires PAR, but/],
  proxied: [
    { metadata: { token_endpoint: "http://id.example.test/token" } },
    /announces plain HTTP URLs, such as "http:.*token" \/ A proxy .*X-Forwarded-Proto/,
  ],
  partial: [{ metadata: { end_session_endpoint: "http://id.example.test/logout" } }],
  nameless: [
    { metadata: { userinfo_endpoint: undefined } },
    /asks for userinfo, but .*AUTH_NAMELESS_USERINFO=when_needed/,
    { userinfo: "always" },
  ],
  unsigned: [
    {},
    /key for private_key_jwt cannot sign with ES256/,
    { clientAuth: "private_key_jwt", assertionAlg: "ES256", privateKey: RSA_PEM },
  ],
  mixed: [
    { metadata: { id_token_signing_alg_values_supported: ["HS256"] }, keys: [] },
    /has no signing key/,
    { idTokenAlg: "HS256", userinfoAlg: "RS256" },
  ],
};

// One run for all of them, which also shows that no provider's fault hides another's.
test("each provider's fault is named, with its fix", async () => {
  const [stopped, untrusted] = [await startProvider(), await startProvider()];
  const env = {
    ...SETTINGS,
    ...stopped.env("stopped"),
    ...untrusted.env("untrusted", {
      issuer: (await serveOverTls(untrusted.issuer, onTestFinished)).url,
    }),
  };
  const expected = {
    stopped: /ECONNREFUSED \/ .*is running/,
    untrusted: /SELF_SIGNED.* \/ .*NODE_EXTRA_CA_CERTS/,
  };
  for (const [id, [changes, problem, options]] of Object.entries(CASES)) {
    const provider = await startProvider();
    Object.assign(env, provider.env(id, { metadataTimeoutSeconds: "30", ...options }));
    Object.assign(provider, changes);
    expected[id] = problem;
  }
  await stopped.server.stop();

  const { code, said, output } = await askDoctor([], { env });
  for (const [id, problem] of Object.entries(expected))
    expect.soft(said(id), id).toEqual(problem ? [expect.stringMatching(problem)] : []);
  expect(said("sound", "ok")).toHaveLength(6);
  expect(said("sound", "warning")).toEqual([]);
  expect(said("plain", "warning")).toEqual([expect.stringContaining("AUTH_PLAIN_PKCE=false")]);
  expect(said("encoded", "warning")).toEqual([
    expect.stringContaining("AUTH_ENCODED_CLIENT_AUTH=client_secret_post"),
  ]);
  expect(said("partial", "warning")).toEqual([expect.stringMatching(/plain HTTP.*end_session/)]);
  expect(code).toBe(1);
  expect(output).not.toContain("secret-");
});

async function problemsAtLine(options = {}) {
  const wire = cases.line as Wire;
  const metadata = { id_token_signing_alg_values_supported: ["ES256"] };
  const routes = codeFlow({ ...wire, openid: { ...wire.openid, metadata } });
  const { fetch } = await standIn({ ...routes, [`GET ${wire.token}`]: () => ({}) });
  const surroundings = { env: {}, config: { fetch }, appUrl: SETTINGS.AUTH_URL, isOffline: false };
  const { findings } = await checkProvider("line", line({ ...CLIENT, ...options }), surroundings);
  return findings.filter(({ level }) => level === "problem").map(({ message }) => message);
}

test("LINE is not faulted for an algorithm that it uses without announcing it", async () => {
  expect(await problemsAtLine()).toEqual([]);
});

test("a function that fails to supply the secret is a problem", async () => {
  const clientSecret = () => Promise.reject(new Error("The vault is sealed"));
  expect(await problemsAtLine({ clientSecret })).toEqual([expect.stringContaining("threw")]);
});
