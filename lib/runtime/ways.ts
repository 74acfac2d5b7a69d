// The emailed code and passkeys are listed among the providers, so that status, sign-out, unlinking
// and activity treat them alike. Their flows are in lib/email and lib/passkeys.
import { isIP } from "node:net";
import * as z from "zod";
import type { Environment } from "../config/environment";
import { type Settings, SettingsError } from "../config/settings";
import { AuthError } from "../protocol/errors";
import { inCode, lazy, text } from "../protocol/fields";
import {
  commonOptions,
  defineEngine,
  optionError,
  type ProviderDefinition,
} from "../protocol/provider";
import type { Strategy } from "../protocol/strategy";
import { createMailer, type Mailer, type SendMail, type Wording } from "./mailer";
import { smtpUrl } from "./smtp-url";

export type Way = "email" | "passkey";

/** Identities are stored under these, so they never change. */
export const ISSUERS = { email: "foyer:email", passkey: "foyer:passkey" } as const;

/** What a mail has to say. `site` is the host in AUTH_URL. */
export type MailFacts = { to: string; site: string; link: string } & (
  | { purpose: "sign_in" | "link" | "confirm"; code: string }
  | { purpose: "invitation"; expiresAt: number }
);

const MARKS = {
  email: { path: "M2 4h20v16H2zm2 2v1l8 5 8-5V6zm0 3.4V18h16V9.4l-8 5z" },
  passkey: {
    path: "M7 6a6 6 0 1 0 5.7 8H17v4h4v-4h2v-4H12.7A6 6 0 0 0 7 6zm0 4a2 2 0 1 1 0 4 2 2 0 0 1 0-4z",
  },
};

const count = z.coerce.number<number>().int().min(1);

const wayOptions = commonOptions.extend({ clientId: lazy(text).prefault("none") });
const emailOptions = wayOptions.extend({
  server: smtpUrl.optional(),
  from: text.regex(/^.+@.+$/, "must be an email address, or Name <address>").optional(),
  send: inCode<SendMail>(),
  wording: inCode<(facts: MailFacts) => Wording | undefined>(),
  /** Each of these counts the codes that were sent in the last hour. */
  sendsPerAddress: count.default(5),
  sendsPerClient: count.default(30),
  sendsInAll: count.default(10_000),
});

/** The options that can also be variables, such as AUTH_EMAIL_SERVER. */
export const EMAIL_OPTIONS = [
  "server",
  "from",
  "trustEmail",
  "registration",
  "timeoutSeconds",
  "sendsPerAddress",
  "sendsPerClient",
  "sendsInAll",
] as const;

export type EmailOptions = z.output<typeof emailOptions>;
export type EmailConfig = Partial<
  Pick<z.input<typeof emailOptions>, (typeof EMAIL_OPTIONS)[number] | "send" | "wording">
>;

const notByRedirect = (): Promise<never> => Promise.reject(new AuthError("provider_unknown"));
const noRedirects: Strategy = { authorize: notByRedirect, callback: notByRedirect };

function email(origin: string, inCode: EmailConfig | undefined): ProviderDefinition {
  const engine = defineEngine(
    "Emailed code",
    emailOptions,
    (options, { watch }): Strategy & Mailer => {
      if (!options.send && !options.from) throw optionError("from", "is missing");
      if (options.timeoutSeconds === 0) throw optionError("timeoutSeconds", "must be more than 0");
      return { ...noRedirects, ...createMailer({ ...options, origin }, watch) };
    },
  );
  const options = { ...inCode, name: "Email", mark: MARKS.email, canonicalIssuer: ISSUERS.email };
  return { ...engine(options), plainOptions: [...EMAIL_OPTIONS] };
}

function passkey(origin: string): ProviderDefinition {
  const engine = defineEngine("WebAuthn", wayOptions, () => {
    const { hostname } = new URL(origin);
    if (isIP(hostname) || hostname.startsWith("["))
      throw optionError("AUTH_URL", "must have a host name for passkeys, and not an IP address");
    return noRedirects;
  });
  const options = { name: "Passkey", mark: MARKS.passkey, canonicalIssuer: ISSUERS.passkey };
  return { ...engine({ ...options, registration: false }), plainOptions: [] };
}

/** Those that are turned on. Throws if one of the owner's `providers` has the id that one needs. */
export function declaredWays(
  env: Environment,
  inCode: EmailConfig | undefined,
  settings: Pick<Settings, "origin" | "passkeys">,
  providers: Map<string, unknown>,
): Map<Way, ProviderDefinition> {
  const ways = new Map<Way, ProviderDefinition>();
  if (env.AUTH_EMAIL_SERVER || inCode?.server || inCode?.send)
    ways.set("email", email(settings.origin, inCode));
  if (settings.passkeys) ways.set("passkey", passkey(settings.origin));

  const taken = [...ways.keys()].filter((id) => providers.has(id));
  if (taken.length === 0) return ways;
  throw new SettingsError(
    taken.map((id) => `A provider has the id "${id}", which ${id} sign-in needs. Give it another`),
  );
}
