// Flags and times, as databases and spreadsheets spell them.

const YES = /^(1(\.0+)?|t|true|y|yes|on|x|ja|wahr|oui|vrai)$/i;
const NO = /^(0(\.0+)?|f|false|n|no|off|nein|falsch|non|faux)?$/i;
const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[T ]+(.+))?$/;
/** With dots, or with the month's name, the order is in no doubt. */
const YEAR_LAST = [
  /^(?<day>\d\d?)\.(?<month>\d\d?)\.(?<year>\d{4}),?/,
  /^(?<day>\d\d?)[ -](?<month>[a-z]{3})[a-z]*[ -](?<year>\d{4}),?/i,
  /^(?<month>[a-z]{3})[a-z]* (?<day>\d\d?),? (?<year>\d{4}),?/i,
];
const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const CLOCK = /^(\d\d?:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?$/;
/** As seconds this is in 1973, and a thousand times as much is, as milliseconds. */
const EARLIEST = 1e8;

/** Undefined if it is neither. No value at all means no. */
export function flagIn(value: unknown): boolean | undefined {
  const text = String(value ?? "").trim();
  return YES.test(text) || (NO.test(text) ? false : undefined);
}

/** In milliseconds. A time with no zone is UTC. Undefined for what may be read in two ways. */
export function timeIn(value: unknown): number | undefined {
  const text = String(value ?? "").trim();
  if (/^\d{9,13}(\.\d+)?$/.test(text)) {
    const number = Number(text);
    return Math.round(number < EARLIEST * 1000 ? number * 1000 : number);
  }
  const [, year, month = "", day = "", time = "0:00"] = YEAR_FIRST.exec(withYearFirst(text)) ?? [];
  const [, clock, zone = "Z"] = CLOCK.exec(time) ?? [];
  if (!year || !clock) return undefined;
  const date = `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
  // Date.parse would take the 30th of February for a day in March.
  if (new Date(date).getUTCDate() !== Number(day)) return undefined;
  const offset = zone.replace("UTC", "Z").replace(/^[+-]\d\d$/, "$&:00");
  const parsed = Date.parse(`${date}T${clock.replace(/^\d:/, "0$&")}${offset}`);
  return Number.isNaN(parsed) ? undefined : parsed;
}

/** A flag, or the time of the proof. Some programs write the year 1 or the start of 1970 for never. */
export function proofIn(value: unknown): boolean | undefined {
  const flag = flagIn(value);
  const time = flag === undefined ? timeIn(value) : undefined;
  return time === undefined ? flag : time >= EARLIEST * 1000;
}

function withYearFirst(text: string): string {
  const match = YEAR_LAST.map((pattern) => pattern.exec(text)).find(Boolean);
  if (!match?.groups) return text;
  const { year, month = "", day } = match.groups;
  const number = MONTHS.indexOf(month.toLowerCase()) + 1 || month;
  return `${year}-${number}-${day}${text.slice(match[0].length)}`;
}
