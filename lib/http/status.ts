import { isWorking, type SignInMethod } from "../methods/method";
import { allMethods } from "../methods/methods";
import type { Mark } from "../protocol/provider";
import type { WatchStatus } from "../protocol/watch/provider-watch";
import type { App } from "../runtime/app";
import { bestEffort } from "../runtime/failures";
import { hasButton } from "../runtime/providers";
import { json } from "./responses";

export interface ProviderStatus extends WatchStatus {
  id: string;
  name: string;
  mark?: Mark;
  protocol: string;
  canLink: boolean;
  kind: SignInMethod["kind"];
  /** @deprecated Use `kind`. */
  way?: "email" | "passkey";
}

export interface StatusReport {
  now: number;
  providers: ProviderStatus[];
}

/** For signed-in users. Each process reports what it has seen itself. */
export function statusReport(app: App): StatusReport {
  return { now: app.now(), providers: allMethods(app).map((method) => statusOf(app, method)) };
}

export async function providerStatus(app: App): Promise<Response> {
  return json(statusReport(app));
}

function statusOf(app: App, method: SignInMethod): ProviderStatus {
  const { id, name, mark, protocol, watch, kind } = method;
  const provider = app.providers.get(id);
  const { lastFailure, ...status } = watch.status();
  return {
    id,
    name,
    mark,
    protocol,
    kind,
    way: kind === "provider" ? undefined : kind,
    ...status,
    state: method.state(),
    problems: method.problems ?? status.problems,
    canLink: isWorking(provider) && hasButton(provider),
    // The detail can name internal hosts, and the page needs only the kind.
    lastFailure: lastFailure && { ...lastFailure, detail: "" },
  };
}

/** Public. Only the store can make the app unhealthy; a provider never does. */
export async function health(app: App): Promise<Response> {
  const store = await storeTrouble(app);
  const providers = allMethods(app).map((method) => ({
    id: method.id,
    state: method.state(),
  }));
  return json({ status: store ? "unavailable" : "ok", store, providers }, store ? 503 : 200);
}

async function storeTrouble(app: App): Promise<"down" | "read_only" | undefined> {
  if (!(await bestEffort(app, "reading the store", () => app.store.checkReads()))) return "down";
  const isWritable = await bestEffort(app, "writing to the store", () => app.store.checkWrites());
  return isWritable ? undefined : "read_only";
}
