import "./quiet";
import { randomUUID } from "node:crypto";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { exportJWK, generateKeyPair } from "jose";
import Provider, {
  type AccountClaims,
  type ClientMetadata,
  type Configuration,
} from "oidc-provider";
import { variableName } from "../../lib/config/variable-name";
import { listen } from "../loopback";
import { chooserPage, errorPage, logoutPage, switchPage } from "./pages";

export interface DemoOptions {
  id: string;
  name: string;
  accounts: (AccountClaims & { name?: string; email?: string })[];
  appUrl: string;
  /** Changes to the registration and to oidc-provider's settings, for tests. */
  client?: Partial<ClientMetadata>;
  configuration?: Configuration;
}

export interface Demo {
  issuer: string;
  /** The variables that turn this provider on in the app. */
  env: Record<string, string>;
  provider: Provider;
  setOn(isOn: boolean): void;
  stop(): void;
}

const DAY = 86_400;

/** A real OpenID provider on loopback, with a one-click choice of account and an off switch. */
export async function startDemo(options: DemoOptions): Promise<Demo> {
  const { id, name, appUrl } = options;
  const server = createServer();
  const issuer = `http://127.0.0.1:${await listen(server)}`;
  const clientSecret = options.client?.client_secret ?? randomUUID() + randomUUID();
  const provider = new Provider(issuer, await configure(options, clientSecret));
  const protocol = provider.callback();
  let isOn = true;

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const path = request.url?.split("?")[0] ?? "/";
    if (path === "/" && request.method === "POST") {
      isOn = new URLSearchParams(await text(request)).has("on");
      response.writeHead(303, { location: "/" }).end();
    } else if (path === "/" || !isOn) {
      sendPage(response, path === "/" ? 200 : 503, switchPage(name, isOn, appUrl));
    } else if (path.startsWith("/interaction/")) {
      await interact(provider, options, request, response);
    } else {
      await protocol(request, response);
    }
  }
  server.on("request", (request, response) =>
    respond(request, response).catch((error) =>
      sendPage(response, 400, errorPage(name, String(error), appUrl)),
    ),
  );

  // The port changes from run to run, and the canonical issuer keeps each account the same person.
  const settings = {
    name,
    issuer,
    clientId: "foyer",
    clientSecret,
    canonicalIssuer: `demo:${id}`,
    rolesClaim: "roles",
  };
  return {
    issuer,
    provider,
    env: Object.fromEntries(
      Object.entries(settings).map(([option, value]) => [variableName(id, option), value]),
    ),
    setOn(value) {
      isOn = value;
    },
    stop() {
      server.close().closeAllConnections();
    },
  };
}

async function interact(
  provider: Provider,
  { name, accounts }: DemoOptions,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { params, prompt, session } = await provider.interactionDetails(request, response);
  if (request.method !== "POST" && prompt.name === "login")
    return sendPage(response, 200, chooserPage(name, accounts));

  const accountId =
    prompt.name === "login"
      ? new URLSearchParams(await text(request)).get("account")
      : session?.accountId;
  if (!accountId)
    return provider.interactionFinished(request, response, { error: "access_denied" });

  const grant = new provider.Grant({ accountId, clientId: String(params.client_id) });
  grant.addOIDCScope(String(params.scope));
  const login = prompt.name === "login" ? { accountId } : undefined;
  await provider.interactionFinished(request, response, {
    ...(login && { login }),
    consent: { grantId: await grant.save() },
  });
}

async function configure(
  { id, name, accounts, appUrl, client, configuration }: DemoOptions,
  clientSecret: string,
): Promise<Configuration> {
  const { privateKey } = await generateKeyPair("RS256", { extractable: true });
  const key = await exportJWK(privateKey);
  return {
    clients: [
      {
        client_id: "foyer",
        client_secret: clientSecret,
        grant_types: ["authorization_code", "refresh_token"],
        redirect_uris: [`${appUrl}/api/auth/callback/${id}`],
        post_logout_redirect_uris: [`${appUrl}/`],
        ...client,
      },
    ],
    findAccount(_context, sub) {
      const account = accounts.find((candidate) => candidate.sub === sub);
      return account && { accountId: sub, claims: () => account };
    },
    claims: {
      openid: ["sub"],
      email: ["email", "email_verified"],
      profile: ["name", "picture", "roles", "groups"],
    },
    conformIdTokenClaims: false,
    issueRefreshToken: () => true,
    jwks: { keys: [key] },
    // Cookies do not tell ports apart, and both demos are on one host.
    cookies: {
      keys: [randomUUID()],
      names: { session: `${id}-session`, interaction: `${id}-interaction`, resume: `${id}-resume` },
    },
    ttl: {
      AccessToken: 3600,
      IdToken: 3600,
      Interaction: 3600,
      Grant: DAY,
      RefreshToken: DAY,
      Session: DAY,
    },
    renderError(context, { error, error_description }) {
      context.type = "html";
      context.body = errorPage(name, error_description ?? error, appUrl);
    },
    ...configuration,
    features: {
      devInteractions: { enabled: false },
      revocation: {
        enabled: true,
        allowedPolicy: (_context, owner, token) => token.clientId === owner.clientId,
      },
      rpInitiatedLogout: {
        logoutSource(context, form) {
          context.body = logoutPage(name, form);
        },
      },
      ...configuration?.features,
    },
  };
}

function sendPage(response: ServerResponse, status: number, html: string): void {
  response
    .writeHead(status, { "content-type": "text/html; charset=utf-8", "cache-control": "no-store" })
    .end(html);
}
