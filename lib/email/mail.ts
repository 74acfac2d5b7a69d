import { escapeHtml } from "../http/html-page";
import type { Wording } from "../mail/mailer";
import type { MailFacts } from "../methods/email";
import { working } from "../methods/method";
import type { App } from "../runtime/app";
import { bestEffort } from "../runtime/failures";
import { CODE_MINUTES } from "./codes";

/** "off" means that email is not turned on. */
export type Delivery = "sent" | "failed" | "off";

const ACTIONS = {
  sign_in: "Sign in to",
  link: "Link this email address to your account at",
  confirm: "Confirm that it is you at",
};

export function siteOf({ settings }: App): string {
  return new URL(settings.origin).host;
}

export async function sendMail(app: App, facts: MailFacts): Promise<void> {
  const { options, mailer } = working(app.email);
  const { subject, text, html } = options.wording?.(facts) ?? usualWording(facts, options.from);
  await mailer.send({ to: facts.to, subject, text, html });
}

export async function mailInvitation(app: App, to: string, expiresAt: number): Promise<Delivery> {
  if (!app.email) return "off";
  const facts = { to, expiresAt, site: siteOf(app), link: `${app.settings.url}/login` };
  const send = (): Promise<void> => sendMail(app, { ...facts, purpose: "invitation" });
  return (await bestEffort(app, "mailing an invitation", send)) ? "sent" : "failed";
}

/** The code stays out of the subject, which mail servers log and locked screens show. */
function usualWording(facts: MailFacts, from = ""): Wording {
  const { link } = facts;
  const sender = /^"?([^<"]+)/.exec(from.slice(0, from.indexOf("<") + 1))?.[1]?.trim();
  const site = sender ? `${sender} (${facts.site})` : facts.site;
  if (facts.purpose === "invitation") {
    const until = new Date(facts.expiresAt).toLocaleString("en", {
      dateStyle: "long",
      timeStyle: "short",
      timeZone: "UTC",
    });
    return compose(`You are invited to ${site}`, [
      `You are invited to ${site}. To accept, sign in with this email address before ${until} UTC.`,
      { link },
    ]);
  }
  const action = `${ACTIONS[facts.purpose]} ${site}`;
  return compose(action, [
    `${action} with this code, in the browser where you asked for it:`,
    { code: facts.code },
    facts.purpose === "link" ? "Or open this link in that browser:" : "Or open this link:",
    { link },
    `Either works once, for ${CODE_MINUTES} minutes. Share them with nobody. If you did not ask for this email, ignore it.`,
  ]);
}

function compose(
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
    html: forms.map(([, html]) => `<p style="font-family:sans-serif">${html}</p>`).join("\n"),
  };
}
