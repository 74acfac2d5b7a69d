import { domainToASCII } from "node:url";
import type { Environment } from "../../lib/config/environment";
import { SettingsError } from "../../lib/config/settings";
import { AuthError } from "../../lib/protocol/errors";
import { flag } from "../../lib/protocol/fields";
import { ProviderWatch } from "../../lib/protocol/watch/provider-watch";
import type { AuthConfig } from "../../lib/runtime/auth-config";
import { smtpFailure } from "../../lib/runtime/mail-failures";
import type { Mailer } from "../../lib/runtime/mailer";
import { declaredProviders, variableName } from "../../lib/runtime/provider-variables";
import { isWorking, loadProvider, type WorkingProvider } from "../../lib/runtime/providers";
import { senderOf } from "../../lib/runtime/smtp";
import { declaredWays, EMAIL_OPTIONS, type EmailOptions } from "../../lib/runtime/ways";
import { type Finding, note, ok, problem, problemFrom, type Section, warning } from "./findings";

/** Reserved for examples, so it stands for any visitor's domain and is nobody's. */
const OUTSIDE_DOMAIN = "example.com";

/** A section for the emailed code and one for passkeys, where they are on. Sends no mail. */
export async function checkWays(
  env: Environment,
  config: AuthConfig,
  isOffline: boolean,
): Promise<Section[]> {
  const { origin, hostname } = URL.parse(env.AUTH_URL ?? "") ?? new URL("http://localhost");
  const settings = { origin, passkeys: flag.safeParse(env.AUTH_PASSKEYS).data ?? false };
  const sections: Section[] = [];
  try {
    const providers = declaredProviders(env, config.providers);
    const ways = declaredWays(env, config.email, settings, providers);
    if (!ways.has("email") && !providers.has("email")) sections.push(...checkUnusedEmail(env));
    for (const [id, definition] of ways) {
      const way = loadProvider(id, definition, env, { watch: new ProviderWatch() });
      let findings = [ok(`They belong to ${hostname}, and work at no other host`)];
      if (!isWorking(way)) findings = way.problems.map(problemFrom);
      else if (id === "email") findings = await checkMail(way, config, isOffline);
      sections.push({ title: id === "email" ? "Email" : "Passkeys", findings });
    }
  } catch (error) {
    if (!(error instanceof SettingsError)) throw error;
    sections.push({ title: "Email and passkeys", findings: error.problems.map(problemFrom) });
  }
  return sections;
}

async function checkMail(
  way: WorkingProvider,
  { allowedEmailDomains = [] }: AuthConfig,
  isOffline: boolean,
): Promise<Finding[]> {
  const { strategy, options } = way as WorkingProvider & {
    options: EmailOptions;
    strategy: Mailer;
  };
  const { server, from } = options;
  if (!server || !strategy.warmUp)
    return [note("Your send function was not called, since it would send mail")];
  try {
    await senderOf({ from });
  } catch (error) {
    return [findingFor(smtpFailure(error, server))];
  }
  if (isOffline) return [note("Its settings are complete. The mail server was not contacted")];
  try {
    await strategy.warmUp();
    // A server may take mail for its own domain, and relay none.
    const domain = domainToASCII(allowedEmailDomains[0] ?? OUTSIDE_DOMAIN);
    await strategy.warmUp(`postmaster@${domain}`);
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
