import { de } from "./de";
import { createTranslator, type Source, type Translator } from "./translator";
import type { Messages } from "./types";

const SHIPPED: Record<string, Messages> = { en: {}, de };
const MAX_PREFERENCES = 20;
const MAX_TAG_LENGTH = 64;
const MAX_HEADER_LENGTH = 1024;

/** The developer's messages, by locale. */
export type MessagesByLocale = Record<string, Messages>;

/** The catalogues for "de-CH" are those for "de-CH" and then for "de", the developer's before Foyer's. */
export function sourcesFor(locale: string, own: MessagesByLocale = {}): Source[] {
  const parts = locale.split("-");
  const tags = parts.map((_, index) => parts.slice(0, parts.length - index).join("-"));
  return tags
    .flatMap((tag): Source[] => [
      [locale, own[tag]],
      [locale, SHIPPED[tag]],
    ])
    .filter(([, messages]) => messages);
}

/** The languages that the app speaks. */
export class Languages {
  /** The first that is listed. It is for whoever prefers none of them, and for static pages. */
  readonly fallback: Translator;
  readonly hasChoice: boolean;
  private readonly translators: Translator[];

  constructor([first = "en", ...others]: string[], own: MessagesByLocale = {}) {
    const translatorOf = (locale: string): Translator =>
      createTranslator(locale, [...sourcesFor(locale, own), ["en", own.en]]);
    this.fallback = translatorOf(first);
    this.translators = [this.fallback, ...others.map(translatorOf)];
    this.hasChoice = others.length > 0;
  }

  /** The nearest to this tag among those in its language and script. The tag may be anything. */
  async find(tag: string | null | undefined): Promise<Translator | undefined> {
    if (!tag || tag.length > MAX_TAG_LENGTH) return undefined;
    const exact = this.translators.find(({ locale }) => locale.toLowerCase() === tag.toLowerCase());
    if (exact) return exact;

    // Left to itself, the matcher would answer Catalan with Spanish, whatever the visitor likes next.
    const wanted = languageAndScript(tag);
    const variants = this.translators.filter(({ locale }) => languageAndScript(locale) === wanted);
    const [first, second] = variants;
    if (!first || !second) return first;
    // Few apps have two variants of a language, and its tables would slow every start down.
    const { match } = await import("@formatjs/intl-localematcher");
    const offered = variants.map(({ locale }) => locale);
    const nearest = match([tag], offered, first.locale);
    return variants.find(({ locale }) => locale === nearest) ?? first;
  }

  /** The one that an Accept-Language header likes best. */
  async accepted(header: string | null): Promise<Translator | undefined> {
    const items = (header ?? "").slice(0, MAX_HEADER_LENGTH).split(",", MAX_PREFERENCES);
    const preferences = items.map((item) => {
      const [tag = "", weight = "1"] = item.split(/;\s*q=/i);
      return { tag: tag.trim(), weight: Number(weight) };
    });
    const liked = preferences
      .filter(({ weight }) => weight > 0)
      .sort((a, b) => b.weight - a.weight);
    for (const { tag } of liked) {
      const translator = await this.find(tag);
      if (translator) return translator;
    }
    return undefined;
  }
}

function languageAndScript(tag: string): string | undefined {
  try {
    const { language, script } = new Intl.Locale(tag).maximize();
    return `${language}-${script}`;
  } catch {
    return undefined;
  }
}
