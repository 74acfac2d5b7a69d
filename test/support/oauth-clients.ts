// Clients that others have written, and the steps of their user in a browser.
import { randomBytes } from "node:crypto";
import {
  Client,
  type OAuthClientProvider,
  StreamableHTTPClientTransport,
} from "@modelcontextprotocol/client";
import type { Page } from "@playwright/test";
import * as openid from "openid-client";
import { serve } from "./loopback-server";

type CleanUp = (step: () => unknown) => void;

export const OAUTH_ON = { AUTH_API_TOKENS: "true", AUTH_OAUTH_SERVER: "true" };

/** Where a program on the user's machine waits for the browser. */
export async function startCallback(cleanUp: CleanUp) {
  const answers: URLSearchParams[] = [];
  const server = await serve((request) => {
    const { pathname, searchParams } = new URL(request.url);
    if (pathname === "/callback") answers.push(searchParams);
    return new Response("<title>Done</title>", { headers: { "content-type": "text/html" } });
  });
  cleanUp(server.stop);
  const url = `${server.url}/callback`;
  return {
    url,
    answers,
    async reachedBy(page: Page) {
      await page.waitForURL(`${url}?*`);
      return new URL(page.url()).searchParams;
    },
  };
}

/** The official SDK, which is told nothing but the URL of the MCP route. */
export async function startAgent(url: string, cleanUp: CleanUp) {
  const callback = await startCallback(cleanUp);
  const kept = {
    client: undefined,
    tokens: undefined,
    verifier: "",
    discovery: undefined,
    asks: "",
  };
  const keep = (name: keyof typeof kept) => (value) => void Object.assign(kept, { [name]: value });
  const authProvider: OAuthClientProvider = {
    redirectUrl: callback.url,
    clientMetadata: { client_name: "Example agent", redirect_uris: [callback.url] },
    clientInformation: () => kept.client,
    saveClientInformation: keep("client"),
    tokens: () => kept.tokens,
    saveTokens: keep("tokens"),
    codeVerifier: () => kept.verifier,
    saveCodeVerifier: keep("verifier"),
    discoveryState: () => kept.discovery,
    saveDiscoveryState: keep("discovery"),
    redirectToAuthorization: (to) => keep("asks")(to.href),
    invalidateCredentials: () => keep("tokens")(undefined),
  };
  let transport: StreamableHTTPClientTransport;
  return {
    kept,
    /** On a new connection. Where the user has to allow something, it rejects and sets `kept.asks`. */
    async call(name: string) {
      transport = new StreamableHTTPClientTransport(new URL(`${url}/api/mcp`), { authProvider });
      const client = new Client({ name: "example", version: "1.0.0" });
      cleanUp(() => client.close());
      await client.connect(transport);
      const { content } = await client.callTool({ name, arguments: {} });
      return JSON.parse(content[0].text);
    },
    finish: async (page: Page) => transport.finishAuth(await callback.reachedBy(page)),
  };
}

/** openid-client, as a public client that has registered itself. */
export function registered(url: string, metadata: Partial<openid.ClientMetadata> = {}) {
  return openid.dynamicClientRegistration(
    new URL(url),
    {
      client_name: "Example agent",
      token_endpoint_auth_method: "none",
      grant_types: [
        metadata.redirect_uris
          ? "authorization_code"
          : "urn:ietf:params:oauth:grant-type:device_code",
        "refresh_token",
      ],
      ...metadata,
    },
    openid.None(),
    { execute: [openid.allowInsecureRequests] },
  );
}

/** The start of a code flow. `redeem` takes the URL that the browser has come back to. */
export async function askForCode(client: openid.Configuration, params = {}) {
  const [pkceCodeVerifier, state] = [
    openid.randomPKCECodeVerifier(),
    randomBytes(8).toString("hex"),
  ];
  const { href } = openid.buildAuthorizationUrl(client, {
    redirect_uri: client.clientMetadata().redirect_uris?.[0],
    code_challenge: await openid.calculatePKCECodeChallenge(pkceCodeVerifier),
    code_challenge_method: "S256",
    state,
    ...params,
  });
  const checks = { pkceCodeVerifier, expectedState: state };
  const redeem = (back: string) => openid.authorizationCodeGrant(client, new URL(back), checks);
  return { href, redeem };
}

/** The start of a device flow. `redeem` is for after the user's answer, and so need not wait. */
export async function askForDevice(client: openid.Configuration, params = {}) {
  const asked = await openid.initiateDeviceAuthorization(client, params);
  const redeem = () => openid.pollDeviceAuthorizationGrant(client, { ...asked, interval: 0.01 });
  return { ...asked, redeem };
}

/** Who the app takes the holder of these tokens for. */
export async function callerAt(url: string, { access_token }) {
  const headers = { authorization: `Bearer ${access_token}` };
  return (await fetch(`${url}/api/v1/me`, { headers })).json();
}

/** As an hour later. */
export async function expireAccessTokens({ store }) {
  await (await store.open()).updateTable("foyer_oauth_tokens").set({ expires_at: 1 }).execute();
}
