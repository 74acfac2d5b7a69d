import * as z from "zod";

/** AUTH_LOCALES. It stands alone, since a static page reads it at a build that has no other setting. */
export const locales = z
  .string()
  .transform((value, context) => {
    try {
      return Intl.getCanonicalLocales(value.replaceAll("_", "-").match(/[^\s,;]+/g) ?? []);
    } catch {
      context.addIssue("must list language tags, such as en,de,pt-BR");
      return z.NEVER;
    }
  })
  .default([]);
