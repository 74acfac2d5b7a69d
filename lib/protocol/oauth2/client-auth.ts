import { AuthError } from "../errors";
import { algorithmFor, keyFits, secretAsKey } from "../jwt/algorithms";
import { type EngineContext, optionError } from "../provider";
import { randomToken } from "../random";
import type { Params } from "../urls";
import type { ClientOptions } from "./options";

const ASSERTION_TYPE = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";
const ASSERTION_LIFETIME_SECONDS = 60;

export interface AuthorizationServer {
  issuer: string;
  token_endpoint: string;
}

export interface Credentials {
  headers?: Record<string, string>;
  params?: Params;
}

export function requireCredentials({
  clientAuth,
  clientSecret,
  privateKey,
  pkce,
}: ClientOptions): void {
  if (clientAuth.startsWith("client_secret") && !clientSecret)
    throw optionError("clientSecret", "is missing");
  if (clientAuth === "private_key_jwt" && !privateKey)
    throw optionError("privateKey", "is missing");
  if (clientAuth === "none" && !pkce)
    throw optionError("pkce", "must be on for a client with no secret");
}

/** RFC 6749 section 2.3.1 form-encodes both halves first. */
export function basicAuthorization(clientId: string, clientSecret: string): string {
  const encode = (value: string): string => new URLSearchParams({ "": value }).toString().slice(1);
  return `Basic ${btoa(`${encode(clientId)}:${encode(clientSecret)}`)}`;
}

export async function authenticateClient(
  options: ClientOptions,
  context: EngineContext,
  server: AuthorizationServer,
): Promise<Credentials> {
  const client_id = await options.clientId();
  const secret = async (): Promise<string> => (await options.clientSecret?.()) ?? "";

  switch (options.clientAuth) {
    case "none":
      return { params: { client_id } };
    case "client_secret_basic":
      return { headers: { authorization: basicAuthorization(client_id, await secret()) } };
    case "client_secret_post":
      return { params: { client_id, client_secret: await secret() } };
    case "client_secret_jwt":
    case "private_key_jwt": {
      const key =
        options.clientAuth === "private_key_jwt"
          ? await options.privateKey?.()
          : secretAsKey(await secret());
      const alg = options.assertionAlg ?? (key && algorithmFor(key));
      const cannotSign = (): never => {
        throw new AuthError(
          "provider_misconfigured",
          `the key for ${options.clientAuth} cannot sign with ${alg ?? "any algorithm"}`,
        );
      };
      if (!key || !alg || !keyFits(key, alg)) return cannotSign();

      // The token endpoint as audience is the older rule, and its servers know only the older type.
      const isLegacy = options.assertionAudience === "token_endpoint";
      const iat = Math.floor(context.now() / 1000);
      const client_assertion = await context.jwt
        .sign(
          { alg, kid: options.kid ?? key.kid, typ: isLegacy ? "JWT" : "client-authentication+jwt" },
          {
            iss: client_id,
            sub: client_id,
            aud: isLegacy ? server.token_endpoint : server.issuer,
            jti: randomToken(),
            iat,
            exp: iat + ASSERTION_LIFETIME_SECONDS,
          },
          key,
        )
        .catch(cannotSign);
      return { params: { client_id, client_assertion_type: ASSERTION_TYPE, client_assertion } };
    }
  }
}
