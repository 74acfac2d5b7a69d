import { connection } from "next/server";
import type { Settings } from "../config/settings";
import { methodOfKind } from "../methods/methods";
import { AuthError } from "../protocol/errors";
import { clientOf } from "../rate-limits/client-address";
import type { App } from "../runtime/app";
import { findProvider } from "../runtime/connections";
import { currentApp } from "../runtime/current-app";
import { currentSession, type Session } from "../runtime/current-session";
import type { ListedProvider } from "../runtime/providers";
import { traceSignIn } from "../runtime/telemetry";
import { translatorFor } from "./language";
import { nextTurn } from "./next-turn";
import { noteRefusal, reportRefused } from "./refused-attempts";
import { readable, refusal } from "./responses";

export type Flow<Context = unknown> = (
  app: App,
  request: Request,
  context: Context,
) => Promise<Response>;
type PlainFlow = (app: App, request: Request) => Promise<Response>;
type FlowName<Module> = {
  [Name in keyof Module]: Module[Name] extends PlainFlow ? Name : never;
}[keyof Module];
type Handler<Context> = (request: Request, context: Context) => Promise<Response>;

/** Makes a route handler of a flow. Whatever the flow throws becomes a clean refusal. */
export function route<Context>(flow: Flow<Context>): Handler<Context> {
  return async (request, context) => {
    // With `cacheComponents`, a build would otherwise run a GET once, and keep its answer.
    await connection();
    await nextTurn();
    const app = currentApp();
    const response = await flow(app, request, context).catch(async (error: unknown) =>
      refusal(await reportRefused(app, "request", "request refused", error)),
    );
    return response.status < 400
      ? response
      : readable(request, response, await translatorFor(app, request.headers));
  };
}

export type ProviderRouteContext = { params: Promise<{ provider: string }> };

/** For a route under [provider] that also serves providers which this deployment lacks. */
export function idRoute(flow: Flow<{ id: string }>): Handler<ProviderRouteContext> {
  return route(async (app, request, { params }) =>
    flow(app, request, { id: (await params).provider }),
  );
}

/** For a route under [provider]. */
export function providerRoute(flow: Flow<ListedProvider>): Handler<ProviderRouteContext> {
  return idRoute(async (app, request, { id }) => {
    const provider = await findProvider(app, id);
    if (!provider) throw new AuthError("provider_unknown");
    return flow(app, request, provider);
  });
}

/** The flows of a feature's sign-in method, by their names. Their code is loaded only while it is on. */
export function methodFlow<Module>(
  kind: Parameters<typeof methodOfKind>[1],
  load: () => Promise<Module>,
): (name: FlowName<Module>) => Flow {
  return (name) => async (app, request) => {
    if (!methodOfKind(app, kind))
      throw new AuthError("provider_unknown", "this sign-in method is off");
    return ((await load())[name] as PlainFlow)(app, request);
  };
}

/** The flow of a feature that is no sign-in method. Its code too is loaded only while it is on. */
export function featureFlow<Context>(
  isOn: (settings: Settings) => boolean,
  load: () => Promise<Flow<Context>>,
): Flow<Context> {
  return async (app, request, context) => {
    if (!isOn(app.settings)) throw new AuthError("feature_off");
    return (await load())(app, request, context);
  };
}

export function signedIn(
  flow: (app: App, session: Session, request: Request) => Promise<Response>,
  options?: { countsAsUse: boolean },
): Flow {
  return async (app, request) => {
    const session = await currentSession(app, request.headers, options);
    return session ? flow(app, session, request) : refusal("unauthenticated");
  };
}

/** Each kind of step has its own count, so that a sign-in which could begin can also end. */
export function rateLimited<Context>(
  step: "begin" | "saml" | "finish",
  flow: Flow<Context>,
): Flow<Context> {
  return async (app, request, context) => {
    const { attemptsPerMinute, trustedProxies } = app.settings;
    const client = `${step} ${clientOf(request.headers, trustedProxies)}`;
    const waitSeconds = app.limiter.take(client, attemptsPerMinute, app.now());
    if (waitSeconds === 0) return flow(app, request, context);
    await noteRefusal(app, "request", "rate_limited");
    return refusal("rate_limited", { "retry-after": String(waitSeconds) });
  };
}

/** For a step that takes a proof of who someone is. */
export function tracedAsSignIn<Context>(flow: Flow<Context>): Flow<Context> {
  return (app, request, context) => traceSignIn(() => flow(app, request, context));
}
