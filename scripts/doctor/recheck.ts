// A recheck is a token refresh, so without a refresh token it silently checks nothing.
import { latestTokens, TokenVault } from "../../lib/accounts/token-vault";
import type { Environment } from "../../lib/config/environment";
import { variableName } from "../../lib/config/variable-name";
import { OidcClient } from "../../lib/protocol/oidc/client";
import type { WorkingProvider } from "../../lib/runtime/providers";
import type { Db } from "../../lib/store/schema";
import { type Finding, note, problem, warning } from "./findings";

const nameOf = (id: string): string => variableName(id, "recheckSeconds");

/** By what the provider announces. Throws where a fetch fails. */
export async function checkRecheck({ id, options, strategy }: WorkingProvider): Promise<Finding[]> {
  if (options.recheckSeconds === undefined) return [];
  const lack = `${nameOf(id)} is set, but this provider`;
  const unset = "Unset it, and shorten AUTH_SESSION_TTL instead";
  if (!strategy.refresh) return [problem(`${lack} gives no refresh token`, unset)];

  const metadata = strategy instanceof OidcClient ? await strategy.server.metadata() : undefined;
  // Some providers refresh without announcing it.
  if (metadata?.grant_types_supported?.includes("refresh_token") === false)
    return [
      warning(
        `${lack} announces no refresh token`,
        `Turn the refresh_token grant on there. If it has none: ${unset}`,
      ),
    ];
  const offline = `${variableName(id, "offlineAccess")}=true`;
  const findings = options.offlineAccess
    ? []
    : [note(`A recheck needs a refresh token. Most providers give one only with ${offline}`)];
  // An identity has one refresh token, which is that of its latest sign-in.
  if (metadata?.end_session_endpoint)
    findings.push(
      note(
        `If its refresh token ends with a sign-out, a recheck then ends that person's other sessions too, and suspends their API tokens. To avoid that, set ${offline}, and at some providers also ${variableName(id, "offlineParams")}=prompt=consent`,
      ),
    );
  return findings;
}

/** By what the latest sign-in at each provider has brought. */
export async function checkRefreshTokens(
  db: Db,
  env: Environment,
  providers: WorkingProvider[],
): Promise<Finding[]> {
  const vault = new TokenVault((env.AUTH_SECRET ?? "").split(",").map((secret) => secret.trim()));
  const findings: Finding[] = [];
  for (const { id, options } of providers) {
    if (options.recheckSeconds === undefined || !env.AUTH_SECRET) continue;
    const tokens = await vault.open(await latestTokens(db, id));
    if (!tokens || tokens.refreshToken) continue;
    findings.push(
      warning(
        `${nameOf(id)} is set, but the latest sign-in at ${id} brought no refresh token, so its session cannot be rechecked. Where one was asked for, that session ends at its first check`,
        `Set ${variableName(id, "offlineAccess")}=true, and allow the refresh_token grant at the provider`,
      ),
    );
  }
  return findings;
}
