import { en } from "./en";
import { type MessagesByLocale, sourcesFor } from "./languages";
import { compile, isMessageKey } from "./translator";

/** What would fail a page, or leave a listed language in English. For the start and the doctor. */
export function messageProblems(locales: string[], own: MessagesByLocale = {}): string[] {
  const missing = locales
    .filter((locale) => sourcesFor(locale, own).length === 0)
    .map(
      (locale) =>
        `AUTH_LOCALES lists ${locale}, which has no messages. Give them as messages["${locale}"] in auth.config.ts`,
    );
  const faulty = Object.entries(own).flatMap(([locale, messages]) =>
    Object.entries(messages).flatMap(([key, text]) => {
      const fault = text === undefined ? undefined : faultIn(key, text);
      return fault ? `The ${locale} message "${key}" in auth.config.ts ${fault}` : [];
    }),
  );
  return [...missing, ...faulty];
}

function faultIn(key: string, text: string): string | undefined {
  if (!isMessageKey(key))
    return "has a key that Foyer does not have. lib/messages/en.ts lists them";
  const given = [...namesIn(en[key]), ...(key.startsWith("error.") ? ["provider"] : [])];
  try {
    const unknown = namesIn(text).find((name) => !given.includes(name));
    return unknown && `names {${unknown}}, which it is not given`;
  } catch (error) {
    return `is not in ICU message format (${error instanceof Error ? error.message : error})`;
  }
}

type Element = ReturnType<ReturnType<typeof compile>["getAst"]>[number];

function namesIn(text: string): string[] {
  const walk = (element: Element): string[] => {
    // Type 0 is plain text.
    if (element.type === 0 || !("value" in element)) return [];
    const branches = "options" in element ? Object.values(element.options) : [];
    return [element.value, ...branches.flatMap(({ value }) => value.flatMap(walk))];
  };
  return compile(text, "en").getAst().flatMap(walk);
}
