// AUTH_LOCALES stands alone, since a static page reads it at a build that has no other setting.
import type { Environment } from "./environment";
import { InvalidValue, optional, readVariables } from "./readers";

function languageTags(text: string): string[] {
  try {
    return Intl.getCanonicalLocales(text.replaceAll("_", "-").match(/[^\s,;]+/g) ?? []);
  } catch {
    throw new InvalidValue("must list language tags, such as en,de,pt-BR");
  }
}

export const locales = optional(languageTags, []);

/** Empty if the variable is wrong, which is for the settings to report. */
export function localesIn(env: Environment): string[] {
  return readVariables({ AUTH_LOCALES: locales }, env).valid.AUTH_LOCALES ?? [];
}
