import { createPublicKey } from "node:crypto";
import type { JWK } from "jose";
import { variableName } from "../../lib/config/variable-name";
import { builtInAlgorithms, isSymmetric, keyFits } from "../../lib/protocol/jwt/algorithms";
import { clientAuthFor, isBasicEncoded } from "../../lib/protocol/oauth2/client-auth";
import type { OidcClient } from "../../lib/protocol/oidc/client";
import { type Metadata, PROXY_ADVICE } from "../../lib/protocol/oidc/discovery";
import { presets } from "../../lib/providers/by-id";
import { type Finding, ok, problem, warning } from "./findings";

const MIN_RSA_BITS = 2048;

/** Compares what the provider offers with what sign-in will use. Throws where a fetch fails. */
export async function* checkOpenId(id: string, client: OidcClient): AsyncGenerator<Finding> {
  const { server, options } = client;
  const metadata = await server.metadata();
  yield ok(`The issuer is ${metadata.issuer}`);

  const algorithms = server.algorithms(metadata);
  // A plain provider has no mark.
  const isPreset = Object.hasOwn(presets, id) && options.mark !== undefined;
  // LINE signs with the client secret, though it does not announce that.
  const isUnannounced = isPreset && algorithms.every(isSymmetric);
  yield checkAlgorithms(
    id,
    algorithms,
    isUnannounced ? undefined : metadata.id_token_signing_alg_values_supported,
  );
  yield checkClientAuth(id, clientAuthFor(options, metadata), metadata);
  await client.checkCredentials();
  // A preset's own provider is known to do both of these right.
  if (!isPreset) yield* checkLikelyRefusals(id, client, metadata);
  if (options.internalUrl?.startsWith("http:")) {
    yield warning(
      `Secrets and tokens go to ${new URL(options.internalUrl).origin} unencrypted`,
      `Keep ${variableName(id, "internalUrl")} for a private network, or give it an HTTPS URL`,
    );
  }
  yield* checkEndpoints(id, client, metadata);
  // A sign-in waits for these even if they sign only userinfo.
  const published = await server.publishedKeys(metadata)?.get();
  if (!algorithms.every(isSymmetric))
    yield checkKeys(id, published ?? options.jwks ?? [], algorithms);
}

function* checkEndpoints(
  id: string,
  { options }: OidcClient,
  metadata: Metadata,
): Generator<Finding> {
  if (metadata.insecureEndpoints) {
    yield warning(
      `These are announced as plain HTTP, and so are not used: ${metadata.insecureEndpoints.join(", ")}`,
      PROXY_ADVICE,
    );
  }
  if (!metadata.pushed_authorization_request_endpoint) {
    if (metadata.require_pushed_authorization_requests) {
      yield problem(
        "The provider requires PAR, but names no HTTPS endpoint for it",
        "Turn its PAR endpoint on, or stop requiring PAR there",
      );
    } else if (options.par) {
      yield problem(
        "PAR is on, but the provider does not offer it",
        `Unset ${variableName(id, "par")}`,
      );
    }
  }
  if (options.userinfo === "always" && !metadata.userinfo_endpoint) {
    yield problem(
      "Every sign-in asks for userinfo, but the provider names no HTTPS endpoint for it",
      `Set ${variableName(id, "userinfo")}=when_needed`,
    );
  }
}

/** Only a sign-in can show whether these are faults. */
async function* checkLikelyRefusals(
  id: string,
  { options }: OidcClient,
  metadata: Metadata,
): AsyncGenerator<Finding> {
  const announcesPkce = metadata.code_challenge_methods_supported?.includes("S256");
  if (options.pkce && !options.configuration && !announcesPkce) {
    yield warning(
      "PKCE is on, but the provider does not announce S256",
      `If sign-in fails with invalid_request, turn PKCE on at the provider, or set ${variableName(id, "pkce")}=false`,
    );
  }
  if (await isBasicEncoded(options, metadata)) {
    yield warning(
      "The client's id or secret has characters that Basic authentication encodes, and some servers do not decode",
      `If sign-in fails with client_rejected, set ${variableName(id, "clientAuth")}=client_secret_post`,
    );
  }
}

function checkAlgorithms(id: string, accepted: string[], offered: string[] = accepted): Finding {
  const summary = `ID tokens must be signed with ${accepted.join(" or ")}`;
  if (accepted.some((alg) => offered.includes(alg))) return ok(summary);
  return problem(
    `${summary}, but the provider offers ${offered.join(", ") || "nothing"}`,
    `Set ${variableName(id, "idTokenAlg")} to the algorithm that the provider signs with for this client`,
  );
}

function checkClientAuth(id: string, method: string, metadata: Metadata): Finding {
  const offered = metadata.token_endpoint_auth_methods_supported ?? [method];
  const summary = `The client authenticates with ${method}`;
  if (offered.includes(method)) return ok(summary);
  // Many providers take public clients without listing "none".
  return (method === "none" ? warning : problem)(
    `${summary}, but the provider offers ${offered.join(", ") || "nothing"}`,
    `Set ${variableName(id, "clientAuth")} to the method that this client is registered with`,
  );
}

function checkKeys(id: string, keys: JWK[], algorithms: string[]): Finding {
  const wanted = algorithms.join(" or ");
  const usable = keys.filter((key) => algorithms.some((alg) => canVerify(key, alg)));
  if (usable.length > 0)
    return ok(`Signing keys usable for ${wanted}: ${usable.length} of ${keys.length}`);
  return problem(
    `None of the provider's signing keys is usable for ${wanted}`,
    `Set ${variableName(id, "idTokenAlg")} to fit its keys, or give it a key that fits. RSA needs ${MIN_RSA_BITS} bits or more`,
  );
}

function canVerify(key: JWK, alg: string): boolean {
  if (!keyFits(key, alg)) return false;
  // Only the developer's adapter can judge the keys for its own algorithms.
  if (!builtInAlgorithms.includes(alg)) return true;
  try {
    const details = createPublicKey({ key: { ...key }, format: "jwk" }).asymmetricKeyDetails;
    return (details?.modulusLength ?? Infinity) >= MIN_RSA_BITS;
  } catch {
    return false;
  }
}
