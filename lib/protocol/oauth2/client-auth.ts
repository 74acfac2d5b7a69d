import { AuthError } from "../errors";
import { algorithmFor, keyFits, secretAsKey } from "../jwt/algorithms";
import { type EngineContext, optionError } from "../provider";
import { randomToken } from "../random";
import type { Params } from "../urls";
import type { ClientOptions } from "./options";

const ASSERTION_TYPE = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";
const ASSERTION_LIFETIME_SECONDS = 60;
const SECRET_METHODS = ["client_secret_basic", "client_secret_post", "client_secret_jwt"] as const;

export interface AuthorizationServer {
  issuer: string;
  token_endpoint: string;
  token_endpoint_auth_methods_supported?: string[];
}

export interface Credentials {
  headers?: Record<string, string>;
  params?: Params;
}

export function requireCredentials(options: ClientOptions): void {
  const { clientAuth = "client_secret_basic", clientSecret, privateKey, pkce } = options;
  if (clientAuth.startsWith("client_secret") && !clientSecret)
    throw optionError("clientSecret", "is missing");
  if (clientAuth === "private_key_jwt" && !privateKey)
    throw optionError("privateKey", "is missing");
  if (clientAuth === "none" && !pkce)
    throw optionError("pkce", "must be on for a client with no secret");
}

/** The developer's choice, or else the first way to use a secret that the server offers. */
export function clientAuthFor(
  { clientAuth }: ClientOptions,
  { token_endpoint_auth_methods_supported: offered }: AuthorizationServer,
): NonNullable<ClientOptions["clientAuth"]> {
  return clientAuth ?? SECRET_METHODS.find((one) => offered?.includes(one)) ?? SECRET_METHODS[0];
}

/** Whether the credentials go out in a form that some servers, such as LemonLDAP::NG, do not decode. */
export async function isBasicEncoded(
  options: ClientOptions,
  server: AuthorizationServer,
): Promise<boolean> {
  if (clientAuthFor(options, server) !== "client_secret_basic") return false;
  return /[^\w*.-]/.test(`${await options.clientId()}${await options.clientSecret?.()}`);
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
  const client = { [options.clientIdParam]: client_id };
  const secret = async (): Promise<string> => (await options.clientSecret?.()) ?? "";

  const method = clientAuthFor(options, server);
  switch (method) {
    case "none":
      return { params: client };
    case "client_secret_basic":
      return { headers: { authorization: basicAuthorization(client_id, await secret()) } };
    case "client_secret_post":
      return { params: { ...client, client_secret: await secret() } };
    case "client_secret_jwt":
    case "private_key_jwt": {
      const key =
        method === "private_key_jwt" ? await options.privateKey?.() : secretAsKey(await secret());
      const alg = options.assertionAlg ?? (key && algorithmFor(key));
      const cannotSign = (): never => {
        throw new AuthError(
          "provider_misconfigured",
          `the key for ${method} cannot sign with ${alg ?? "any algorithm"}`,
        );
      };
      if (!key || !alg || !keyFits(key, alg)) return cannotSign();

      // The token endpoint as audience is the older rule, and its servers know only the older type.
      const isLegacy = options.assertionAudience === "token_endpoint";
      const iat = Math.floor(context.now() / 1000);
      const thumbprint = await options.certificate?.();
      const client_assertion = await context.jwt
        .sign(
          {
            alg,
            kid: options.kid ?? key.kid,
            typ: isLegacy ? "JWT" : "client-authentication+jwt",
            ...(thumbprint && { "x5t#S256": thumbprint }),
          },
          {
            iss: client_id,
            sub: client_id,
            aud: isLegacy ? server.token_endpoint : server.issuer,
            jti: randomToken(),
            iat,
            // Entra lists this among the claims of a certificate credential.
            ...(thumbprint && { nbf: iat }),
            exp: iat + ASSERTION_LIFETIME_SECONDS,
          },
          key,
        )
        .catch(cannotSign);
      return { params: { ...client, client_assertion_type: ASSERTION_TYPE, client_assertion } };
    }
  }
}
