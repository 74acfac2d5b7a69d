// Mail programs make a link of whatever looks like a URL, a bare domain or an address, even in plain text.
import { printable } from "../config/printable";
import type { Translator } from "../messages/translator";

/** The values that come from the app, and not from a user. */
const OURS = ["site", "provider", "time", "until"];
/** These may be an address that someone has verified, which the reader has to recognise. */
const ADDRESSES = ["sender", "account", "address", "email"];
const PLAIN_ADDRESS = /^(?!www\.)[\w.+'-]+@[a-z\d.-]+$/i;

/** What a link cannot do without. One that is in brackets already is left alone. */
const JOINTS = [
  // Before what could be a top-level domain, also with something invisible in between.
  /[.。．｡․﹒](?=[\p{M}\p{Cf}]*[\p{L}\p{So}][\p{L}\p{M}\p{N}\p{So}\p{Cf}-])/u,
  // In an IP address.
  /(?<=\d)[.。．｡](?=\d+[.。．｡]\d)/u,
  // After a scheme, in an address, and before a host that has no dot.
  /:(?=[^\s\]])|@(?=[^\s\]])|[/\\](?=[/\\])/u,
];
const JOINT = new RegExp(JOINTS.map(({ source }) => source).join("|"), "gu");

/** "example.net" becomes "example[.]net". An invisible character would not do: some programs skip those. */
export function breakLinks(text: string): string {
  return printable(text).replace(JOINT, "[$&]");
}

/** For wording an email. No value makes a link, unless it is named above. A message's own words may. */
export function withoutLinks(t: Translator): Translator {
  const safe = (name: string, value: string | number): string | number =>
    typeof value !== "string" ||
    OURS.includes(name) ||
    (ADDRESSES.includes(name) && PLAIN_ADDRESS.test(value))
      ? value
      : breakLinks(value);
  const stored: Translator["stored"] = (key, values = {}) =>
    t.stored(
      key,
      Object.fromEntries(Object.entries(values).map(([name, value]) => [name, safe(name, value)])),
    );
  return Object.assign(stored, t, { stored }) as Translator;
}

/** Whether an email may have a name that anyone could choose. Any other could pass for a sentence of ours. */
export function isPlainName(name: string): boolean {
  return /^[\p{L}\p{N} _-]{1,30}$/u.test(name);
}
