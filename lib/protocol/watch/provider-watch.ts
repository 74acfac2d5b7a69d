import { AuthError, type Failure } from "../errors";
import type { CallName } from "../http";
import type { Strategy } from "../strategy";
import { type CachePolicy, type CopyStore, defaultCachePolicy } from "./cache-policy";
import {
  CachedDocument,
  type DocumentSource,
  type DocumentStatus,
  PROBE_INTERVAL_MS,
} from "./cached-document";
import { CheckSchedule, EVIDENCE_LIFETIME_MS } from "./check-schedule";
import { affectsEveryone, type FailedCall, isOutage } from "./failed-call";
import { judgeNotFound } from "./not-found";

export type { FailedCall };

export type ProviderState =
  "operational" | "degraded" | "unavailable" | "misconfigured" | "not_contacted";

export interface Call {
  name: CallName;
  at: number;
  ms: number;
  ok: boolean;
}

export interface WatchStatus {
  state: ProviderState;
  /** When this process first saw that state. */
  since: number;
  /** When the last check ended. */
  checkedAt?: number;
  lastSuccessAt?: number;
  lastFailure?: FailedCall;
  /** Why the state is "misconfigured". */
  problems: string[];
  documents: DocumentStatus[];
  calls: Call[];
}

/** No check that passes before `standsUntil` clears it. */
type OngoingFailure = FailedCall & {
  standsUntil: number;
  isConfirmed?: boolean;
  isMetByWarmUp?: boolean;
};

type Checkable = Pick<Strategy, "warmUp" | "probe" | "probeProfile" | "probeDiscovery">;

interface WatchOptions {
  now?: () => number;
  policy?: CachePolicy;
  store?: CopyStore;
  onChange?(state: ProviderState, failure?: FailedCall): void;
  onNotice?(message: string): void;
  onCall?(name: CallName, ms: number, error?: AuthError): void;
}

const CALLS_KEPT = 30;
/** After this, a failed call that nobody has repeated is a doubt and no longer an outage. */
const OUTAGE_MEMORY_MS = 300_000;

/** All that is known of one provider: its cached documents and how its calls have gone. */
export class ProviderWatch {
  private readonly now: () => number;
  private readonly documents = new Map<string, CachedDocument<unknown>>();
  private readonly failing = new Map<CallName, OngoingFailure>();
  private readonly noticed = new Set<string>();
  private calls: Call[] = [];
  private lastSuccessAt?: number;
  private lastFailure?: FailedCall;
  private announced: ProviderState = "not_contacted";
  private current: { state: ProviderState; since: number };
  private readonly schedule: CheckSchedule;
  /** When each call last failed, if no check saw that and the call has not succeeded since. */
  private readonly unseenFailures = new Map<CallName, number>();
  /** Whether a probe has had an answer other than 404, which makes a later 404 a sign of trouble. */
  private isUsuallyFound = false;
  private requested?: { at: number; done: Promise<void> };

  constructor(private readonly options: WatchOptions = {}) {
    this.now = options.now ?? Date.now;
    this.current = { state: "not_contacted", since: this.now() };
    this.schedule = new CheckSchedule(options.policy ?? defaultCachePolicy, this.now);
  }

  /** One cache per kind of document. It starts anew when `source.url` changes. */
  document<T>(source: DocumentSource<T>): CachedDocument<T> {
    const known = this.documents.get(source.name);
    if (known?.adopt(source)) return known as CachedDocument<T>;
    known?.stop();
    this.failing.delete(source.name);
    if (known && source.name === "discovery") this.forgetProvider();
    const { policy = defaultCachePolicy, store } = this.options;
    const document = new CachedDocument(source, policy, this.now, store);
    this.documents.set(source.name, document);
    return document;
  }

  /** An error with no `failure`, such as a visitor's bad code, is the provider working well. */
  record(name: CallName, ms: number, error?: AuthError): void {
    const at = this.now();
    const ok = !error?.failure;
    this.calls = [...this.calls.slice(1 - CALLS_KEPT), { name, at, ms: Math.round(ms), ok }];
    this.options.onCall?.(name, ms, error);

