const UNITS = [
  ["year", 31_536_000],
  ["month", 2_592_000],
  ["day", 86_400],
  ["hour", 3600],
  ["minute", 60],
  ["second", 1],
] as const;

const formats = new Map<string, Intl.RelativeTimeFormat>();

/** It reads the same in every time zone, and on server and client. Undefined within a second of `now`. */
export function relativeTime(at: number, now: number, locale: string): string | undefined {
  const seconds = (at - now) / 1000;
  const [unit, size] = UNITS.find(([, length]) => Math.abs(seconds) >= length) ?? [];
  if (!unit) return undefined;
  const format = formats.get(locale) ?? new Intl.RelativeTimeFormat(locale);
  formats.set(locale, format);
  return format.format((seconds > 0 ? Math.round : Math.trunc)(seconds / size), unit);
}
