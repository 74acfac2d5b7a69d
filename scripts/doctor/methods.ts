import { domainToASCII } from "node:url";
import type { Environment } from "../../lib/config/environment";
import { SettingsError } from "../../lib/config/settings";
import { variableName } from "../../lib/config/variable-name";
import { allFeatures } from "../../lib/features";
import { type EmailMethod, emailOf } from "../../lib/features/email/method";
import { smtpFailure } from "../../lib/mail/failures";
import { EMAIL_OPTIONS } from "../../lib/mail/options";
import { senderOf } from "../../lib/mail/smtp";
import { isWorking, type Working } from "../../lib/methods/method";
import { methodOfKind } from "../../lib/methods/methods";
import { AuthError } from "../../lib/protocol/errors";
import { flag } from "../../lib/protocol/fields";
import { ProviderWatch } from "../../lib/protocol/watch/provider-watch";
import type { AuthConfig } from "../../lib/runtime/auth-config";
import { loadOtherMethods } from "../../lib/runtime/other-methods";
import { declaredProviders } from "../../lib/runtime/provider-variables";
import { type Finding, note, ok, problem, problemFrom, type Section, warning } from "./findings";

/** Reserved for examples, so it stands for any visitor's domain and is nobody's. */
const OUTSIDE_DOMAIN = "example.com";

/** A section each for the emailed code, passwords and passkeys, where they are on. Sends no mail. */
export async function checkMethods(
  env: Environment,
  config: AuthConfig,
  isOffline: boolean,
): Promise<Section[]> {
  const { origin, hostname } = URL.parse(env.AUTH_URL ?? "") ?? new URL("http://localhost");
  const isOn = (name: string): boolean => flag.safeParse(env[name]).data ?? false;
  const settings = { origin, passkeys: isOn("AUTH_PASSKEYS"), passwords: isOn("AUTH_PASSWORDS") };
  const sections: Section[] = [];
  try {
    const providers = declaredProviders(env, config.providers);
    const watchOf = (): ProviderWatch => new ProviderWatch();
    const otherMethods = loadOtherMethods(
      allFeatures.features,
      { env, config, settings, watchOf },
      providers,
    );
    const [email, passwords, passkeys] = [
      emailOf({ otherMethods }),
      methodOfKind({ otherMethods }, "password"),
      methodOfKind({ otherMethods }, "passkey"),
    ];
    if (email) {
      const findings = isWorking(email)
        ? await checkMail(email, config, isOffline)
        : email.problems.map(problemFrom);
      sections.push({ title: "Email", findings });
    } else if (!providers.has("email")) sections.push(...checkUnusedEmail(env));
    if (passwords) {
      const findings = passwords.problems?.map(problemFrom) ?? [
        ok("Users can set one once a code has proven their mailbox"),
      ];
      sections.push({ title: "Passwords", findings });
    }
    if (passkeys) {
      const findings = passkeys.problems?.map(problemFrom) ?? [
        ok(`They belong to ${hostname}, and work at no other host`),
      ];
      sections.push({ title: "Passkeys", findings });
    }
  } catch (error) {
    if (!(error instanceof SettingsError)) throw error;
    sections.push({ title: "Email and passkeys", findings: error.problems.map(problemFrom) });
  }
  return sections;
}

async function checkMail(
  { options, mailer }: Working<EmailMethod>,
  { allowedEmailDomains = [] }: AuthConfig,
  isOffline: boolean,
): Promise<Finding[]> {
  const { server, from } = options;
  if (!server || !mailer.warmUp)
    return [note("Your send function was not called, since it would send mail")];
  try {
    await senderOf({ from });
  } catch (error) {
    return [findingFor(smtpFailure(error, server))];
  }
  if (isOffline) return [note("Its settings are complete. The mail server was not contacted")];
  try {
    await mailer.warmUp();
    // A server may take mail for its own domain, and relay none.
    const domain = domainToASCII(allowedEmailDomains[0] ?? OUTSIDE_DOMAIN);
    await mailer.warmUp(`postmaster@${domain}`);
  } catch (error) {
    if (!(error instanceof AuthError)) throw error;
    return [findingFor(error)];
  }
  return [
    ok("The mail server lets the app send from that address. No mail was sent"),
    note(
      "Some services refuse an unverified sender only once they have a whole mail, so sign in by email once",
    ),
  ];
}

function findingFor({ detail, failure }: AuthError): Finding {
  const [cause, ...advice] = detail.split(". ");
  const fix = advice.join(". ");
  return failure?.kind === "invalid_response"
    ? warning(`The mail server refused a trial recipient, and gave no clear reason: ${cause}`, fix)
    : problem(`The mail server cannot be used (${failure?.kind}): ${cause}`, fix);
}

/** Only the server turns email on, so without it the other variables do nothing. */
function checkUnusedEmail(env: Environment): Section[] {
  const name = EMAIL_OPTIONS.map((option) => variableName("email", option)).find((one) => env[one]);
  if (!name) return [];
  const finding = warning(
    `${name} is set, but email is off`,
    "Set AUTH_EMAIL_SERVER to turn it on",
  );
  return [{ title: "Emailed code", findings: [finding] }];
}
