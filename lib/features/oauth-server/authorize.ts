// The start of the code flow. It checks what a client asks, and leads to the consent page.

import { escapeHtml, htmlPage } from "../../http/html-page";
import { translatorFor } from "../../http/language";
import { redirect } from "../../http/responses";
import { isLoopback } from "../../protocol/loopback";
import { randomToken } from "../../protocol/random";
import { destinationOf, matchesRedirectUri } from "../../protocol/redirect-uris";
import type { App } from "../../runtime/app";
import { accessAsked } from "./access";
import { type Client, requireClient, requireGrantType, tokenClientOf } from "./clients";
import { explain, OAuthError } from "./errors";
import { MAX_STATE_BYTES, REQUEST_MS } from "./limits";
import { Params } from "./params";
import { type Callback, callbackWith, openRequest, pageOf } from "./requests";
import { requireTurn } from "./turns";

export async function authorize(app: App, request: Request): Promise<Response> {
  let checked: { client: Client; callback: Callback } | undefined;
  try {
    requireTurn(app, request);
    const params = new Params(new URL(request.url).searchParams);
    const client = await requireClient(app, params.required("client_id"), "begin");
    const callback = { redirectUri: redirectOf(client, params), state: stateIn(params) };
    checked = { client, callback };

    if (params.required("response_type") !== "code")
      throw new OAuthError("unsupported_response_type", "response_type must be code.");
    if ((params.optional("response_mode") ?? "query") !== "query")
      throw new OAuthError("invalid_request", "response_mode must be query.");
    requireGrantType(client, "authorization_code");
    const asked = {
      callback: { ...callback, challenge: challengeIn(params) },
      client: tokenClientOf(client, callback.redirectUri),
      ...accessAsked(app, client, params),
    };
    const handle = { request: randomToken() };
    await openRequest(app, handle, asked, REQUEST_MS);
    return redirect(app.settings.url + pageOf(handle));
  } catch (thrown) {
    const error = await explain(app, thrown);
    if (!checked) return refusalPage(app, request, error);
    const back = callbackWith(app, checked.callback, error.fields);
    // Anyone can register a site, so a redirect without a click would lend them our address (RFC 9700, 4.11.2).
    const isTrusted =
      checked.client.kind === "declared" || (/^https?:/i.test(back) && isLoopback(new URL(back)));
    return isTrusted ? redirect(back) : refusalPage(app, request, error, back);
  }
}

function redirectOf({ redirectUris }: Client, params: Params): string {
  const only = redirectUris.length === 1 ? redirectUris[0] : undefined;
  const asked = params.optional("redirect_uri") ?? only;
  if (asked && redirectUris.some((listed) => matchesRedirectUri(listed, asked))) return asked;
  throw new OAuthError(
    "invalid_request",
    "redirect_uri is not one of those that the client lists.",
  );
}

function stateIn(params: Params): string | undefined {
  const state = params.optional("state");
  if (!state || (Buffer.byteLength(state) <= MAX_STATE_BYTES && !/\p{Cc}/u.test(state)))
    return state;
  throw new OAuthError(
    "invalid_request",
    `state can have ${MAX_STATE_BYTES} bytes, and no control character.`,
  );
}

function challengeIn(params: Params): string {
  const challenge = params.optional("code_challenge") ?? "";
  if (params.optional("code_challenge_method") === "S256" && /^[\w-]{43}$/.test(challenge))
    return challenge;
  throw new OAuthError(
    "invalid_request",
    "PKCE is required: send a code_challenge, with the code_challenge_method S256.",
  );
}

async function refusalPage(
  app: App,
  request: Request,
  error: OAuthError,
  back?: string,
): Promise<Response> {
  const t = await translatorFor(app, request.headers);
  const link = back
    ? `<a rel="noreferrer" href="${escapeHtml(back)}">${escapeHtml(t("consent.refused.back", { host: destinationOf(back).host }))}</a>`
    : "";
  const advice = error.status < 429 ? t("consent.refused.text") : t.error("store_unavailable");
  const { body, headers } = htmlPage(
    t,
    t("consent.refused.title"),
    `<p>${escapeHtml(advice)}</p><p lang="en" dir="ltr"><code>${error.code}: ${escapeHtml(error.message)}</code></p>${link}`,
  );
  // A 401 would have to ask the browser for a password.
  return new Response(body, { status: error.status === 401 ? 400 : error.status, headers });
}
