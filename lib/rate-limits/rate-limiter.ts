import { createHash } from "node:crypto";
import { LRUCache } from "lru-cache";

const WINDOW_MS = 60_000;
const MAX_CLIENTS = 20_000;

/** Counts per minute, in this process's memory. The clients seen longest ago are forgotten first. */
export class RateLimiter {
  private readonly windows = new LRUCache<string, { count: number; endsAt: number }>({
    max: MAX_CLIENTS,
  });

  /** Counts one request. Returns the seconds to wait, or 0 if it may go ahead. */
  take(client: string, limit: number, now: number): number {
    if (limit === Infinity) return 0;
    const key = createHash("sha256").update(client).digest("base64");
    const known = this.windows.get(key);
    const window = known && now < known.endsAt ? known : { count: 0, endsAt: now + WINDOW_MS };
    this.windows.set(key, window);
    window.count += 1;
    return window.count > limit ? Math.ceil((window.endsAt - now) / 1000) : 0;
  }

  get size(): number {
    return this.windows.size;
  }
}
