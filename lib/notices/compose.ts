import { escapeHtml } from "../http/html-page";
import type { Outbox, Wording } from "../mail/mailer";
import type { Translator } from "../messages/translator";
import { AuthError } from "../protocol/errors";
import type { App } from "../runtime/app";

/** "off" means that email is not turned on. */
export type Delivery = "sent" | "failed" | "off";

/** Also while it is misconfigured. */
export function isMailOn({ otherMethods }: App): boolean {
  return otherMethods.some(({ proves }) => proves === "mailbox");
}

/** Throws while email is off or misconfigured. */
export function outboxOf({ outbox }: App): Outbox {
  if (outbox) return outbox;
  throw new AuthError("provider_misconfigured", "email is off or misconfigured. Run the doctor");
}

export function siteOf({ settings }: App): string {
  return new URL(settings.origin).host;
}

/** What an email calls the app: the name in AUTH_EMAIL_FROM, with the host. */
export function siteNameOf(app: App): string {
  const { from = "" } = outboxOf(app);
  const sender = /^"?([^<"]+)/.exec(from.slice(0, from.indexOf("<") + 1))?.[1]?.trim();
  return sender ? `${sender} (${siteOf(app)})` : siteOf(app);
}

export function utcTime({ locale }: Translator, at: number): string {
  return new Date(at).toLocaleString(locale, {
    dateStyle: "long",
    timeStyle: "short",
    timeZone: "UTC",
  });
}

export function compose(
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
