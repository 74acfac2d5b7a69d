import { english, type Translator } from "../messages/translator";
import { isWorking, nameOf, type SignInMethod } from "../methods/method";
import { allMethods } from "../methods/methods";
import type { Mark } from "../protocol/provider";
import type { ProviderState, WatchStatus } from "../protocol/watch/provider-watch";
import type { App } from "../runtime/app";
import type { Session } from "../runtime/current-session";
import { bestEffort } from "../runtime/failures";
import { startDueChecks } from "../runtime/provider-checks";
import { hasButton } from "../runtime/providers";
import { json } from "./responses";

export interface ProviderStatus extends WatchStatus {
  id: string;
  name: string;
  mark?: Mark;
  protocol: string;
  /** The state as a word, and as a sentence. They are made here, so that no catalogue reaches a browser. */
  stateLabel: string;
  summary: string;
  /** When it was last checked, as a sentence. */
  lastCheck?: string;
  /** False where there is no server that a check could try. */
  canCheck?: boolean;
  canLink: boolean;
  kind: SignInMethod["kind"];
  /** @deprecated Use `kind`. */
  way?: "email" | "passkey";
}

export interface StatusReport {
  now: number;
  providers: ProviderStatus[];
  /** What a page says while it cannot get a newer report. */
  staleNotice?: string;
}

/** A hidden provider is named only to someone who has linked it. */
function methodsShownTo(app: App, identities: { provider: string }[]): SignInMethod[] {
  return allMethods(app).filter(
    ({ id }) => !app.providers.get(id)?.isHidden || identities.some((one) => one.provider === id),
  );
}

/** For a signed-in user or, with none, for the console. Each process reports what it has seen itself. */
export function statusReport(
  app: App,
  t = english,
  viewer?: Pick<Session, "identities">,
): StatusReport {
  startDueChecks(app);
  const methods = viewer ? methodsShownTo(app, viewer.identities) : allMethods(app);
  const providers = methods.map((method) => statusOf(app, method, t));
  return { now: app.now(), providers, staleNotice: t("status.stale") };
}

/** In English, unless the query names a `locale`. */
export async function providerStatus(
  app: App,
  session?: Session,
  request?: Request,
): Promise<Response> {
  const locale = request && new URL(request.url).searchParams.get("locale");
  const viewer = session?.user.roles.includes("admin")
    ? undefined
    : (session ?? { identities: [] });
  return json(statusReport(app, await app.languages.find(locale), viewer));
}

export function statusOf(app: App, method: SignInMethod, t: Translator): ProviderStatus {
  const { id, mark, protocol, watch, kind } = method;
  const provider = app.providers.get(id);
  const { lastFailure, ...status } = watch.status();
  const state = method.state();
  const isFine = state === "operational" || state === "not_contacted";
  const canCheck = method.probe !== undefined;
  const { checkedAt } = status;
  return {
    id,
    name: nameOf(method, t),
    mark,
    protocol,
    kind,
    way: kind === "email" || kind === "passkey" ? kind : undefined,
    ...status,
    state,
    stateLabel: state === "not_contacted" && canCheck ? t("status.checking") : t(`state.${state}`),
    summary: isFine
      ? t("status.fine")
      : t(`status.${state}`, { time: t.timeAgo(status.since, app.now()) }),
    lastCheck:
      checkedAt === undefined
        ? undefined
        : t("status.checked", { time: t.timeAgo(checkedAt, app.now()) }),
    canCheck,
    problems: method.problems ?? status.problems,
    canLink: isWorking(provider) && hasButton(provider),
    // The detail can name internal hosts, and the page needs only the kind.
    lastFailure: lastFailure && { ...lastFailure, detail: "" },
  };
}

/** Public. Only the store can make the app unhealthy; a provider never does. */
export async function health(app: App): Promise<Response> {
  const store = await storeTrouble(app);
  startDueChecks(app);
  const providers = methodsShownTo(app, []).map(healthOf);
  return json({ status: store ? "unavailable" : "ok", store, providers }, store ? 503 : 200);
}

/** A monitor that asks less than once a minute would otherwise never learn what its checks found. */
function healthOf(method: SignInMethod): {
  id: string;
  state: ProviderState;
  lastState?: ProviderState;
} {
  const [state, lastState] = [method.state(), method.watch.state()];
  const isOutdated = state === "not_contacted" && lastState !== state;
  return { id: method.id, state, ...(isOutdated && { lastState }) };
}

async function storeTrouble(app: App): Promise<"down" | "read_only" | undefined> {
  if (!(await bestEffort(app, "reading the store", () => app.store.checkReads()))) return "down";
  const isWritable = await bestEffort(app, "writing to the store", () => app.store.checkWrites());
  return isWritable ? undefined : "read_only";
}
