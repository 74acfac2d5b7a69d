import { AuthError } from "../errors";
import { type Http, httpFailure } from "../http";
import type { CachePolicy, Copy, CopyStore } from "./cache-policy";
import { freshForMs } from "./freshness";

/** The least time between fetches that visitors can cause, by signing in or with an unknown key. */
export const PROBE_INTERVAL_MS = 5000;
/** A mistaken Retry-After must not switch a provider off for days. */
const MAX_RETRY_AFTER_MS = 3_600_000;

export interface DocumentSource<T> {
  name: "discovery" | "keys";
  url: string;
  http: Http;
  /** Throws if the body is not a valid document. */
  parse(body: string): T;
}

export interface DocumentStatus {
  name: "discovery" | "keys";
  fetchedAt?: number;
  expiresAt?: number;
  retryAt?: number;
}

interface Outage {
  error: unknown;
  failures: number;
  failedAt: number;
  retryAt: number;
  /** From Retry-After. Nothing is sent before it, however urgent. */
  quietUntil: number;
}

/**
 * One of a provider's documents, served stale while it is refreshed. Every decision is made from
 * the clock at the time of use; the retry timer only makes recovery come sooner.
 */
export class CachedDocument<T> {
  private copy?: Copy & { value: T };
  private outage?: Outage;
  private fetching?: Promise<T>;
  private restoring?: Promise<void>;
  private retryTimer?: NodeJS.Timeout;
  private fruitlessRefetchAt = -Infinity;

  constructor(
    readonly source: DocumentSource<T>,
    private readonly policy: CachePolicy,
    private readonly now: () => number,
    private readonly store?: CopyStore,
  ) {}

  /** For a real use. Waits for the provider only when there is no usable copy. */
  async get(): Promise<T> {
    if (!this.copy) await this.restore();
    const copy = this.usableCopy();
    if (copy && this.now() < copy.expiresAt) return copy.value;
    if (!copy) return this.refresh();
    this.refresh().catch(() => {});
    return copy.value;
  }

  /** Fetches however fresh the copy is, unless the provider has only just failed. */
  async refresh(): Promise<T> {
    if (!this.copy) await this.restore();
    if (!this.fetching && this.outage) {
      const { retryAt, failedAt, quietUntil, error } = this.outage;
      const earliest = Math.max(quietUntil, Math.min(retryAt, failedAt + PROBE_INTERVAL_MS));
      if (this.now() < earliest) throw error;
    }
    return this.fetchOnce();
  }

  /** For when the copy lacks something, such as a key. Only refetches that bring no news count. */
  async refetchAfterMiss(): Promise<T> {
    const before = this.copy;
    if (before && !this.fetching && this.now() < this.fruitlessRefetchAt + PROBE_INTERVAL_MS) {
      return before.value;
    }
    this.fruitlessRefetchAt = this.now();
    const value = await this.refresh();
    if (this.copy?.body !== before?.body) this.fruitlessRefetchAt = -Infinity;
    return value;
  }

  retryIfDue(): void {
    if (this.outage && this.now() >= this.outage.retryAt) this.fetchOnce().catch(() => {});
  }

  isUsable(): boolean {
    return this.usableCopy() !== undefined;
  }

  status(): DocumentStatus {
    const { fetchedAt, expiresAt } = this.copy ?? {};
    return { name: this.source.name, fetchedAt, expiresAt, retryAt: this.outage?.retryAt };
  }

  stop(): void {
    clearTimeout(this.retryTimer);
  }

  private usableCopy(): (Copy & { value: T }) | undefined {
    const maxStaleMs =
      this.source.name === "keys" ? this.policy.keysMaxStaleSeconds * 1000 : Infinity;
    return this.copy && this.now() < this.copy.expiresAt + maxStaleMs ? this.copy : undefined;
  }

  private restore(): Promise<void> {
    const load = async (): Promise<void> => {
      const stored = await this.store?.load(this.source.url);
      if (stored) this.copy ??= { ...stored, value: this.source.parse(stored.body) };
    };
    // Without the stored copy there is still the provider to ask, and the store next time.
    this.restoring ??= load().catch(() => {
      this.restoring = undefined;
    });
    return this.restoring;
  }

  private fetchOnce(): Promise<T> {
    this.fetching ??= this.fetch().finally(() => {
      this.fetching = undefined;
    });
    return this.fetching;
  }

  private async fetch(): Promise<T> {
    const { name, url, http, parse } = this.source;
    const { minTtlSeconds, maxTtlSeconds } = this.policy;
    this.stop();
    try {
      const { value, ...copy } = await http(name, url, {}, (reply) => {
        const fetchedAt = this.now();
        if (!reply.ok) throw httpFailure(reply, fetchedAt);
        const stated = Math.min(freshForMs(reply.headers, fetchedAt), maxTtlSeconds * 1000);
        const expiresAt = fetchedAt + Math.max(stated, minTtlSeconds * 1000);
        return { value: parse(reply.text), body: reply.text, fetchedAt, expiresAt };
      });
      this.copy = { ...copy, value };
      this.outage = undefined;
      await this.store?.save(url, copy).catch(() => {});
      return value;
    } catch (error) {
      this.scheduleRetry(error);
      throw error;
    }
  }

  private scheduleRetry(error: unknown): void {
    const failedAt = this.now();
    const failures = (this.outage?.failures ?? 0) + 1;
    const asked = error instanceof AuthError ? (error.failure?.retryAfterMs ?? 0) : 0;
    const quietMs = Math.min(asked, MAX_RETRY_AFTER_MS);
    const delayMs = Math.max(quietMs, this.policy.retryDelaySeconds(failures) * 1000);
    this.outage = {
      error,
      failures,
      failedAt,
      retryAt: failedAt + delayMs,
      quietUntil: failedAt + quietMs,
    };
    this.retryTimer = setTimeout(() => this.fetchOnce().catch(() => {}), delayMs).unref();
  }
}
