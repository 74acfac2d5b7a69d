import { variableName } from "../config/variable-name";
import { isWorking } from "../methods/method";
import type { ExactCode } from "../protocol/error-codes";
import { storeAdvice } from "../store/advice";
import type { ListedProvider } from "./providers";

/** For refusals that a setting can cure: the option, and what to do with it. */
const ADVICE: Partial<Record<ExactCode, [option: string, advice: string]>> = {
  discovery_issuer_mismatch: ["issuer", "If the announced issuer is right, set % to exactly that"],
  callback_issuer_mismatch: ["issuer", "If every sign-in ends so, check %"],
  client_rejected: ["clientId", "Check % and the secret or key that goes with it"],
  id_token_missing: ["defaultScope", "Allow this client the openid scope, and keep it in %"],
  token_algorithm_refused: ["idTokenAlg", "Set % to what the provider signs with for this client"],
  token_audience_untrusted: ["trustedAudiences", "If the other audience is yours, list it in %"],
  token_not_yet_valid: ["clockToleranceSeconds", "Synchronise the clocks, or raise %"],
  token_expired: ["clockToleranceSeconds", "Synchronise the clocks, or raise %"],
  token_too_old: ["idTokenMaxAgeSeconds", "If the provider reuses its tokens, raise %"],
  nonce_mismatch: ["requireNonce", "If the provider never sends a nonce back, set %=false"],
  profile_refused: ["userinfo", "If the ID token has all that you need, set %=never"],
  profile_invalid: ["claimNames", "If the user's id has another name, set %=sub=<that name>"],
};

/** As SQLite and PostgreSQL say it. A hot reload takes up new code, but runs no migration. */
const NOT_MIGRATED = /no such (column|table)|(column|relation) .* does not exist/;

/** What the developer can do about a failure, for the log. */
export function adviceFor(
  code: ExactCode,
  cause: string,
  provider?: ListedProvider,
): string | undefined {
  const isOurs = code === "store_unavailable" || code === "internal_error";
  if (isOurs && NOT_MIGRATED.test(cause)) return "If you have added a migration, restart to run it";
  if (code === "store_unavailable") return storeAdvice(cause);
  const [option = "", advice] = ADVICE[code] ?? [];
  if (!isWorking(provider) || !provider.plainOptions.includes(option)) return undefined;
  return advice?.replace("%", variableName(provider.id, option));
}
