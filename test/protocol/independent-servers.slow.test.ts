import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, onTestFinished, type TestContext, test } from "vitest";
import { oauth1, oidc } from "../../lib/protocol";
import { tempFolder } from "../../scripts/temp-folder";
import { expectSignIn, withBrowser } from "../support/openid";
import { newKey } from "../support/scripted-provider";
import { startApp } from "../support/test-app";

/** Debian's packages are installed for this one, whichever is first on PATH. */
const PYTHON = "/usr/bin/python3";
const client = { clientId: "shopweb0123456789abcdef", clientSecret: "secret0123456789abcdef" };
const callback = "http://localhost:4100/api/auth/callback/acme";

function need({ skip }: TestContext, module: string, debianPackage: string) {
  if (spawnSync(PYTHON, ["-c", `import ${module}`]).status === 0) return;
  const lack = `${PYTHON} cannot import ${module}. Install the package ${debianPackage}`;
  if (process.env.CI) throw new Error(lack);
  skip(lack);
}

async function startServer(script: string, settings = {}) {
  const folder = tempFolder();
  const given = { ...client, callback, database: join(folder.path, "db"), ...settings };
  const child = spawn(PYTHON, [join("test/protocol/servers", script), JSON.stringify(given)]);
  const closed = once(child, "close");
  onTestFinished(async () => {
    child.kill();
    await closed;
    folder.remove();
  });
  let errors = "";
  child.stderr.on("data", (text) => {
    errors += text;
  });
  const port = await Promise.race([once(child.stdout, "data"), closed.then(() => undefined)]);
  if (!port) throw new Error(`${script} did not start: ${errors}`);
  return `http://127.0.0.1:${Number(String(port))}`;
}

const startWith = async (acme) => withBrowser(await startApp({ config: { providers: { acme } } }));

test("django-oauth-toolkit on its defaults signs in, and its rotated tokens refresh", async (context) => {
  need(context, "oauth2_provider", "python3-django-oauth-toolkit");
  const privateKey = newKey().privateKey.export({ type: "pkcs8", format: "pem" });
  const issuer = `${await startServer("django_oauth_toolkit.py", { privateKey })}/o`;
  // Its tokens last ten hours, which our clock skips and its own does not.
  const skipped = { clockToleranceSeconds: 100_000 };

  await expectSignIn(await startWith(oidc({ ...client, issuer })));
  const wrong = await startWith(oidc({ ...client, issuer, clientSecret: "wrong" }));
  await expectSignIn(wrong, "client_rejected");

  const site = await startWith(oidc({ ...client, issuer, ...skipped }));
  await expectSignIn(site);
  expect(await site.rows("identities")).toMatchObject([{ issuer, subject: "1" }]);
  const seen = new Set([(await site.accessToken()).accessToken]);
  for (const _ of [1, 2]) {
    site.clock.advance(36_000);
    const { accessToken } = await site.accessToken();
    const headers = { authorization: `Bearer ${accessToken}` };
    expect(await (await fetch(`${issuer}/userinfo/`, { headers })).json()).toEqual({ sub: "1" });
    seen.add(accessToken);
  }
  expect(seen.size).toBe(3);
});

test("oauthlib as an OAuth 1.0a server signs in, and refuses a wrong secret", async (context) => {
  need(context, "oauthlib", "python3-oauthlib");
  const options = {
    ...client,
    baseUrl: await startServer("oauthlib_1a.py"),
    requestTokenUrl: "/request",
    authorizeUrl: "/authorize",
    tokenUrl: "/access",
    profileUrl: "/me?fields=id,name",
  };
  const site = await startWith(oauth1(options));
  await expectSignIn(site);
  expect((await site.browser.me()).identities).toMatchObject([
    { subject: "7", claims: { name: "Ada Example" } },
  ]);
  const wrong = await startWith(oauth1({ ...options, clientSecret: "wrong" }));
  await expectSignIn(wrong, "client_rejected");
});
