import type { Invitation } from "../accounts/invitations";
import { escapeHtml } from "../http/html-page";
import type { Wording } from "../mail/mailer";
import type { Translator } from "../messages/translator";
import type { MailFacts } from "../methods/email";
import { working } from "../methods/method";
import type { App } from "../runtime/app";
import { bestEffort } from "../runtime/failures";
import { CODE_MINUTES } from "./codes";

/** "off" means that email is not turned on. */
export type Delivery = "sent" | "failed" | "off";

export function siteOf({ settings }: App): string {
  return new URL(settings.origin).host;
}

export async function sendMail(app: App, t: Translator, facts: MailFacts): Promise<void> {
  const { options, mailer } = working(app.email);
  const { subject, text, html } = options.wording?.(facts) ?? usualWording(t, facts, options.from);
  await mailer.send({ to: facts.to, subject, text, html });
}

/** With no `locale` it is in the app's default language, since no page of its reader's has asked for it. */
export async function mailInvitation(
  app: App,
  { email: to, expiresAt }: Invitation,
  locale?: string,
): Promise<Delivery> {
  if (!app.email) return "off";
  const t = app.languages.find(locale) ?? app.languages.fallback;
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

function usualWording(t: Translator, facts: MailFacts, from = ""): Wording {
  const { link } = facts;
  const sender = /^"?([^<"]+)/.exec(from.slice(0, from.indexOf("<") + 1))?.[1]?.trim();
  const site = sender ? `${sender} (${facts.site})` : facts.site;
  const subject = t(`mail.${facts.purpose}.subject`, { site });
  if (facts.purpose === "invitation") {
    const until = new Date(facts.expiresAt).toLocaleString(t.locale, {
      dateStyle: "long",
      timeStyle: "short",
      timeZone: "UTC",
    });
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

function compose(
  { locale, dir }: Translator,
  subject: string,
  parts: (string | { code: string } | { link: string })[],
): Wording {
  const forms = parts.map((part) => {
    if (typeof part === "string") return [part, escapeHtml(part)];
    if ("code" in part) return [part.code, `<b style="font-size:2em">${part.code}</b>`];
    return [part.link, `<a href="${escapeHtml(part.link)}">${escapeHtml(subject)}</a>`];
  });
  return {
    subject,
    text: forms.map(([text]) => text).join("\n\n"),
    html: forms
      .map(
        ([, html]) => `<p lang="${locale}" dir="${dir}" style="font-family:sans-serif">${html}</p>`,
      )
      .join("\n"),
  };
}
