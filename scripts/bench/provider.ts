// The least OpenID provider that all the contenders accept. It signs in whoever `user` names.
import { createHash, randomUUID } from "node:crypto";
import { createServer, type IncomingMessage } from "node:http";
import { text } from "node:stream/consumers";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { listen } from "../loopback";

const issuer = new URL(process.argv[2] ?? "").origin;
const { publicKey, privateKey } = await generateKeyPair("RS256");
const header = { alg: "RS256", kid: "bench" };
const grants = new Map<string, URLSearchParams>();
/** Calls by the apps. The browser's visit to /authorize is not one. */
let calls = 0;

const documents: Record<string, object> = {
  "/jwks": { keys: [{ ...(await exportJWK(publicKey)), ...header, use: "sig" }] },
  "/.well-known/openid-configuration": {
    issuer,
    authorization_endpoint: `${issuer}/authorize`,
    token_endpoint: `${issuer}/token`,
    // Auth.js insists on the address. The ID token has every claim, so a call to it is refused.
    userinfo_endpoint: `${issuer}/userinfo`,
    jwks_uri: `${issuer}/jwks`,
    response_types_supported: ["code"],
    subject_types_supported: ["public"],
    id_token_signing_alg_values_supported: ["RS256"],
    code_challenge_methods_supported: ["S256"],
  },
};

function authorize(query: URLSearchParams): string {
  const code = randomUUID();
  grants.set(code, query);
  const state = query.get("state");
  return `${query.get("redirect_uri")}?${new URLSearchParams({ code, ...(state && { state }) })}`;
}

async function redeem(request: IncomingMessage): Promise<object | undefined> {
  const form = new URLSearchParams(await text(request));
  const code = form.get("code") ?? "";
  const grant = grants.get(code);
  grants.delete(code);
  const challenge = createHash("sha256")
    .update(form.get("code_verifier") ?? "")
    .digest("base64url");
  if (grant?.get("code_challenge") !== challenge) return undefined;

  const user = grant.get("user");
  const idToken = new SignJWT({
    iss: issuer,
    aud: grant.get("client_id") ?? "",
    sub: `user-${user}`,
    nonce: grant.get("nonce") ?? undefined,
    name: `Example ${user}`,
    email: grant.get("login_hint") ?? `user-${user}@example.com`,
    email_verified: true,
  });
  idToken.setProtectedHeader(header).setIssuedAt().setExpirationTime("1h");
  return {
    access_token: randomUUID(),
    token_type: "Bearer",
    expires_in: 3600,
    id_token: await idToken.sign(privateKey),
  };
}

const server = createServer({ keepAliveTimeout: 600_000 }, async (request, response) => {
  const { pathname, searchParams } = new URL(request.url ?? "", issuer);
  if (pathname === "/authorize") {
    response.writeHead(303, { location: authorize(searchParams) }).end();
    return;
  }
  // A check of the provider's state is no part of a sign-in.
  const isCheck = pathname === "/token" && request.method === "GET";
  if (!isCheck) calls += 1;
  const answer = pathname === "/token" ? await redeem(request) : documents[pathname];
  response.writeHead(answer ? 200 : 400, {
    "content-type": "application/json",
    "cache-control": pathname in documents ? "max-age=3600" : "no-store",
  });
  response.end(JSON.stringify(answer ?? { error: "invalid_request" }));
});

await listen(server, Number(new URL(issuer).port));
process.on("message", () => process.send?.(calls));
console.log("Ready");
