import type { Translator } from "../messages/translator";
import type { App } from "../runtime/app";
import { currentSession } from "../runtime/current-session";
import { bestEffort } from "../runtime/failures";
import { readCookies } from "../session/cookies";

const NEXT_INTL_COOKIE = "NEXT_LOCALE";

/** By the owner's function, else next-intl's cookie, else Accept-Language. It cannot fail. */
export async function translatorFor(app: App, headers: Headers): Promise<Translator> {
  const { languages, config } = app;
  if (!languages.hasChoice) return languages.fallback;

  let chosen: Translator | undefined;
  await bestEffort(app, "choosing a locale", async () => {
    const getUser = async () =>
      (await currentSession(app, headers, { countsAsUse: false }))?.user ?? null;
    chosen = languages.find(await config.locale?.({ headers, getUser }));
  });
  return (
    chosen ??
    languages.find(readCookies(headers)[NEXT_INTL_COOKIE]) ??
    languages.accepted(headers.get("accept-language")) ??
    languages.fallback
  );
}
