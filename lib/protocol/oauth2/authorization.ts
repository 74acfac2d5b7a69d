import { randomBytes } from "node:crypto";
import { digestOf } from "../digest";
import type { ErrorCode } from "../error-codes";
import { AuthError, quote } from "../errors";
import { safeEqual } from "../random";
import { quoteWithout } from "../redact";
import type { AuthorizeRequest, CallbackRequest, Remembered } from "../strategy";
import type { Params } from "../urls";
import type { ClientOptions } from "./options";

/** Ours to set or to leave out. No extra parameter may take one of these names. */
const PROTOCOL_PARAMS =
  /^(response_type|response_mode|client_id|client_secret|client_assertion(_type)?|redirect_uri|scope|state|nonce|code_challenge(_method)?|request|request_uri|max_age|acr_values)$/;

/** By the name of the error. The first match counts. */
const REFUSALS: [RegExp, ErrorCode][] = [
  // Auth0 says "unauthorized" of a blocked user, and Salesforce "blocked" of another org's.
  [/denied|cancel|^unauthorized$|_blocked$/i, "access_denied"],
  [/_required$/i, "interaction_required"],
  [/temporarily_unavailable/i, "provider_unavailable"],
  // Trying again cannot help: the developer has to change how the app is registered.
  [
    /^((invalid|unauthorized)_client|unsupported_response_(type|mode)|redirect_uri_mismatch|application_suspended)$/i,
    "provider_misconfigured",
  ],
];

export async function authorizationParams(
  options: ClientOptions,
  request: AuthorizeRequest,
): Promise<{ params: Params; verifier?: string }> {
  const extras = Object.entries({
    ...(options.offlineAccess && options.offlineParams),
    ...(await options.authorizationParams?.(request)),
  });
  const asked = request.prompt?.split(" ") ?? [];
  // Without its own prompt, such as "consent", offline access would be lost whenever another is asked for.
  const offline =
    options.offlineAccess &&
    promptFor(options, asked) &&
    !asked.includes("none") &&
    !options.singlePrompt;
  const prompt = promptFor(
    options,
    offline ? [...asked, ...(options.offlineParams.prompt?.split(" ") ?? [])] : asked,
  );
  const verifier = options.pkce ? randomBytes(32).toString("base64url") : undefined;

  const params = {
    ...Object.fromEntries(extras.filter(([name]) => !PROTOCOL_PARAMS.test(name))),
    ...(prompt && { prompt }),
    ...(request.loginHint && { login_hint: request.loginHint }),
    response_type: "code",
    response_mode: options.responseMode,
    [options.clientIdParam]: await options.clientId(),
    redirect_uri: request.redirectUri,
    scope: options.scope,
    state: request.state,
    code_challenge: verifier && digestOf(verifier),
    code_challenge_method: verifier && "S256",
  };
  return { params, verifier };
}

function promptFor({ prompts, singlePrompt }: ClientOptions, asked: string[]): string {
  const known = [...new Set(asked)].filter((value) => prompts.includes(value));
  // No provider takes "none" beside another value.
  const values = known.filter((value) => value !== "none" || known.length === 1);
  return singlePrompt ? (prompts.find((value) => values.includes(value)) ?? "") : values.join(" ");
}

/** Checks the authorization response (RFC 6749 section 4.1.2, RFC 9207) and returns its code. */
export function authorizationCode(
  { params, state, remembered }: CallbackRequest,
  issuer: { required: boolean; matches(iss: string): boolean },
): string {
  const repeated = ["code", "state", "iss", "error"].find((name) => params.getAll(name).length > 1);
  if (repeated) throw new AuthError("callback_invalid", `${repeated} is repeated`);
  if (!safeEqual(params.get("state") ?? "", state)) throw new AuthError("state_mismatch");

  // Before the error, which may come from another provider just as a code may.
  const iss = params.get("iss");
  if (iss === null && issuer.required) throw new AuthError("callback_issuer_missing");
  if (iss !== null && !issuer.matches(iss))
    throw new AuthError("callback_issuer_mismatch", `got ${quote(iss)}`);

  if (params.has("error")) throw authorizationError(params, remembered);
  const code = params.get("code");
  if (!code) throw new AuthError("callback_invalid", "there is no code");
  return code;
}

/** Anyone can type these into the address bar, so none of them counts against the provider. */
export function authorizationError(params: URLSearchParams, sent: Remembered = {}): AuthError {
  const name = params.get("error") ?? "";
  const description = params.get("error_description");
  const secrets = [params.get("code"), params.get("state"), ...Object.values(sent)];
  const detail = quoteWithout(
    secrets.filter((value) => typeof value === "string"),
    [name, description].filter(Boolean).join(": "),
  );
  // Keycloak calls it an outage when someone has left its login page open for too long.
  if (description === "authentication_expired") return new AuthError("attempt_expired", detail);
  const [, code = "provider_error"] = REFUSALS.find(([form]) => form.test(name)) ?? [];
  return new AuthError(code, detail);
}