    if (error?.failure) {
      const { kind, status } = error.failure;
      this.lastFailure = { name, at, kind, status, detail: error.detail };
      // Sign-in does not need revocation, and nothing would soon repeat it to clear the mark.
      if (name !== "revoke") this.noteFailure(this.lastFailure, error.failure);
    } else {
      this.lastSuccessAt = at;
      this.clearFailures(name, at);
    }
    this.announce(ok ? undefined : this.lastFailure);
  }

  /** For what would be said at every sign-in. It is said once, so it must quote nothing of a person's. */
  notice(message: string): void {
    if (!this.noticed.has(message)) this.options.onNotice?.(message);
    this.noticed.add(message);
  }

  /** As last seen, however long ago that was. */
  state(): ProviderState {
    const failing = [...this.failing.values()];
    if (failing.some((call) => call.kind === "configuration")) return "misconfigured";
    if (failing.some((call) => this.blocksSignIn(call))) return "unavailable";
    if (failing.length > 0) return "degraded";
    return this.lastSuccessAt === undefined ? "not_contacted" : "operational";
  }

  /** The state to show. It is "not_contacted" in place of one that rests on old evidence alone. */
  currentState({ probe }: Checkable): ProviderState {
    const isRecent = (at = -Infinity): boolean => this.now() - at <= EVIDENCE_LIFETIME_MS;
    const stillCounts = ({ at, standsUntil }: OngoingFailure): boolean =>
      !probe || this.now() < standsUntil || isRecent(at) || isRecent(this.schedule.endedAt);
    const failing = [...this.failing.values()];
    const isKnown = failing.length > 0 ? failing.some(stillCounts) : isRecent(this.lastSuccessAt);
    return isKnown ? this.state() : "not_contacted";
  }

