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

/** Each proxy appends the address that it saw, so only the last `trustedProxies` entries are true. */
export function clientOf(headers: Headers, trustedProxies: number): string {
  const forwarded = headers.get("x-forwarded-for") ?? "";
  const address = trustedProxies > 0 ? forwarded.split(",").at(-trustedProxies)?.trim() : undefined;
  if (address) return networkOf(address);
  // This may be an undeclared proxy's address, which must not put everybody in one bucket.
  return [forwarded, headers.get("user-agent"), headers.get("accept-language")].join("\n");
}

/** Drops a port, and the half of an IPv6 address that its holder can change at will. */
function networkOf(address: string): string {
  const ipv4 = /(\d+\.){3}\d+/.exec(address)?.[0];
  if (ipv4) return ipv4;
  const [head = [], tail = []] = address
    .replace(/^\[|\].*$/g, "")
    .split("::")
    .map((half) => half.split(":").filter(Boolean));
  const gap = Array<string>(Math.max(0, 8 - head.length - tail.length)).fill("0");
  return [...head, ...gap, ...tail]
    .slice(0, 4)
    .map((group) => group.toLowerCase().padStart(4, "0"))
    .join(":");
}
