import { en } from "@/lib/messages/en";

/** A branch's selector with its opening brace, a value's name with its type, or else one letter. */
const ICU_OR_LETTER =
  /(?<=(?:plural|select),|\}) (?:one|other|past|own|yes|password) \{|\{\w+(?:, (?:plural,|select,|number))?|([a-z])/gi;

/** English with a Hebrew letter for each Latin one, so any Latin letter on a page is a word that was missed. */
export const madeUp = Object.fromEntries(
  Object.entries(en).map(([key, text]) => [
    key,
    text.replace(ICU_OR_LETTER, (whole, letter?: string) =>
      letter ? String.fromCharCode(0x5d0 + (letter.toLowerCase().charCodeAt(0) - 97)) : whole,
    ),
  ]),
);