  /** Also starts any retry that is due, which stands in for timers where they do not run. */
  status(): WatchStatus {
    const documents = [...this.documents.values()];
    for (const document of documents) document.retryIfDue();
    return {
      ...this.noteState(),
      checkedAt: this.schedule.endedAt,
      lastSuccessAt: this.lastSuccessAt,
      lastFailure: this.lastFailure,
      // These are shown on a page, so a refusal's own words stay in the log.
      problems: [...this.failing.values()].flatMap(({ kind, detail }) =>
        kind === "configuration" ? detail.replace(/(: HTTP \d+, "[\w.-]*).*/, '$1"') : [],
      ),
      documents: documents.map((document) => document.status()),
      calls: this.calls,
    };
  }

  isCheckDue(): boolean {
    return this.schedule.isDue(this.failing.size > 0);
  }

  async checkIfDue(checkable: Checkable): Promise<void> {
    if (!this.isCheckDue()) return;
    const hasFailingDocument = [...this.documents.values()].some(
      (document) => document.status().retryAt !== undefined,
    );
    await this.runCheck(checkable, hasFailingDocument);
  }

  /** Checks now, with any documents or login. If that was only just done, it waits and returns false. */
  async check(checkable: Checkable): Promise<boolean> {
    if (this.requested && this.now() < this.requested.at + PROBE_INTERVAL_MS) {
      await this.requested.done;
      return false;
    }
    this.requested = { at: this.now(), done: this.runCheck(checkable, true) };
    await this.requested.done;
    return true;
  }

  stop(): void {
    for (const document of this.documents.values()) document.stop();
  }

  private async runCheck(checkable: Checkable, withWarmUp: boolean): Promise<void> {
    this.schedule.begin();
    // A failure that comes during the check is newer than what the check finds.
    const earlier = [...this.failing.values()].filter(({ name }) => !this.documents.has(name));
    const profile = earlier.filter(({ name }) => name === "profile");
    let retryAfterMs: number | undefined;
    try {
      // Its failure is recorded, and says nothing of the endpoints.
      if (withWarmUp)
        await checkable.warmUp?.().then(
          () => this.clearWarmedUp(earlier),
          () => {},
        );
      if (!checkable.probe) return;
      const answer = profile.length > 0 && (await checkable.probeProfile?.());
      if (answer) this.refute(profile, answer !== "not_found");
      const isFound = await this.probe(checkable);
      this.refute(
        earlier.filter(({ name }) => name !== "profile"),
        isFound,
      );
    } catch (error) {
      // The provider's failures are recorded as they happen. Any other is the developer's to see.
      if (!(error instanceof AuthError)) throw error;
      retryAfterMs = error.failure?.retryAfterMs;
      this.confirmOutages();
    } finally {
      this.schedule.end(this.failing.size > 0, retryAfterMs);
    }
  }

  /** Throws if it fails. False if it passes with a 404, which shows less than another answer. */
  private async probe(checkable: Checkable): Promise<boolean> {
    const startedAt = performance.now();
    if ((await checkable.probe?.()) !== "not_found") {
      this.isUsuallyFound = true;
      return true;
    }
    const ms = performance.now() - startedAt;
    const error = await judgeNotFound(checkable, this.isUsuallyFound);
    this.record("probe", ms, error);
    if (error) throw error;
    this.isUsuallyFound = false;
    return false;
  }

  private noteFailure(call: FailedCall, failure: Failure): void {
    const { name, at } = call;
    const isMetByChecks = name === "probe" || this.documents.has(name);
    // It is back although a check had passed, so a check evidently cannot see it.
    const isBack = at < (this.unseenFailures.get(name) ?? -Infinity) + OUTAGE_MEMORY_MS;
    if (isBack) this.unseenFailures.set(name, at);
    let standsUntil = isBack ? at + OUTAGE_MEMORY_MS : at;
    if (!isOutage(failure) && !isMetByChecks) standsUntil = Infinity;
    this.failing.set(name, {
      ...call,
      standsUntil,
      isConfirmed: this.failing.has("probe"),
      isMetByWarmUp: failure.isMetByWarmUp,
    });
  }

  private clearWarmedUp(failures: OngoingFailure[]): void {
    for (const call of failures)
      if (call.isMetByWarmUp && this.failing.get(call.name) === call)
        this.failing.delete(call.name);
    this.announce();
  }

  private refute(failures: OngoingFailure[], isFound: boolean): void {
    for (const call of failures) {
      if (this.failing.get(call.name) !== call || this.now() < call.standsUntil) continue;
      // One 404 does not refute another, unless checks have seen that outage by other means.
      if (call.status === 404 && !isFound && !call.isConfirmed) continue;
      this.failing.delete(call.name);
      if (!call.isConfirmed) this.unseenFailures.set(call.name, call.at);
    }
    this.announce();
  }

  /** A check has failed too, so the next one that passes does show that the outage is over. */
  private confirmOutages(): void {
    this.unseenFailures.clear();
    for (const call of this.failing.values())
      if (call.standsUntil < Infinity)
        Object.assign(call, { standsUntil: call.at, isConfirmed: true });
  }

  private announce(cause?: FailedCall): void {
    const { state } = this.noteState();
    if (state !== this.announced) this.options.onChange?.(state, cause);
    this.announced = state;
  }

  private noteState(): Pick<WatchStatus, "state" | "since"> {
    const state = this.state();
    if (state !== this.current.state) this.current = { state, since: this.now() };
    return this.current;
  }

  private blocksSignIn(call: OngoingFailure): boolean {
    const document = this.documents.get(call.name);
    if (document) return !document.isUsable();
    // A probe carries nothing of a visitor's, so it can confirm another failure.
    if (call.name === "probe") return affectsEveryone(call) || this.failing.size > 1;
    return affectsEveryone(call) && this.now() < call.at + OUTAGE_MEMORY_MS;
  }

  private clearFailures(succeeded: CallName, now: number): void {
    // The provider works although its probe meets a 404, so that is its usual answer now.
    if (succeeded === "token" && this.failing.get("probe")?.status === 404)
      this.isUsuallyFound = false;
    const hasRecovered = this.failing.delete(succeeded);
    // Metadata that never failed says nothing of the token endpoint, which is what gets probed.
    if (hasRecovered || !this.documents.has(succeeded)) this.failing.delete("probe");
    if (succeeded === "probe" || this.documents.has(succeeded)) return;
    this.unseenFailures.delete(succeeded);
    // Not every sign-in makes every call, so one that failed may never be made again.
    for (const call of this.failing.values()) {
      if (this.documents.has(call.name) || call.kind === "configuration") continue;
      if (now >= call.at + OUTAGE_MEMORY_MS) this.failing.delete(call.name);
    }
  }

  /** A hot reload has pointed this id at another server. */
  private forgetProvider(): void {
    this.stop();
    this.documents.clear();
    this.failing.clear();
    this.unseenFailures.clear();
    this.isUsuallyFound = false;
    this.calls = [];
    this.lastSuccessAt = undefined;
    this.lastFailure = undefined;
  }
}
