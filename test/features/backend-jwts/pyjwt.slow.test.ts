// The manual's own Python code verifies, with a library that shares nothing with jose.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { decodeJwt } from "jose";
import { expect, onTestFinished, test } from "vitest";
import { requireMember, signJwt } from "../../../lib/auth";
import { replaceKeys } from "../../../lib/features/backend-jwts/keys";
import { AUDIENCE } from "../../support/backend-jwts";
import { serve } from "../../support/loopback-server";
import { read } from "../../support/manual";
import { startWithOAuth } from "../../support/oauth";

/** Debian's packages are installed for this one, whichever is first on PATH. */
const PYTHON = "/usr/bin/python3";
const ANSWER_EACH_LINE = `
import json, sys
for line in sys.stdin:
    try:
        answer = claims_of(line.strip())
    except jwt.PyJWTError as error:
        answer = type(error).__name__
    print(json.dumps(answer), flush=True)
`;

/** One process, which keeps its key set as a backend does. It answers with the claims, or an error's name. */
function startBackend(issuer: string) {
  const [, code] = /```python\n(.*?)```/s.exec(read("docs/backends.md"));
  const script = code.replace("https://app.example.com", issuer) + ANSWER_EACH_LINE;
  const child = spawn(PYTHON, ["-c", script], {
    env: { no_proxy: "127.0.0.1" },
    stdio: ["pipe", "pipe", "inherit"],
  });
  const closed = once(child, "close");
  onTestFinished(async () => {
    child.kill();
    await closed;
  });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return async (jwt: string) => {
    child.stdin.write(`${jwt}\n`);
    return JSON.parse((await lines.next()).value);
  };
}

test("PyJWT takes a JWT that is meant for it, refuses others, and follows new keys", async ({
  skip,
}) => {
  if (spawnSync(PYTHON, ["-c", "import jwt, cryptography"]).status !== 0) {
    const lack = `${PYTHON} cannot import jwt and cryptography. Install the packages python3-jwt and python3-cryptography`;
    if (process.env.CI) throw new Error(lack);
    skip(lack);
  }
  const server = await serve((request) => site.handle(request));
  onTestFinished(server.stop);
  const site = await startWithOAuth({ env: { AUTH_URL: server.url } });
  const ask = startBackend(site.url);
  const sign = (audience = AUDIENCE) =>
    site.as(site.ada, async () => signJwt(audience, { for: await requireMember("acme") }));

  const jwt = await sign();
  expect(await ask(jwt)).toEqual({ ...decodeJwt(jwt), sub: site.ada.id, org_roles: ["owner"] });
  const other = await sign("https://billing.example.com");
  expect(await ask(other)).toBe("InvalidAudienceError");
  expect(await ask(jwt.replace(/[^.]+$/, other.split(".")[2]))).toBe("InvalidSignatureError");
  site.clock.advance(-400);
  expect(await ask(await sign())).toBe("ExpiredSignatureError");

  await replaceKeys(site.app);
  site.clock.advance(400);
  expect((await ask(await sign())).sub).toBe(site.ada.id);
  expect(await ask(jwt)).toBe("PyJWKClientError");
});
