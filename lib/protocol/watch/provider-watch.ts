import type { AuthError, FailureKind } from "../errors";
import type { Strategy } from "../strategy";
import { type CachePolicy, type CopyStore, defaultCachePolicy } from "./cache-policy";
import {
  CachedDocument,
  type DocumentSource,
  type DocumentStatus,
  PROBE_INTERVAL_MS,
} from "./cached-document";

export type CallName = "discovery" | "keys" | "par" | "token" | "profile" | "revoke" | "probe";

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
  lastSuccessAt?: number;
  lastFailure?: FailedCall;
  documents: DocumentStatus[];
  calls: Call[];
}

interface WatchOptions {
  now?: () => number;
  policy?: CachePolicy;
  store?: CopyStore;
  onChange?(state: ProviderState, failure?: FailedCall): void;
}

const CALLS_KEPT = 30;
/** After this, a failed call that nobody has repeated is a doubt and no longer an outage. */
const OUTAGE_MEMORY_MS = 300_000;

/** All that is known of one provider: its cached documents and how its calls have gone. */
export class ProviderWatch {
  private readonly now: () => number;
  private readonly documents = new Map<string, CachedDocument<unknown>>();
  private readonly failing = new Map<CallName, FailedCall & { probedSince?: boolean }>();
  private calls: Call[] = [];
  private lastSuccessAt?: number;
  private lastFailure?: FailedCall;
  private announced: ProviderState = "not_contacted";
  private checkedAt = -Infinity;

  constructor(private readonly options: WatchOptions = {}) {
    this.now = options.now ?? Date.now;
  }

  /** One cache per kind of document. It starts anew when `source.url` changes. */
  document<T>(source: DocumentSource<T>): CachedDocument<T> {
    const known = this.documents.get(source.name);
    if (known?.source.url === source.url) return known as CachedDocument<T>;
    known?.stop();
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
      this.failing.delete(name);
      this.failing.delete("probe");
      if (name === "probe") for (const call of this.failing.values()) call.probedSince = true;
    }

    const state = this.state();
    if (state !== this.announced) this.options.onChange?.(state, ok ? undefined : this.lastFailure);
    this.announced = state;
  }

  state(): ProviderState {
    const failing = [...this.failing.values()];
    if (failing.some((call) => call.kind === "configuration")) return "misconfigured";
    const blocksSignIn = failing.some(({ name, at, probedSince }) => {
      const document = this.documents.get(name);
      return document ? !document.isUsable() : !probedSince && this.now() < at + OUTAGE_MEMORY_MS;
    });
    if (blocksSignIn) return "unavailable";
    if (failing.length > 0) return "degraded";
    return this.lastSuccessAt === undefined ? "not_contacted" : "operational";
  }

  /** Also starts any retry that is due, which stands in for timers where they do not run. */
  status(): WatchStatus {
    const documents = [...this.documents.values()];
    for (const document of documents) document.retryIfDue();
    return {
      state: this.state(),
      lastSuccessAt: this.lastSuccessAt,
      lastFailure: this.lastFailure,
      documents: documents.map((document) => document.status()),
      calls: this.calls,
    };
  }

  /** Contacts the provider now. Returns false, and does nothing, if that was only just done. */
  async check(strategy: Strategy): Promise<boolean> {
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
}
