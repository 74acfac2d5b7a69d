import type { AuthError, FailureKind } from "../errors";
import type { CallName } from "../http";
import type { Strategy } from "../strategy";
import { type CachePolicy, type CopyStore, defaultCachePolicy } from "./cache-policy";
import {
  CachedDocument,
  type DocumentSource,
  type DocumentStatus,
  PROBE_INTERVAL_MS,
} from "./cached-document";

export type ProviderState =
  "operational" | "degraded" | "unavailable" | "misconfigured" | "not_contacted";

export interface Call {
  name: CallName;
  at: number;
  ms: number;
  ok: boolean;
}

export interface FailedCall {
  name: CallName;
  at: number;
  kind: FailureKind;
  status?: number;
  detail: string;
}

export interface WatchStatus {
  state: ProviderState;
  /** When this process first saw that state. */
  since: number;
  lastSuccessAt?: number;
  lastFailure?: FailedCall;
  /** Why the state is "misconfigured". */
  problems: string[];
  documents: DocumentStatus[];
  calls: Call[];
}

type OngoingFailure = FailedCall & { probedSince?: boolean };

interface WatchOptions {
  now?: () => number;
  policy?: CachePolicy;
  store?: CopyStore;
  onChange?(state: ProviderState, failure?: FailedCall): void;
  onNotice?(message: string): void;
}

const CALLS_KEPT = 30;
/** After this, a failed call that nobody has repeated is a doubt and no longer an outage. */
const OUTAGE_MEMORY_MS = 300_000;

/** A firewall's 403, a 500 or an odd answer can be down to what one visitor sent. These cannot. */
function affectsEveryone({ kind, status = 0 }: FailedCall): boolean {
  if (kind !== "http") return kind !== "invalid_response";
  return status > 501 || [404, 408, 429].includes(status);
}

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
  private checkedAt = -Infinity;

  constructor(private readonly options: WatchOptions = {}) {
    this.now = options.now ?? Date.now;
    this.current = { state: "not_contacted", since: this.now() };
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

    if (error?.failure) {
      const { kind, status } = error.failure;
      this.lastFailure = { name, at, kind, status, detail: error.detail };
      // Sign-in does not need revocation, and nothing would soon repeat it to clear the mark.
      if (name !== "revoke") this.failing.set(name, { ...this.lastFailure });
    } else {
      this.lastSuccessAt = at;
      this.clearFailures(name, at);
    }

    const { state } = this.noteState();
    if (state !== this.announced) this.options.onChange?.(state, ok ? undefined : this.lastFailure);
    this.announced = state;
  }

  /** For what would be said at every sign-in. It is said once, so it must quote nothing of a person's. */
  notice(message: string): void {
    if (!this.noticed.has(message)) this.options.onNotice?.(message);
    this.noticed.add(message);
  }

  state(): ProviderState {
    const failing = [...this.failing.values()];
    if (failing.some((call) => call.kind === "configuration")) return "misconfigured";
    if (failing.some((call) => this.blocksSignIn(call))) return "unavailable";
    if (failing.length > 0) return "degraded";
    return this.lastSuccessAt === undefined ? "not_contacted" : "operational";
  }

  /** Also starts any retry that is due, which stands in for timers where they do not run. */
  status(): WatchStatus {
    const documents = [...this.documents.values()];
    for (const document of documents) document.retryIfDue();
    return {
      ...this.noteState(),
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

  /** Contacts the provider now. Returns false, and does nothing, if that was only just done. */
  async check(strategy: Pick<Strategy, "warmUp" | "probe">): Promise<boolean> {
    if (this.now() < this.checkedAt + PROBE_INTERVAL_MS) return false;
    this.checkedAt = this.now();
    // Failures are recorded as they happen.
    await strategy.warmUp?.().catch(() => {});
    await strategy.probe?.().catch(() => {});
    return true;
  }

  stop(): void {
    for (const document of this.documents.values()) document.stop();
  }

  private noteState(): Pick<WatchStatus, "state" | "since"> {
    const state = this.state();
    if (state !== this.current.state) this.current = { state, since: this.now() };
    return this.current;
  }

  private blocksSignIn(call: OngoingFailure): boolean {
    const document = this.documents.get(call.name);
    if (document) return !document.isUsable();
    if (call.probedSince || this.now() >= call.at + OUTAGE_MEMORY_MS) return false;
    // A probe carries nothing of a visitor's, so it can confirm another failure.
    return affectsEveryone(call) || (call.name === "probe" && this.failing.size > 1);
  }

  private clearFailures(succeeded: CallName, now: number): void {
    const hasRecovered = this.failing.delete(succeeded);
    // Metadata that never failed says nothing of the token endpoint, which is what gets probed.
    if (hasRecovered || !this.documents.has(succeeded)) this.failing.delete("probe");
    for (const call of this.failing.values()) {
      if (this.documents.has(call.name) || call.kind === "configuration") continue;
      if (now >= call.at + OUTAGE_MEMORY_MS) this.failing.delete(call.name);
      else if (succeeded === "probe") call.probedSince = true;
    }
  }

  /** A hot reload has pointed this id at another server. */
  private forgetProvider(): void {
    this.stop();
    this.documents.clear();
    this.failing.clear();
    this.calls = [];
    this.lastSuccessAt = undefined;
    this.lastFailure = undefined;
  }
}
