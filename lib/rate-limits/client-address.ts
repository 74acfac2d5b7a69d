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
