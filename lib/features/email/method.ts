import * as z from "zod";
import type { Environment } from "../../config/environment";
import { variableName } from "../../config/variable-name";
import { createMailer, type Mailer, type SendMail, type Wording } from "../../mail/mailer";
import { smtpUrl } from "../../mail/smtp-url";
import { disabledBy, type Loaded, problemIn, type SignInMethod } from "../../methods/method";
import { bannedByProvider, outsideAllowedDomains, providerForAddress } from "../../methods/rules";
import { flag, inCode, seconds, text } from "../../protocol/fields";
import type { ProviderWatch } from "../../protocol/watch/provider-watch";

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

const emailOptions = variables
  .extend({
    send: inCode<SendMail>(),
    wording: inCode<(facts: MailFacts) => Wording | undefined>(),
  })
  .refine(({ send, from }) => send || from, { path: ["from"], message: "is missing" });

/** The options that can also be variables, such as AUTH_EMAIL_SERVER. */
export const EMAIL_OPTIONS = Object.keys(variables.shape);

export type EmailOptions = z.output<typeof emailOptions>;
export type EmailConfig = Partial<z.input<typeof emailOptions>>;
export type EmailMethod = Loaded<SignInMethod, { options: EmailOptions; mailer: Mailer }>;

export function isEmailOn(env: Environment, config?: EmailConfig): boolean {
  return Boolean(env.AUTH_EMAIL_SERVER || config?.server || config?.send);
}

/** The emailed code. Its routes are in lib/email. Variables win over `config`. */
export function emailMethod(
  env: Environment,
  config: EmailConfig | undefined,
  origin: string,
  watch: ProviderWatch,
): EmailMethod {
  const traits = {
    kind: "email",
    id: "email",
    name: "Email",
    mark: { path: "M2 4h20v16H2zm2 2v1l8 5 8-5V6zm0 3.4V18h16V9.4l-8 5z" },
    protocol: "Emailed code",
    proves: "mailbox",
    isMultiFactor: false,
    watch,
    barrier: emailBarrier,
  } as const;

  const nameOf = (option: string): string =>
    EMAIL_OPTIONS.includes(option) ? variableName("email", option) : option;
  const given = EMAIL_OPTIONS.map((option) => [option, env[nameOf(option)]]).filter(
    ([, value]) => value,
  );
  const { data: options, error } = emailOptions.safeParse({
    ...config,
    ...Object.fromEntries(given),
  });
  if (error)
    return { ...traits, ...disabledBy(error.issues.map((issue) => problemIn(issue, nameOf))) };

  const mailer = createMailer({ ...options, origin }, watch);
  return {
    ...traits,
    options,
    mailer,
    canRegister: options.registration,
    trustEmail: options.trustEmail,
    state: () => watch.status().state,
    warmUp: mailer.warmUp,
  };
}

export const emailBarrier: SignInMethod["barrier"] = (rules, claims, standing) => {
  // An admin has released the address, so a code to it would let its new holder in.
  if (!claims.email_verified) return "account_not_allowed";
  if (providerForAddress(rules, claims.sub)) return "email_has_provider";
  return bannedByProvider(rules, "email", standing) ?? outsideAllowedDomains(rules, claims);
};
