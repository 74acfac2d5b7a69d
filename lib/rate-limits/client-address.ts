import { isIP } from "node:net";
import type { RequestHeaders } from "../session/cookies";

/** Each proxy appends the address that it saw, so only the last `trustedProxies` entries are true. */
function trustedEntry(headers: RequestHeaders, trustedProxies: number): string | undefined {
  if (trustedProxies === 0) return undefined;
  return headers.get("x-forwarded-for")?.split(",").at(-trustedProxies)?.trim();
}

/** The client's IP address, without the port, the zone or the IPv6 prefix that a proxy may add. */
export function addressOf(headers: RequestHeaders, trustedProxies: number): string | undefined {
  const address = trustedEntry(headers, trustedProxies)
    ?.replace(/^\[|[\]%].*$/g, "")
    .replace(/^(?:::ffff:)?([\d.]{7,15})(?::\d+)?$/i, "$1");
  return address && isIP(address) ? address : undefined;
}

/** Whom a rate limit counts this request against. */
export function clientOf(headers: Headers, trustedProxies: number): string {
  const forwarded = headers.get("x-forwarded-for") ?? "";
  const address = trustedEntry(headers, trustedProxies);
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
