import { IntlMessageFormat } from "intl-messageformat";
import { createElement, Fragment, type ReactNode } from "react";
import { en } from "./en";
import { relativeTime } from "./relative-time";
import type { ExactCode, MessageKey, Messages, ValuesOf } from "./types";

type Arguments<Key extends MessageKey> = Key extends unknown
  ? keyof ValuesOf<Key> extends never
    ? []
    : [values: ValuesOf<Key>]
  : never;

/** Puts the catalogue's messages into one language. */
export interface Translator {
  <Key extends MessageKey>(key: Key, ...values: Arguments<Key>): string;
  /** For values that are elements. */
  rich<Key extends MessageKey>(key: Key, values: ValuesOf<Key, ReactNode>): ReactNode;
  error(code: ExactCode, providerName?: string): string;
  /** Such as "5 minutes ago". */
  timeAgo(at: number, now: number): string;
  /** Translates a key, and leaves any other text as it is. */
  label(text: string): string;
  /** For a key that is made from a stored name, which may be another version's. Without a message, it is that name. */
  stored(key: string, values: Record<string, string | number>): string;
  locale: string;
  dir: "ltr" | "rtl";
}

/** A catalogue, with the locale whose plurals it is written for. */
export type Source = [locale: string, messages: Messages | undefined];

const RIGHT_TO_LEFT = ["Adlm", "Arab", "Hebr", "Nkoo", "Rohg", "Syrc", "Thaa"];

/** A "<" is only text, since no message holds markup. */
export function compile(text: string, locale: string): IntlMessageFormat {
  return new IntlMessageFormat(text, locale, undefined, { ignoreTag: true });
}

/** Each message comes from the first of `sources` that has it, or else from Foyer's English. */
export function createTranslator(locale: string, sources: Source[]): Translator {
  const compiled = new Map<MessageKey, IntlMessageFormat>();
  const format = (key: MessageKey, values?: object): ReactNode[] => {
    // A page may have made the key from a row that a newer version wrote.
    if (!isMessageKey(key)) return [String(key).replace(/^.*\./, "")];
    let message = compiled.get(key);
    if (!message) {
      const [language = "en", messages] = sources.find(([, one]) => one?.[key] !== undefined) ?? [];
      message = compile(messages?.[key] ?? en[key], language);
      compiled.set(key, message);
    }
    return [message.format<ReactNode>({ ...values })].flat();
  };
  const text = (key: MessageKey, values?: object): string => format(key, values).join("");

  const { script = "" } = new Intl.Locale(locale).maximize();
  return Object.assign(text, {
    rich: (key: MessageKey, values: object) =>
      createElement(Fragment, null, ...format(key, values)),
    error: (code: ExactCode, provider = text("method.unknown")) =>
      text(`error.${code}`, { provider }),
    timeAgo: (at: number, now: number) => relativeTime(at, now, locale) ?? text("common.justNow"),
    label: (label: string) => (isMessageKey(label) ? text(label) : label),
    stored: text,
    locale,
    dir: RIGHT_TO_LEFT.includes(script) ? ("rtl" as const) : ("ltr" as const),
  }) as Translator;
}

export function isMessageKey(text: string): text is MessageKey {
  return Object.hasOwn(en, text);
}

/** Foyer's own words, for the console and for programs. */
export const english = createTranslator("en", []);
