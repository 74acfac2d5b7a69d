import { randomBytes } from "node:crypto";
import type { Environment } from "../../lib/config/environment";
import { scriptCommand } from "../../lib/config/package-manager.mjs";
import { isOnSharedDomain } from "../../lib/config/preview-hosts";
import { parseSettings, type Settings, SettingsError } from "../../lib/config/settings";
import { isLoopback } from "../../lib/protocol/loopback";
import { proxyUrl } from "../../lib/runtime/outbound";
import { type Finding, note, ok, problem, problemFrom, warning } from "./findings";

export interface SettingsCheck {
  findings: Finding[];
  /** Each is absent if its own variable is at fault, whatever else is. */
  databaseUrl?: string;
  /** What is registered with providers: the app's URL or, for a preview, the stable deployment's. */
  stableUrl?: string;
}

/** With `isDevSetup`, what `npm run dev` supplies may be missing. */
export function checkSettings(env: Environment, isDevSetup: boolean): SettingsCheck {
  const standIns = {
    AUTH_URL: `http://localhost:${Number(env.PORT) || 3000}${env.BASE_PATH ?? ""}`,
    AUTH_SECRET: randomBytes(32).toString("hex"),
  };
  const given = isDevSetup ? { ...standIns, ...env } : env;
  const problems = problemsWith(given);
  const isValid = (name: string): boolean => !problems.some((text) => text.startsWith(`${name} `));
  const alone = (name: string): Settings | undefined =>
    isValid(name) ? parseSettings({ ...standIns, [name]: given[name] }) : undefined;

  const findings = problems.map(problemFrom);
  const site = alone("AUTH_URL");
  if (site) findings.push(...checkUrl(env, site));
  if (isValid("AUTH_SECRET")) {
    findings.push(
      env.AUTH_SECRET
        ? ok("AUTH_SECRET is long enough, and not a placeholder")
        : note(`AUTH_SECRET is not set. \`${scriptCommand("dev")}\` writes one for development`),
    );
  }
  findings.push(...checkProxy(env));
  if (problems.length === 0) findings.push(...checkPreviews(parseSettings(given)));

  // The proxy's URL takes the same forms as the app's own.
  const proxy = env.AUTH_REDIRECT_PROXY_URL;
  const stableUrl = isValid("AUTH_REDIRECT_PROXY_URL")
    ? proxy && parseSettings({ ...standIns, AUTH_URL: proxy }).url
    : "<AUTH_REDIRECT_PROXY_URL>";
  return {
    findings,
    databaseUrl: alone("DATABASE_URL")?.databaseUrl,
    stableUrl: stableUrl ?? site?.url,
  };
}

function* checkPreviews(settings: Settings): Generator<Finding> {
  const { url, stableUrl, previewHosts, previewSecrets } = settings;
  if (stableUrl !== url) {
    yield note(
      `This is a preview, so providers answer at ${stableUrl}. AUTH_REDIRECT_PROXY_HOSTS there must cover ${new URL(url).host}`,
    );
  } else if (previewHosts.length > 0) {
    yield ok(`Sign-ins are passed on to previews at ${previewHosts.join(", ")}`);
  } else if (previewSecrets.length > 0) {
    yield warning(
      "No sign-in is passed on to a preview",
      "Set AUTH_REDIRECT_PROXY_HOSTS on the stable deployment, and AUTH_REDIRECT_PROXY_URL on a preview",
    );
  }
  for (const pattern of previewHosts.filter(isOnSharedDomain)) {
    yield warning(
      `A stranger could register a name that fits ${pattern}, so only AUTH_REDIRECT_PROXY_SECRET keeps them out`,
      "Serve previews below a domain of your own, if you can. docs/previews.md says what is safe",
    );
  }
}

function problemsWith(env: Environment): string[] {
  try {
    parseSettings(env, env.BASE_PATH);
    return [];
  } catch (error) {
    if (error instanceof SettingsError) return error.problems;
    throw error;
  }
}

function* checkUrl(env: Environment, { url, basePath }: Settings): Generator<Finding> {
  yield env.AUTH_URL
    ? ok(`The app's URL is ${url}`)
    : note(
        `AUTH_URL is not set. \`${scriptCommand("dev")}\` supplies ${url}; production needs it set`,
      );
  if (basePath && !env.BASE_PATH) {
    yield note(`AUTH_URL has a path, so the app must be built with BASE_PATH=${basePath}`);
  }
  if (!isLoopback(new URL(url)) && !Number(env.AUTH_TRUSTED_PROXIES)) {
    yield note(
      "The rate limit is best-effort: a client can evade it until AUTH_TRUSTED_PROXIES says how many proxies stand in front of the app",
    );
  }
}

function checkProxy(env: Environment): Finding[] {
  const given = proxyUrl(env);
  if (!given) return [];
  const proxy = URL.parse(given);
  return [
    proxy
      ? note(`HTTPS calls to providers go through the proxy at ${proxy.host}`)
      : problem(
          "HTTPS_PROXY is not a valid URL",
          "Write it as http://host:port, and percent-encode any password",
        ),
  ];
}
