import { findSession } from "../access/session-lookup";
import type { Translator } from "../messages/translator";
import type { App } from "../runtime/app";
import { bestEffort } from "../runtime/failures";
import { readCookies } from "../session/cookies";

const NEXT_INTL_COOKIE = "NEXT_LOCALE";

/** By the developer's function, else next-intl's cookie, else Accept-Language. It cannot fail. */
export async function translatorFor(app: App, headers: Headers): Promise<Translator> {
  const { languages, config } = app;
  if (!languages.hasChoice) return languages.fallback;

  let chosen: Translator | undefined;
  await bestEffort(app, "choosing a locale", async () => {
    const getUser = async () => {
      const id = await app.sessionCookie.read(headers, app.now());
      const session = id ? await findSession(app, await app.store.open(), id) : undefined;
      return session && !session.mustEnrol ? session.user : null;
    };
    chosen = await languages.find(await config.locale?.({ headers, getUser }));
  });
  return (
    chosen ??
    (await languages.find(readCookies(headers)[NEXT_INTL_COOKIE])) ??
    (await languages.accepted(headers.get("accept-language"))) ??
    languages.fallback
  );
}
