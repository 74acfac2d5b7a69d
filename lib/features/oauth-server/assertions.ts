// A client that proves who it is with a JWT that it has signed (RFC 7523).
import {
  createLocalJWKSet,
  decodeJwt,
  errors,
  type JSONWebKeySet,
  type JWTPayload,
  jwtVerify,
} from "jose";
import { LRUCache } from "lru-cache";
import { processWide } from "../../config/process-wide";
import { digestOf } from "../../protocol/digest";
import { isObject } from "../../protocol/json";
import type { App } from "../../runtime/app";
import { spendOnce } from "../../store/spent-values";
import { fetchFromClient } from "./client-fetch";
import type { Client } from "./clients";
import { OAuthError } from "./errors";
import { DOCUMENT_FRESH_MS, DOCUMENT_STALE_MS } from "./limits";
import { ASSERTION_ALGORITHMS, endpointUrl } from "./metadata";
import type { Params } from "./params";

const ASSERTION_TYPE = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";
const TOLERANCE_MS = 60_000;
const MAX_LIFETIME_MS = 3_600_000;

const keySets = processWide(
  "clients' keys",
  () => new LRUCache<string, { set: object; at: number }>({ max: 500 }),
);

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
  const verify = async (mustBeFresh: boolean): Promise<JWTPayload> => {
    const keys = createLocalJWKSet((await keysOf(app, client, mustBeFresh)) as JSONWebKeySet);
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
  const {
    exp = 0,
    jti,
    aud,
  } = await verify(false)
    // The client may have a new key.
    .catch((error: unknown) =>
      error instanceof errors.JWKSNoMatchingKey ? verify(true) : Promise.reject(error),
    )
    .catch((error: unknown) => {
      if (error instanceof OAuthError) throw error;
      throw refused(error instanceof errors.JOSEError ? error.message : "its key cannot be used.");
    });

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

/** While their host is down, the keys that we have go on counting for as long as its document does. */
async function keysOf(
  app: App,
  { keys = { keys: [] } }: Client,
  mustBeFresh: boolean,
): Promise<object> {
  if (typeof keys !== "string") return keys;
  const copy = keySets.get(keys);
  const ageMs = app.now() - (copy?.at ?? -Infinity);
  if (copy && !mustBeFresh && ageMs < DOCUMENT_FRESH_MS.least) return copy.set;
  try {
    const { body } = await fetchFromClient(app, keys, copy !== undefined);
    if (!isObject(body) || !Array.isArray(body.keys)) throw refused("its jwks_uri has no key set.");
    keySets.set(keys, { set: body, at: app.now() });
    return body;
  } catch (error) {
    const isOutage = error instanceof OAuthError && error.code === "temporarily_unavailable";
    if (copy && isOutage && !mustBeFresh && ageMs < DOCUMENT_STALE_MS) return copy.set;
    throw error;
  }
}
