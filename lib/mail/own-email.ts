import { AuthError, quote } from "../protocol/errors";
import { mailboxOf } from "./address";
import type { Mailer } from "./mailer";

export interface Email {
  to: string;
  subject: string;
  text: string;
  html?: string;
}

/** Sends an email of the developer's to one address. */
export async function sendOwnEmail(mailer: Mailer | undefined, email: Email): Promise<void> {
  if (!mailer)
    throw new AuthError(
      "mail_unavailable",
      "email is off or misconfigured. Set AUTH_EMAIL_SERVER, and run the doctor",
    );
  const to = mailboxOf(email.to);
  if (!to) throw new AuthError("email_invalid", `${quote(email.to)} is not one email address`);
  const { subject, text, html = asHtml(text) } = email;
  // A line break could start another header, and a `send` function may not guard against that.
  await mailer.send({ to, subject: subject.replace(/\s+/g, " "), text, html });
}

function asHtml(text: string): string {
  return `<p style="white-space:pre-wrap">${text.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</p>`;
}
