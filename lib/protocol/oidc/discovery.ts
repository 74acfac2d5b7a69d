import * as z from "zod";
import { AuthError, invalidResponse, quote, withAdvice } from "../errors";
import { secureUrl } from "../fields";
import { at, isObject, parseJson } from "../json";
import { isLoopback } from "../loopback";
import { moveOrigin } from "../urls";

export const WELL_KNOWN = "/.well-known/openid-configuration";

export const PROXY_ADVICE =
  "A proxy in front of the provider is the likely cause. Have it send X-Forwarded-Proto and X-Forwarded-Host, and have the provider trust those headers";

// A flaw in an optional member costs that feature, not the whole provider.
const optionalUrl = secureUrl.optional().catch(undefined);
const optionalList = z.array(z.string()).optional().catch(undefined);
const optionalFlag = z.boolean().optional().catch(undefined);

export const endpoints = z.object({
  authorization_endpoint: secureUrl,
  token_endpoint: secureUrl,
  jwks_uri: secureUrl.optional(),
  userinfo_endpoint: optionalUrl,
  end_session_endpoint: optionalUrl,
  revocation_endpoint: optionalUrl,
  pushed_authorization_request_endpoint: optionalUrl,
  require_pushed_authorization_requests: optionalFlag,
  authorization_response_iss_parameter_supported: optionalFlag,
  id_token_signing_alg_values_supported: optionalList,
  token_endpoint_auth_methods_supported: optionalList,
  code_challenge_methods_supported: optionalList,
  grant_types_supported: optionalList,
});

const discoveryDocument = endpoints.extend({ issuer: z.string(), jwks_uri: secureUrl });

export type Metadata = z.output<typeof endpoints> & {
  issuer: string;
  /** The optional endpoints that were left out for being plain HTTP. */
  insecureEndpoints?: string[];
};

/** The exact issuers that a setting stands for. A pasted discovery URL hides any final slash. */
export function issuersFor(configured: string): [string, ...string[]] {
  const [issuer = configured, ...rest] = configured.split(WELL_KNOWN);
  return rest.length > 0 ? [issuer, `${issuer}/`] : [issuer];
}

export function parseDiscovery(
  body: string,
  issuers: [string, ...string[]],
  internalUrl?: string,
): Metadata {
  const document = parseJson(body);
  // A server that is asked at its internal URL may name its endpoints by it.
  if (isObject(document)) {
    for (const [name, value] of Object.entries(document))
      if (name !== "issuer" && typeof value === "string")
        document[name] = moveOrigin(value, internalUrl, issuers[0]);
  }
  const insecure = Object.keys(endpoints.shape).filter((name) => isPlainHttp(at(document, name)));
  const { data, error } = discoveryDocument.safeParse(document);
  if (!data) {
    const member = error.issues[0]?.path[0]?.toString();
    if (!member) throw invalidResponse("the answer is not a JSON object");
    if (!insecure.includes(member)) throw invalidResponse(`${member} is missing or not valid`);
    const detail = `the provider announces plain HTTP URLs, such as ${quote(at(document, member))}`;
    throw withAdvice(invalidResponse(detail), PROXY_ADVICE);
  }
  if (!issuers.includes(data.issuer)) throw issuerMismatch(issuers[0], data.issuer);
  const isLocal = (value: unknown): boolean =>
    typeof value === "string" && isLoopback(new URL(value));
  if (!isLocal(data.issuer) && Object.values(data).some(isLocal)) {
    throw invalidResponse("a remote provider names an endpoint on this machine");
  }
  return insecure.length > 0 ? { ...data, insecureEndpoints: insecure } : data;
}

function isPlainHttp(value: unknown): boolean {
  const url = typeof value === "string" && URL.parse(value);
  return url ? url.protocol === "http:" && !isLoopback(url) : false;
}

function issuerMismatch(configured: string, announced: string): AuthError {
  const error = new AuthError(
    "discovery_issuer_mismatch",
    `the configured issuer is ${quote(configured)}, but the provider announces ${quote(announced)}`,
    { failure: { kind: "configuration" } },
  );
  const hasLostTls = configured.startsWith("https:") && announced.startsWith("http:");
  return hasLostTls ? withAdvice(error, `That is plain HTTP. ${PROXY_ADVICE}`) : error;
}
