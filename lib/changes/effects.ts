// What follows from a change, in the words that dialogs, the command line, logs and emails share.
import { en } from "../messages/en";
import type { Translator } from "../messages/translator";
import type { MessageKey } from "../messages/types";
import { type Outcome, rowOf } from "./event";

type KindIn<Key> = Key extends `${"effect" | "remark"}.${infer Kind}` ? Kind : never;

/** An "effect." message is one part of a sentence, and a "remark." is a sentence that comes after it. */
export interface Effect {
  kind: KindIn<MessageKey>;
  count: number;
  names: string[];
}

export interface Wording {
  when?: "future" | "past";
  /** Whether the reader is the user concerned. */
  whose?: "own" | "other";
}

const KEYS = Object.keys(en).filter((key) => /^(effect|remark)\./.test(key));

/** One of each kind. */
export function effectsOf({ app, events }: Outcome): Effect[] {
  const effects = new Map<Effect["kind"], Effect>();
  for (const event of events.slice(1)) {
    const { kind, count = 1, names = [] } = rowOf(app, event).effect?.(event) ?? {};
    if (!kind || count === 0) continue;
    const sum = effects.get(kind) ?? { kind, count: 0, names: [] };
    effects.set(kind, { kind, count: sum.count + count, names: [...sum.names, ...names] });
  }
  return [...effects.values()];
}

export function storedEffects(column: string | null | undefined): Effect[] {
  return JSON.parse(column ?? "[]");
}

/** In the catalogue's order. A kind that it lacks, as from a newer version, is left out. */
export function describeEffects(
  t: Translator,
  effects: Effect[],
  { when = "future", whose = "own" }: Wording = {},
): string {
  if (effects.length === 0) return "";
  // The catalogue's English puts no comma before "and".
  const list = new Intl.ListFormat(t.locale === "en" ? "en-GB" : t.locale);
  const say = (group: string): string[] =>
    KEYS.flatMap((key) => {
      const effect = effects.find(({ kind }) => key === `${group}.${kind}`);
      if (!effect) return [];
      const { count, names } = effect;
      const named = names.length === count ? "yes" : "no";
      return t.stored(key, { count, names: list.format(names), named, when, whose });
    });
  const parts = say("effect");
  const sentence = parts.length > 0 ? [t("effects.sentence", { list: list.format(parts) })] : [];
  return [...sentence, ...say("remark")].join(" ");
}
