// Words that the app declares in auth.config.ts, which have no key in the catalogue.

/** One text for every language, or one for each locale. */
export type OwnText = string | Record<string, string>;

/** For "de-CH", that is the text for "de-CH", "de" or "en", or else the first. */
export function textIn(locale: string, text: OwnText): string {
  if (typeof text === "string") return text;
  const parts = locale.split("-");
  const tags = parts.map((_, index) => parts.slice(0, parts.length - index).join("-"));
  const tag = [...tags, "en"].find((one) => Object.hasOwn(text, one));
  return (tag ? text[tag] : Object.values(text)[0]) ?? "";
}

/** Its text in each language. Undefined if it is no `OwnText`, or one of them is empty. */
export function textsOf(text: unknown): string[] | undefined {
  const texts: unknown[] = text && typeof text === "object" ? Object.values(text) : [text];
  const isText = (one: unknown): one is string => typeof one === "string" && one.trim() !== "";
  return texts.length > 0 && texts.every(isText) ? texts : undefined;
}
