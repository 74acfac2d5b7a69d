import { createHash, randomBytes } from "node:crypto";
import { consentPage, devicePage } from "../../lib/auth/pages";
import { PATH_HEADER } from "../../lib/session/return-to";
import { submitAction } from "./forms";
import { startWithAcme } from "./organizations";
import type { TestApp, TestAppOptions } from "./test-app";
import { locationOf, type Visitor } from "./visitor";

export const DEVICE_GRANT = "urn:ietf:params:oauth:grant-type:device_code";
export const BACKEND_SECRET = "backend-0123456789-0123456789-0123456789";
export const CLI_REDIRECT = "http://127.0.0.1/callback";

export const OAUTH_CONFIG = {
  apiTokens: { scopes: { "notes:read": "Read your notes", "notes:write": "Change your notes" } },
  oauthServer: {
    clients: {
      cli: { name: "Example CLI", redirectUris: [CLI_REDIRECT], device: true },
      backend: { name: "Example backend", secret: BACKEND_SECRET },
    },
  },
};

type Fields = Record<string, string | undefined>;
const formOf = (fields: Fields) =>
  new URLSearchParams(Object.entries(fields).filter(([, value]) => value !== undefined));

/** The steps of an OAuth client, which is "cli" unless the fields name another, and of its user. */
export function oauthSteps(site: Pick<TestApp, "visitor" | "as" | "url">) {
  /** Resolves to the JSON of the answer, with its `status` and `headers`. */
  async function post(endpoint: string, body: Fields | string, headers = {}) {
    const response = await site.visitor().request(`/api/auth/oauth/${endpoint}`, {
      method: "POST",
      headers,
      body: typeof body === "string" ? body : formOf({ client_id: "cli", ...body }),
    });
    const { status } = response;
    return { ...JSON.parse((await response.text()) || "{}"), status, headers: response.headers };
  }

  /** `handle` names the request to the consent page, and `proof` is what redeems its code. */
  async function authorize(fields: Fields = {}) {
    const code_verifier = randomBytes(32).toString("base64url");
    const asked = {
      client_id: "cli",
      redirect_uri: CLI_REDIRECT,
      response_type: "code",
      code_challenge: createHash("sha256").update(code_verifier).digest("base64url"),
      code_challenge_method: "S256",
      ...fields,
    };
    const response = await site.visitor().request(`/api/auth/oauth/authorize?${formOf(asked)}`);
    const location = URL.parse(response.headers.get("location") ?? "");
    const { client_id, redirect_uri } = asked;
    const handle = { request: location?.searchParams.get("request") };
    return { response, location, handle, proof: { client_id, redirect_uri, code_verifier } };
  }

  /** What the page is given or, as text, where it leads instead. */
  const page = (browser: Visitor, query: Fields) => {
    const [path, load] = "user_code" in query ? ["device", devicePage] : ["consent", consentPage];
    const headers = { [PATH_HEADER]: `/oauth/${path}?${formOf(query)}` };
    const as = (visitor, work) => site.as(visitor, work, headers);
    return submitAction({ as, url: site.url }, browser, () => load(query));
  };

  /** Presses Allow, or with `answer: "deny"` Deny. Resolves to where that leads. */
  async function decide(browser: Visitor, handle: Fields, fields: Fields = {}) {
    const form = { ...handle, answer: "allow", organization: "none", ...fields };
    return new URL(locationOf(await browser.post("/api/auth/oauth/consent", form)));
  }

  /** Resolves to the fields of the token request. */
  async function allow(browser: Visitor, { organization = "none", ...fields }: Fields = {}) {
    const { handle, proof, response } = await authorize(fields);
    if (!handle.request) throw new Error(`The request was refused: ${await response.text()}`);
    const back = await decide(browser, handle, { organization });
    const code = back.searchParams.get("code");
    if (!code) throw new Error(`Allow led to ${back}`);
    return { grant_type: "authorization_code", code, ...proof };
  }

  return {
    post,
    authorize,
    page,
    decide,
    allow,
    register: (metadata: object) => post("register", JSON.stringify(metadata)),
    /** The whole code flow. */
    connect: async (browser: Visitor, fields: Fields = {}) =>
      post("token", await allow(browser, fields)),
    refresh: ({ refresh_token }, fields: Fields = {}) =>
      post("token", { grant_type: "refresh_token", refresh_token, ...fields }),
    poll: ({ device_code }, fields: Fields = {}) =>
      post("token", { grant_type: DEVICE_GRANT, device_code, ...fields }),
    statusOf: async ({ access_token }, path = "/api/v1/me") =>
      (await site.visitor().request(path, { headers: { authorization: `Bearer ${access_token}` } }))
        .status,
  };
}

export async function startWithOAuth(options: TestAppOptions = {}) {
  const site = await startWithAcme({
    ...options,
    env: { AUTH_OAUTH_SERVER: "true", ...options.env },
    config: { ...OAUTH_CONFIG, ...options.config },
  });
  return { ...site, oauth: oauthSteps(site) };
}
