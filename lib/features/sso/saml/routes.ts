// The routes under /api/auth/saml/<connection>.
import { isConnectionId, issuerOfConnection } from "../../../accounts/connections";
import { escapeHtml, htmlPage } from "../../../http/html-page";
import { translatorFor } from "../../../http/language";
import { paramsOf } from "../../../http/requests";
import { redirect } from "../../../http/responses";
import { working } from "../../../methods/method";
import { readCapped } from "../../../protocol/body";
import { AuthError } from "../../../protocol/errors";
import { randomToken } from "../../../protocol/random";
import * as saml from "../../../protocol/saml";
import { withQuery } from "../../../protocol/urls";
import { type App, callbackUrl } from "../../../runtime/app";
import { findProviderEvenIfOff } from "../../../runtime/connections";
import { endNamedSessions } from "../../../sign-in/sign-out";
import { serviceProvider } from "../records";
import { type Answer, holdAnswer } from "./answers";
import { requestIdOf, type SamlConnection } from "./strategy";

/** A form encodes some of base64's characters as three. */
const MAX_POST_BYTES = 2 * saml.MAX_RESPONSE_BYTES;
/** An answer that names no request so soon after a restart shows that another would end the same way. */
const RESTART_MS = 20_000;
const STATE = /^[\da-f]{40}$/;

const UNSOLICITED = {
  code: "callback_invalid",
  detail:
    "The response does not say which request it answers, in a part that is signed. Use the sign-in URL from the provider's metadata, and have it sign the whole response.",
} as const;

type Step = (
  app: App,
  request: Request,
  id: string,
  connection: SamlConnection,
) => Promise<Response>;

const STEPS = new Map<string, Step>([
  ["GET send", send],
  ["POST acs", receive],
  ["GET acs", resume],
  ["GET logout", signOut],
]);

export async function samlRoute(
  app: App,
  request: Request,
  { params }: { params: Promise<{ connection: string; step: string }> },
): Promise<Response> {
  const { connection: id, step } = await params;
  // It follows from the id alone, and a provider may ask for it before anything is saved.
  if (step === "metadata" && isConnectionId(id))
    return new Response(saml.ourMetadata(serviceProvider(app, id)), {
      headers: { "content-type": "application/xml; charset=utf-8" },
    });
  const [run, provider] = [
    STEPS.get(`${request.method} ${step}`),
    await findProviderEvenIfOff(app, id),
  ];
  if (!run || !provider?.connection || provider.protocol !== "SAML")
    throw new AuthError("provider_unknown");
  return run(app, request, id, working(provider).strategy as SamlConnection);
}

/** For a provider that takes a request only as a form. */
async function send(
  app: App,
  request: Request,
  _id: string,
  connection: SamlConnection,
): Promise<Response> {
  const params = await paramsOf(request);
  const state = params.get("state") ?? "";
  if (!STATE.test(state)) throw new AuthError("attempt_missing");
  const { url, fields } = await connection.request(state, params.has("forced"));
  if (!fields) return redirect(url);
  const t = await translatorFor(app, request.headers);
  const inputs = Object.entries(fields).map(
    ([name, value]) =>
      `<input type="hidden" name="${escapeHtml(name)}" value="${escapeHtml(value)}">`,
  );
  return htmlPage(
    t,
    t("sso.onward"),
    `<form method="post" action="${escapeHtml(url)}">${inputs.join("")}<button>${escapeHtml(t("common.continue"))}</button></form>`,
    "document.forms[0].submit();",
  );
}

async function receive(
  app: App,
  request: Request,
  id: string,
  connection: SamlConnection,
): Promise<Response> {
  const body = await readCapped(request, MAX_POST_BYTES);
  if (body === undefined) throw new AuthError("request_too_large", `over ${MAX_POST_BYTES} bytes`);
  const form = new URLSearchParams(body);
  const response = form.get("SAMLResponse") ?? "";
  const answer = await answerIn(app, connection, response);
  const handle = await holdAnswer(app, id, response, answer);
  const named =
    "assertion" in answer ? answer.assertion.inResponseTo?.slice(1) : form.get("RelayState");
  if (named && STATE.test(named)) return toCallback(app, id, named, handle);
  const unasked = answer === UNSOLICITED ? "1" : undefined;
  return redirect(withQuery(connection.sp.acsUrl, { answer: handle, unasked }));
}

async function answerIn(app: App, connection: SamlConnection, response: string): Promise<Answer> {
  try {
    const assertion = await connection.withCertificates((idp) =>
      saml.verifyResponse(response, idp, connection.sp, app.now()),
    );
    return assertion.inResponseTo ? { assertion } : UNSOLICITED;
  } catch (error) {
    if (error instanceof AuthError) return { code: error.exactCode, detail: error.detail };
    throw error;
  }
}

/**
 * For an answer that names no attempt, now with the browser's cookies. Someone who comes from their
 * provider's dashboard begins a sign-in of their own, so that nobody can be handed another's session.
 */
async function resume(app: App, request: Request, id: string): Promise<Response> {
  const params = await paramsOf(request);
  const attempt = await app.attempts.find(
    request.headers,
    ({ provider, expiresAt }) => provider === id && app.now() < expiresAt,
  );
  const isLooping = app.now() < Number(attempt?.remembered.restartedAt) + RESTART_MS;
  if (attempt && (!params.has("unasked") || attempt.trialBy || isLooping))
    return toCallback(app, id, attempt.state, params.get("answer") ?? "");
  return redirect(`${app.settings.url}/api/auth/login/${id}?restarted=1`);
}

function toCallback(app: App, id: string, state: string, answer: string): Response {
  return redirect(withQuery(callbackUrl(app, id), { state, answer }));
}

async function signOut(
  app: App,
  request: Request,
  id: string,
  connection: SamlConnection,
): Promise<Response> {
  const { search, searchParams } = new URL(request.url);
  const home = `${app.settings.url}/`;
  // The answer to our own request. The session had ended before that was sent.
  if (!searchParams.has("SAMLRequest")) return redirect(home);

  const { sp } = connection;
  const notice = await connection.withCertificates((idp) =>
    saml.verifySignOutRequest(search.slice(1), idp, sp, app.now()),
  );
  const issuer = issuerOfConnection(id);
  const named = notice.sessionIndexes.map((sid) => ({ sid }));
  for (const [index, target] of (named.length > 0
    ? named
    : [{ subject: notice.nameId }]
  ).entries()) {
    const oneTime = { key: `saml logout ${id} ${notice.id} ${index}`, expiresAt: notice.expiresAt };
    await endNamedSessions(app, id, { issuer, ...target, oneTime });
  }
  const answer = {
    id: requestIdOf(randomToken()),
    inResponseTo: notice.id,
    relayState: searchParams.get("RelayState") ?? undefined,
    now: app.now(),
  };
  return redirect((await saml.signOutResponseUrl(await connection.idp(), sp, answer)) ?? home);
}
