import * as z from "zod";
import { flag, inCode, seconds, text } from "../protocol/fields";
import type { SendMail, Wording } from "./mailer";
import { smtpUrl } from "./smtp-url";

/** What a mail has to say. `site` is the host in AUTH_URL. */
export type MailFacts = { to: string; site: string; locale: string; link: string } & (
  | { purpose: "sign_in" | "link" | "confirm"; code: string }
  | { purpose: "invitation"; expiresAt: number }
);

const count = z.coerce.number<number>().int().min(1);

const variables = z.object({
  server: smtpUrl.optional(),
  from: text.regex(/^.+@.+$/, "must be an email address, or Name <address>").optional(),
  trustEmail: flag.default(false),
  registration: flag.default(true),
  securityNotices: flag.default(true),
  timeoutSeconds: seconds.refine(Boolean, "must be more than 0").default(10),
  /** Each of these counts the codes that were sent in the last hour. */
  sendsPerAddress: count.default(5),
  sendsPerClient: count.default(30),
  sendsInAll: count.default(10_000),
});

export const emailOptions = variables
  .extend({
    send: inCode<SendMail>(),
    wording: inCode<(facts: MailFacts) => Wording | undefined>(),
  })
  .refine(({ send, from }) => send || from, { path: ["from"], message: "is missing" });

/** The options that can also be variables, such as AUTH_EMAIL_SERVER. */
export const EMAIL_OPTIONS = Object.keys(variables.shape);

export type EmailOptions = z.output<typeof emailOptions>;
export type EmailConfig = Partial<z.input<typeof emailOptions>>;
