// Tests name a message by its key, so that rewording it breaks none of them.
import { english } from "../../lib/messages/translator";

export const t = english;

/** A value that a test cannot know, such as a time. `matching` lets it be anything. */
export const ANY = "\u{E000}";

/** The source of a pattern for this text. */
export const sourceOf = (text: string) =>
  text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replaceAll(ANY, ".+");

/** Finds these texts in this order, with anything around and between them. */
export const matching = (...texts: string[]) => new RegExp(texts.map(sourceOf).join(".*"), "s");

/** Finds any one of these texts. */
export const oneOf = (...texts: string[]) => new RegExp(texts.map(sourceOf).join("|"));

/** Finds any one of these texts, with nothing around it. */
export const exactly = (...texts: string[]) => new RegExp(`^(?:${oneOf(...texts).source})$`);
