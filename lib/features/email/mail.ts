import type { Invitation } from "../../accounts/invitations";
import type { SendOptions, Wording } from "../../mail/mailer";
import type { MailFacts } from "../../mail/options";
import type { Translator } from "../../messages/translator";
import { working } from "../../methods/method";
import { compose, type Delivery, siteNameOf, siteOf, utcTime } from "../../notices/compose";
import type { App } from "../../runtime/app";
import { bestEffort } from "../../runtime/failures";
import { CODE_MINUTES } from "./codes";
import { emailOf } from "./method";

type Facts = MailFacts | (Omit<MailFacts, "purpose"> & { purpose: "change"; code: string });

export async function sendMail(
  app: App,
  t: Translator,
  facts: Facts,
  how?: SendOptions,
): Promise<void> {
  const { options, mailer } = working(emailOf(app));
  // An app's own wording may list every purpose, so it is given the nearest that it knows.
  const known: MailFacts = facts.purpose === "change" ? { ...facts, purpose: "link" } : facts;
  const { subject, text, html } =
    options.wording?.(known) ?? usualWording(t, facts, siteNameOf(app));
  await mailer.send({ to: facts.to, subject, text, html }, how);
}

/** With no `locale` it is in the app's default language, since no page of its reader's has asked for it. */
export async function mailInvitation(
  app: App,
  { email: to, expiresAt }: Invitation,
  locale?: string,
): Promise<Delivery> {
  if (!emailOf(app)) return "off";
  const t = (await app.languages.find(locale)) ?? app.languages.fallback;
  const facts = {
    to,
    expiresAt,
    site: siteOf(app),
    locale: t.locale,
    link: `${app.settings.url}/login`,
  };
  const send = (): Promise<void> => sendMail(app, t, { ...facts, purpose: "invitation" });
  return (await bestEffort(app, "mailing an invitation", send)) ? "sent" : "failed";
}

function usualWording(t: Translator, facts: Facts, site: string): Wording {
  const { link } = facts;
  const subject = t(`mail.${facts.purpose}.subject`, { site });
  if (facts.purpose === "invitation") {
    const until = utcTime(t, facts.expiresAt);
    return compose(t, subject, [t("mail.invitation.text", { site, until }), { link }]);
  }
  return compose(t, subject, [
    t(`mail.${facts.purpose}.intro`, { site }),
    { code: facts.code },
    t(`mail.${facts.purpose}.orLink`),
    { link },
    t("mail.validity", { minutes: CODE_MINUTES }),
  ]);
}
