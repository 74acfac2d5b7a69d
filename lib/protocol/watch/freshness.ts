const DEFAULT_LIFETIME_MS = 3_600_000;

function secondsAsMs(text: string | null | undefined): number | undefined {
  return text && /^\d+$/.test(text) ? Math.min(Number(text), 2 ** 31) * 1000 : undefined;
}

/** Date.parse alone would read "0" or "5" as a date. */
function httpDate(text: string | null): number | undefined {
  const time = text && /[a-z]{3}/i.test(text) ? Date.parse(text) : Number.NaN;
  return Number.isNaN(time) ? undefined : time;
}

/** How much longer a response is fresh, by RFC 9111 section 4.2. Malformed values mean stale. */
export function freshForMs(headers: Headers, now: number): number {
  const stated = (headers.get("cache-control") ?? "").split(",").flatMap((directive) => {
    const [name, value] = directive
      .toLowerCase()
      .split("=")
      .map((part) => part.trim());
    if (name === "no-store" || (name === "no-cache" && !value)) return [0];
    return name === "max-age" ? [secondsAsMs(value?.replaceAll('"', "")) ?? 0] : [];
  });
  if (stated.length === 0 && headers.has("expires")) {
    stated.push((httpDate(headers.get("expires")) ?? 0) - (httpDate(headers.get("date")) ?? now));
  }
  if (stated.length === 0) return DEFAULT_LIFETIME_MS;
  return Math.max(0, Math.min(...stated) - (secondsAsMs(headers.get("age")) ?? 0));
}

export function retryAfterMs(headers: Headers, now: number): number | undefined {
  const value = headers.get("retry-after");
  const date = httpDate(value);
  return date === undefined ? secondsAsMs(value) : Math.max(0, date - now);
}
