import type { JWK } from "jose";
import * as z from "zod";
import { AuthError, quote } from "../errors";
import { isObject, type JsonObject, parseJson } from "../json";
import type { JwtAdapter } from "./adapter";
import { isSymmetric, keyFits, secretAsKey } from "./algorithms";

export const MAX_TOKEN_LENGTH = 32 * 1024;
const MAX_KEYS_TRIED = 10;

const jwtHeader = z.object({
  alg: z.string(),
  kid: z.string().optional(),
  typ: z.string().optional(),
  // We implement no extension, so we can honour none that is marked critical.
  crit: z.undefined().optional(),
});

export interface Jwt {
  header: z.output<typeof jwtHeader>;
  claims: JsonObject;
}

export interface KeySource {
  get(): Promise<JWK[]>;
  refetchAfterMiss(): Promise<JWK[]>;
}

export interface Verification {
  jwt: JwtAdapter;
  algorithms: readonly string[];
  keys(): KeySource;
  clientSecret?(): Promise<string>;
  acceptKey?(key: JsonObject, claims: JsonObject): boolean;
}

/** Checks the signature alone, with a key of our choosing and never one that the token brings. */
export async function verifySignature(token: string, verification: Verification): Promise<Jwt> {
  const { jwt, algorithms, clientSecret, acceptKey } = verification;
  const { header, claims } = decode(token);
  const { alg, kid } = header;
  if (!algorithms.includes(alg)) {
    throw new AuthError(
      "token_algorithm_refused",
      `got ${quote(alg)}, expected ${algorithms.join(" or ")}`,
    );
  }

  const candidates = (keys: JWK[]): JWK[] =>
    keys
      .filter((key) => (kid === undefined || key.kid === kid) && keyFits(key, alg))
      .filter((key) => acceptKey?.({ ...key }, claims) ?? true)
      .slice(0, MAX_KEYS_TRIED);
  const signedByOneOf = async (keys: JWK[]): Promise<boolean> => {
    for (const key of keys) if ((await jwt.verify(token, key, alg)) === true) return true;
    return false;
  };

  if (isSymmetric(alg)) {
    if (clientSecret && (await signedByOneOf([secretAsKey(await clientSecret())])))
      return { header, claims };
    throw new AuthError("token_signature_invalid", "not signed with the client secret");
  }

  const source = verification.keys();
  if (await signedByOneOf(candidates(await source.get()))) return { header, claims };
  // The provider may have rotated its keys, with a new kid, the same one or none.
  const fresh = candidates(await source.refetchAfterMiss());
  if (await signedByOneOf(fresh)) return { header, claims };
  throw new AuthError(
    fresh.length === 0 ? "token_key_unknown" : "token_signature_invalid",
    `alg ${alg}, kid ${quote(kid)}`,
  );
}

/** Checks the form alone. Nothing in the result can be trusted yet. */
export function decode(token: string): Jwt {
  if (token.length > MAX_TOKEN_LENGTH) {
    throw new AuthError("token_malformed", `longer than ${MAX_TOKEN_LENGTH} characters`);
  }
  const parts = /^([\w-]+)\.([\w-]+)\.[\w-]*$/.exec(token)?.slice(1) ?? [];
  const [first, claims] = parts.map((part) => parseJson(Buffer.from(part, "base64url").toString()));
  const header = jwtHeader.safeParse(first).data;
  if (header && isObject(claims)) return { header, claims };
  const isEncrypted = token.split(".").length === 5;
  throw new AuthError(
    "token_malformed",
    isEncrypted ? "encrypted tokens are not supported" : "not a signed JWT",
  );
}
