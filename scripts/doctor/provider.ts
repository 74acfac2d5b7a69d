import type { Environment } from "../../lib/config/environment";
import { variableName } from "../../lib/config/variable-name";
import { isWorking } from "../../lib/methods/method";
import { AuthError, type FailureKind } from "../../lib/protocol/errors";
import type { Fetch } from "../../lib/protocol/http";
import { oidc } from "../../lib/protocol/oidc";
import { OidcClient } from "../../lib/protocol/oidc/client";
import { PROXY_ADVICE } from "../../lib/protocol/oidc/discovery";
import type { ProviderDefinition } from "../../lib/protocol/provider";
import { ProviderWatch } from "../../lib/protocol/watch/provider-watch";
import type { AuthConfig } from "../../lib/runtime/auth-config";
import { describe } from "../../lib/runtime/failures";
import { proxiedFetch } from "../../lib/runtime/outbound";
import {
  type ListedProvider,
  loadProvider,
  type WorkingProvider,
} from "../../lib/runtime/providers";
import { type Finding, note, ok, problem, problemFrom, type Section, warning } from "./findings";
import { checkOpenId } from "./openid";
import { checkRecheck } from "./recheck";

const USUAL_CLOCK_TOLERANCE_SECONDS = 60;

interface Surroundings {
  env: Environment;
  config: AuthConfig;
  appUrl: string;
  isOffline: boolean;
}

/** With a watch of its own and no store, so that no cached copy hides an outage. */
export async function checkProvider(
  id: string,
  definition: ProviderDefinition,
  { env, config, appUrl, isOffline }: Surroundings,
): Promise<Section> {
  const skews: number[] = [];
  const send = notingSkew(config.fetch ?? proxiedFetch(env) ?? fetch, skews);
  const watch = new ProviderWatch();
  const provider = loadProvider(id, definition, env, { fetch: send, jwt: config.jwt, watch });
  const section = (findings: Finding[]): Section => ({
    title: `${provider.name} (${provider.protocol})`,
    provider: id,
    register: urlsToRegister(appUrl, provider),
    findings,
  });

  if (!isWorking(provider)) return section(provider.problems.map(problemFrom));
  if (isOffline) return section([ok("Its settings are complete"), note("It was not contacted")]);
  const findings = await contact(provider);
  watch.stop();
  return section([...findings, ...checkClock(provider, skews)]);
}

/** Also for a provider whose settings are not complete: its credentials come from registering. */
function urlsToRegister(appUrl: string, provider: ListedProvider): Section["register"] {
  const { id, protocol } = provider;
  const callback = `${appUrl}/api/auth/callback/${id}`;
  if (protocol !== oidc().protocol) return { callback };
  const strategy = isWorking(provider) ? provider.strategy : undefined;
  const { logout = true, postLogoutRedirectUri = `${appUrl}/` } =
    strategy instanceof OidcClient ? strategy.options : {};
  return {
    callback,
    postLogout: logout ? postLogoutRedirectUri : undefined,
    backChannel: `${appUrl}/api/auth/backchannel-logout/${id}`,
    frontChannel: `${appUrl}/api/auth/frontchannel-logout/${id}`,
  };
}

async function contact(provider: WorkingProvider): Promise<Finding[]> {
  const { id, options, strategy } = provider;
  const findings: Finding[] = [];
  try {
    // Either may come from a function, which only a sign-in would otherwise call.
    await options.clientId();
    await options.clientSecret?.();
    if (strategy instanceof OidcClient) {
      for await (const finding of checkOpenId(id, strategy)) findings.push(finding);
    } else {
      await strategy.warmUp?.();
    }
    findings.push(...(await checkRecheck(provider)));
    await strategy.probe?.();
    findings.push(
      strategy.probe ? ok("The token endpoint answers") : note("It has no endpoint to try"),
    );
  } catch (error) {
    findings.push(problemFor(id, error));
  }
  return findings;
}

function problemFor(id: string, error: unknown): Finding {
  if (!(error instanceof AuthError)) return problem(describe(error), fixFor(id));
  const [cause = "", rest] = error.detail.split(`. ${PROXY_ADVICE}`);
  if (rest !== undefined) return problem(cause, PROXY_ADVICE);
  return problem(cause, fixFor(id, error.failure?.kind, error.failure?.status));
}

function fixFor(id: string, kind?: FailureKind, status = 0): string {
  const checkUrl = `Check the provider's URL (${variableName(id, "issuer")}, for an OpenID provider), with its whole path`;
  const fixes: Record<FailureKind, string> = {
    dns: "Check the spelling of the host. If this network needs a proxy, set HTTPS_PROXY",
    tls: "If a private CA signed its certificate, name the CA's file in NODE_EXTRA_CA_CERTS. Otherwise the provider must mend the certificate",
    timeout: `If this network needs a proxy, set HTTPS_PROXY. If the provider is just slow, raise ${variableName(id, "metadataTimeoutSeconds")}`,
    connection: `Check the host and port, that the provider is running, and any HTTPS_PROXY. If the app reaches an OpenID provider by another name than browsers do, as in a container, set ${variableName(id, "internalUrl")}`,
    http:
      status >= 500 || status === 429 ? "The provider is in trouble. Try again later" : checkUrl,
    invalid_response: checkUrl,
    configuration: `If the announced issuer is the one that you mean, set ${variableName(id, "issuer")} to exactly that`,
  };
  return kind
    ? fixes[kind]
    : "Correct this provider's options. docs/provider-options.md describes them";
}

/** Adds to `skews` by how many seconds our clock is ahead of each answer's. */
function notingSkew(send: Fetch, skews: number[]): Fetch {
  return async (url, init) => {
    const response = await send(url, init);
    const theirs = Date.parse(response.headers.get("date") ?? "");
    // An answer from a cache may carry the time at which it was first made.
    if (theirs && !response.headers.has("age"))
      skews.push(Math.trunc((Date.now() - theirs) / 1000));
    return response;
  };
}

function checkClock({ strategy }: WorkingProvider, skews: number[]): Finding[] {
  const [skew] = skews.toSorted((a, b) => Math.abs(b) - Math.abs(a));
  if (skew === undefined) return [];
  const isOpenId = strategy instanceof OidcClient;
  const tolerance = isOpenId
    ? strategy.options.clockToleranceSeconds
    : USUAL_CLOCK_TOLERANCE_SECONDS;
  if (Math.abs(skew) <= tolerance) return [ok(`The clocks agree to within ${tolerance} s`)];
  // Only an ID token's times are checked here, so other protocols may still work.
  return [
    (isOpenId ? problem : warning)(
      `This machine's clock is ${Math.abs(skew)} s ${skew > 0 ? "ahead of" : "behind"} the provider's`,
      "Synchronise whichever clock is wrong, with NTP",
    ),
  ];
}
