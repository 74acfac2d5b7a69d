import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { oidc } from "../../../lib/protocol";
import { person } from "../../support/scripted-provider";
import { startProvider } from "../../support/test-app";

const redirectUri = "https://app.example/callback";

async function authorized(state = "our-state") {
  const provider = await startProvider();
  const { issuer, clientId, clientSecret } = provider;
  const client = oidc({ issuer, clientId, clientSecret }).create().strategy;
  const { url, remember } = await client.authorize({ redirectUri, state });
  const answer = await fetch(url, { redirect: "manual" });
  const params = new URL(answer.headers.get("location")).searchParams;
  return { provider, client, request: { params, redirectUri, state, remembered: remember } };
}

test("each step of a sign-in can be called on its own", async () => {
  const { client, request } = await authorized();
  const { tokens, idToken } = await client.fetchTokens(request);
  const { sub } = await client.validateIdToken(idToken, request.remembered);
  expect(await client.fetchUserinfo(tokens, sub)).toEqual(person("ada"));

  const url = new URL(await client.endSession({ idToken, returnUrl: "https://app.example/" }));
  expect(url.searchParams.get("id_token_hint")).toBe(idToken);
  await expect(client.validateIdToken(idToken, { nonce: "other" })).rejects.toMatchObject({
    code: "nonce_mismatch",
  });
});

test("tokens from a whole sign-in can be refreshed and revoked", async () => {
  const { client, request } = await authorized();
  const { tokens } = await client.callback(request);
  const fresh = await client.refresh(tokens);
  expect(fresh.accessToken).not.toBe(tokens.accessToken);
  await client.revoke(fresh, "ada");
  await expect(client.refresh(fresh)).rejects.toMatchObject({ code: "grant_rejected" });
});

test("tokens from fetchTokens can be refreshed too, and still only for the same person", async () => {
  const { provider, client, request } = await authorized();
  const fresh = await client.refresh((await client.fetchTokens(request)).tokens);
  provider.idTokenClaims = { sub: "ben" };
  await expect(client.refresh(fresh)).rejects.toMatchObject({ code: "refresh_identity_changed" });
});

test.each([
  ["another", "our-state", "another"],
  ["an empty", "", ""],
])("%s state is refused", async (_name, sent, state) => {
  const { client, request } = await authorized(sent);
  await expect(client.callback({ ...request, state })).rejects.toMatchObject({
    code: "state_mismatch",
  });
});

test("it runs in plain Node, with no settings, and loads nothing of Next.js or the app", async () => {
  const { issuer, clientId, clientSecret } = await startProvider();
  const refuseApp = `export async function resolve(name, context, next) {
    const found = await next(name, context);
    if (/node_modules.(next|react|kysely)\\b|lib.(flows|store|session|config)\\//.test(found.url))
      throw new Error(found.url);
    return found;
  }`;
  const script = `
    import { register } from "node:module";
    register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(refuseApp)}`)});
    const { oidc } = await import("./lib/protocol/index.ts");
    const client = oidc(${JSON.stringify({ issuer, clientId, clientSecret })}).create().strategy;
    const attempt = { redirectUri: "${redirectUri}", state: "our-state" };
    const { url, remember } = await client.authorize(attempt);
    const answer = await fetch(url, { redirect: "manual" });
    const params = new URL(answer.headers.get("location")).searchParams;
    const { claims } = await client.callback({ ...attempt, params, remembered: remember });
    console.log(JSON.stringify(claims));`;
  const args = ["--import", "tsx", "--input-type=module", "--eval", script];
  const { stdout } = await promisify(execFile)(process.execPath, args, { env: {} });
  expect(JSON.parse(stdout)).toEqual(person("ada"));
});
