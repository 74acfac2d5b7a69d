import type { Metadata } from "next";
import { headers } from "next/headers";
import { cache } from "react";
import { english, type Translator } from "../messages/translator";
import type { MessageKey } from "../messages/types";
import { currentApp, defaultTranslator } from "../runtime/current-app";
import { isWithin, PATH_HEADER } from "../session/return-to";
import { translatorFor } from "./language";
import { isRenderedPerRequest } from "./per-request";

/** The language of the page being rendered. One that may be static has the default, and stays static. */
export const getTranslator = cache(async (): Promise<Translator> => {
  if (!isRenderedPerRequest()) return defaultTranslator();
  // First, since a build goes no further than this.
  const requestHeaders = await headers();
  return translatorFor(currentApp(), requestHeaders);
});

/** For a component that the admin console shows too. There it is in English, like all around it. */
export async function getSharedTranslator(): Promise<Translator> {
  return isWithin((await headers()).get(PATH_HEADER) ?? "", "/admin") ? english : getTranslator();
}

/** A page's `generateMetadata`. */
export function titled(key: MessageKey): () => Promise<Metadata> {
  return async () => ({ title: (await getTranslator()).label(key) });
}
