// A client that proves who it is with a JWT that it has signed (RFC 7523).
import {
  createLocalJWKSet,
  decodeJwt,
  errors,
  type JSONWebKeySet,
  type JWTPayload,
  jwtVerify,
} from "jose";
import { digestOf } from "../../protocol/digest";
import { isObject } from "../../protocol/json";
import type { App } from "../../runtime/app";
import { findRow } from "../../store/rows";
import { spendOnce } from "../../store/spent-values";
import { type Client, keysRowOf } from "./clients";
import { type Age, currentCopy } from "./copies";
import { OAuthError } from "./errors";
import { ASSERTION_ALGORITHMS, endpointUrl } from "./metadata";
import type { Params } from "./params";

const ASSERTION_TYPE = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";
const TOLERANCE_MS = 60_000;
const MAX_LIFETIME_MS = 3_600_000;

const refused = (cause: string): OAuthError =>
  new OAuthError("invalid_client", `The client's assertion was refused: ${cause}`);

/** Unverified. It says whose keys to verify with. */
export function subjectOf(params: Params): string | undefined {
  try {
    const { sub } = decodeJwt(params.required("client_assertion"));
    return typeof sub === "string" ? sub : undefined;
  } catch {
    throw refused("it is not a JWT.");
  }
}

export async function verifyAssertion(app: App, client: Client, params: Params): Promise<void> {
  if (params.optional("client_assertion_type") !== ASSERTION_TYPE)
    throw refused(`client_assertion_type must be ${ASSERTION_TYPE}.`);
  const audience = [app.settings.url, endpointUrl(app, "token")];
  const verify = async (keySet: object): Promise<JWTPayload> => {
    const keys = createLocalJWKSet(keySet as JSONWebKeySet);
    const { payload } = await jwtVerify(params.required("client_assertion"), keys, {
      algorithms: ASSERTION_ALGORITHMS,
      issuer: client.id,
      subject: client.id,
      audience,
      requiredClaims: ["exp", "jti"],
      currentDate: new Date(app.now()),
      clockTolerance: TOLERANCE_MS / 1000,
    });
    return payload;
  };
  const verifyOrExplain = async (age: Age): Promise<JWTPayload> =>
    verify(await keysOf(app, client, age)).catch((error: unknown) => {
      // The client may have a new key.
      if (error instanceof errors.JWKSNoMatchingKey && age === "any") return verifyOrExplain("new");
      throw refused(error instanceof errors.JOSEError ? error.message : "its key cannot be used.");
    });
  const { exp = 0, jti, aud } = await verifyOrExplain("any");

  // Another server that it names too could bring it here.
  if ([aud].flat().some((one) => !audience.includes(one ?? "")))
    throw refused("it has another audience as well.");
  const keepUntil = Math.ceil(exp * 1000) + TOLERANCE_MS;
  if (keepUntil > app.now() + MAX_LIFETIME_MS + 2 * TOLERANCE_MS)
    throw refused("it lasts more than an hour.");
  const key = digestOf(JSON.stringify(["client assertion", client.id, jti]));
  if (!(await app.store.write((db) => spendOnce(db, key, keepUntil))))
    throw refused("it has been used before.");
}

async function keysOf(
  app: App,
  { id: clientId, keys = { keys: [] } }: Client,
  age: Age,
): Promise<object> {
  if (typeof keys !== "string") return keys;
  const id = keysRowOf(clientId);
  const row = await findRow(await app.store.open(), "foyer_oauth_clients", { id });
  // The client may have moved its keys since.
  const copy = row && JSON.parse(row.metadata).url === keys ? row : undefined;
  const parse = (body: unknown): object => {
    if (isObject(body) && Array.isArray(body.keys)) return { url: keys, keys: body.keys };
    throw refused("its jwks_uri has no key set.");
  };
  return currentCopy(app, { id, url: keys, copy, parse }, age);
}
