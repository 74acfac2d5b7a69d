import type { SendOptions } from "../../mail/mailer";
import type { Translator } from "../../messages/translator";
import { siteOf } from "../../notices/compose";
import { AuthError } from "../../protocol/errors";
import type { App } from "../../runtime/app";
import { purposeOf } from "../../sign-in/intent";
import type { CodeRequest } from "./codes";
import { type Counted, withdrawCode } from "./limits";
import { LINK_PATH } from "./link-pages";
import { sendMail } from "./mail";

/** Mails a code that has been issued, and withdraws it if the mail has not left. */
export async function deliverCode(
  app: App,
  t: Translator,
  { email, intent }: CodeRequest,
  issued: Counted,
  options?: SendOptions,
): Promise<void> {
  // In the fragment, which a browser sends to no server and puts in no Referer.
  const link = `${app.settings.url}${LINK_PATH}#${issued.linkSecret}`;
  const facts = { to: email, site: siteOf(app), locale: t.locale, code: issued.code, link };
  try {
    await sendMail(app, t, { ...facts, purpose: purposeOf(intent) }, options);
  } catch (error) {
    // After a timeout the mail may arrive all the same, so that one still counts.
    const kind = error instanceof AuthError ? error.failure?.kind : undefined;
    if (kind && kind !== "timeout") await withdrawCode(app, issued);
    throw error;
  }
}
