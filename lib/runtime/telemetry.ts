// Spans and counters. Until an SDK is registered, OpenTelemetry's API does nothing with them.
// Their attributes come from short, fixed lists, and never name a person.

import {
  type Attributes,
  type Counter,
  type MeterProvider,
  metrics,
  SpanStatusCode,
  trace,
} from "@opentelemetry/api";
import { isConnectionId } from "../accounts/connections";
import type { AuthError } from "../protocol/errors";
import type { CallName } from "../protocol/http";

const SCOPE = "foyer";
const OUTCOME = "foyer.outcome";

const tracer = trace.getTracer(SCOPE);
/** Unlike a tracer, a counter that was made before the SDK was registered would stay deaf. */
const counters = new WeakMap<MeterProvider, Record<string, Counter | undefined>>();

/** There may be thousands of connections, and each names a customer. */
const labelOf = (provider: string): string => (isConnectionId(provider) ? "sso" : provider);

function count(name: string, attributes: Attributes): void {
  const provider = metrics.getMeterProvider();
  const made = counters.get(provider) ?? {};
  if (!made[name]) {
    made[name] = provider.getMeter(SCOPE).createCounter(name);
    counters.set(provider, made);
  }
  made[name].add(1, attributes);
}

/** Around a check of a session or a token. It throws only if the store cannot be read. */
export function traceCheck<Result>(
  kind: "session" | "token",
  check: () => Promise<Result>,
  outcomeOf: (result: Result) => string,
): Promise<Result> {
  return tracer.startActiveSpan(`foyer.${kind}_check`, async (span) => {
    let outcome = "store_unavailable";
    try {
      const result = await check();
      outcome = outcomeOf(result);
      return result;
    } catch (error) {
      span.setStatus({ code: SpanStatusCode.ERROR });
      throw error;
    } finally {
      span.setAttribute(OUTCOME, outcome).end();
      count(`foyer.${kind}_checks`, { [OUTCOME]: outcome });
    }
  });
}

/** Around a step of a sign-in, within which `countSignIn` says how it has ended. */
export function traceSignIn<Result>(step: () => Promise<Result>): Promise<Result> {
  return tracer.startActiveSpan("foyer.sign_in", (span) => step().finally(() => span.end()));
}

export function countSignIn(provider: string | undefined, outcome: string): void {
  const attributes = {
    ...(provider && { "foyer.provider": labelOf(provider) }),
    [OUTCOME]: outcome,
  };
  trace.getActiveSpan()?.setAttributes(attributes);
  count("foyer.sign_ins", attributes);
}

/** For a call that has just ended. An error with no `failure` is the provider refusing a visitor. */
export function traceCall(provider: string, call: CallName, ms: number, error?: AuthError): void {
  const outcome = error?.failure?.kind ?? (error ? "refused" : "ok");
  const attributes = {
    "foyer.provider": labelOf(provider),
    "foyer.call": call,
    [OUTCOME]: outcome,
  };
  const endTime = Date.now();
  const span = tracer.startSpan("foyer.provider_call", { attributes, startTime: endTime - ms });
  if (error?.failure) span.setStatus({ code: SpanStatusCode.ERROR });
  span.end(endTime);
  count("foyer.provider_calls", attributes);
}
