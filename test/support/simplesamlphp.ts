import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { freePort } from "../../scripts/loopback";
import { tempFolder } from "../../scripts/temp-folder";
import { FORMATS, signingKey } from "./saml";

const WWW = "/usr/share/simplesamlphp/www";
const PHP = (process.env.PATH ?? "")
  .split(delimiter)
  .map((folder) => join(folder, "php"))
  .find(existsSync);

/** Why SimpleSAMLphp cannot run here, if it cannot. */
export const NO_SIMPLESAMLPHP =
  !(PHP && existsSync(WWW)) && "SimpleSAMLphp is not installed. On Debian: .ci/install-servers";

/** By user name. All but the password are sent as attributes, with the name as `uid`. */
type Users = Record<string, { password: string } & Record<string, string | string[]>>;

export const USERS = {
  ada: {
    password: "ada-password",
    mail: "ada@acme.test",
    displayName: "Ada Example",
    groups: ["staff", "admins"],
  },
  bob: {
    password: "bob-password",
    mail: "bob@acme.test",
    displayName: "Bob Example",
    groups: ["staff"],
  },
} satisfies Users;

/**
 * Debian's SimpleSAMLphp as an identity provider on loopback, with a folder of its own. Its form
 * has the fields `username` and `password`. As by default, its NameID is transient.
 */
export async function startSimpleSamlPhp({ users = USERS }: { users?: Users } = {}) {
  if (NO_SIMPLESAMLPHP) throw new Error(NO_SIMPLESAMLPHP);
  const folder = tempFolder();
  const path = (name: string) => join(folder.path, name);
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const metadataUrl = `${url}/saml2/idp/metadata.php`;

  function writePhp(name: string, variable: string, value: unknown) {
    writeFileSync(path(`${name}.json`), JSON.stringify(value));
    writeFileSync(
      path(`${name}.php`),
      `<?php $${variable} = json_decode(file_get_contents(__DIR__ . '/${name}.json'), true);`,
    );
  }

  const key = signingKey("simplesamlphp");
  writeFileSync(path("idp.key"), key.privateKey.export({ type: "pkcs8", format: "pem" }));
  writeFileSync(path("idp.crt"), key.pem);
  mkdirSync(path("sessions"));
  const config = {
    baseurlpath: `${url}/`,
    certdir: folder.path,
    datadir: folder.path,
    tempdir: folder.path,
    metadatadir: folder.path,
    secretsalt: randomUUID(),
    timezone: "UTC",
    showerrors: true,
    "auth.adminpassword": randomUUID(),
    "admin.checkforupdates": false,
    "logging.handler": "stderr",
    "enable.saml20-idp": true,
    "module.enable": { core: true, saml: true, exampleauth: true },
    "trusted.url.domains": [],
    // Cookies are shared by all of a host's ports.
    "session.phpsession.cookiename": `SimpleSAML${port}`,
    "session.authtoken.cookiename": `SimpleSAMLAuthToken${port}`,
    "session.phpsession.savepath": path("sessions"),
    "session.cookie.secure": false,
  };
  writePhp("config", "config", config);
  const logins = Object.entries(users).map(([uid, { password, ...attributes }]) => [
    `${uid}:${password}`,
    { uid, ...attributes },
  ]);
  writePhp("authsources", "config", {
    users: { 0: "exampleauth:UserPass", ...Object.fromEntries(logins) },
  });
  writePhp("saml20-idp-hosted", "metadata", {
    [metadataUrl]: {
      host: "__DEFAULT__",
      auth: "users",
      privatekey: "idp.key",
      certificate: "idp.crt",
      NameIDFormat: FORMATS.transient,
      "sign.logout": true,
    },
  });
  const providers: Record<string, object> = {};
  writePhp("saml20-sp-remote", "metadata", providers);

  const quiet = ["-q", "-d", "display_errors=0", "-d", "opcache.enable=0"];
  const child = spawn(PHP, [...quiet, "-S", `127.0.0.1:${port}`, "-t", WWW], {
    env: { ...process.env, SIMPLESAMLPHP_CONFIG_DIR: folder.path },
    stdio: ["ignore", "ignore", "pipe"],
  });
  let log = "";
  child.stderr.on("data", (chunk) => {
    log += chunk;
  });
  const exited = once(child, "close");
  async function stop() {
    child.kill();
    await exited;
    folder.remove();
  }

  const deadline = Date.now() + 20_000;
  for (;;) {
    const page = await fetch(metadataUrl).then(
      (answer) => answer.text(),
      () => undefined,
    );
    if (page?.includes("IDPSSODescriptor")) break;
    if (page !== undefined || child.exitCode !== null || Date.now() > deadline) {
      await stop();
      throw new Error(`SimpleSAMLphp did not start: ${log}${page ?? ""}`);
    }
    await sleep(50);
  }

  return {
    url,
    entityId: metadataUrl,
    metadataUrl,
    /** A browser that goes here is signed out of every app, and comes back to `signedOutUrl`. */
    signOutUrl: `${url}/saml2/idp/SingleLogoutService.php?ReturnTo=${encodeURIComponent(`${url}/logout.php`)}`,
    signedOutUrl: `${url}/logout.php`,
    /** As from a provider's dashboard: the app gets a response that it did not ask for. */
    dashboardUrl: (entityId: string) =>
      `${url}/saml2/idp/SSOService.php?spentityid=${encodeURIComponent(entityId)}`,
    /** Takes effect at once. `settings` are those of SimpleSAMLphp's saml20-sp-remote.php. */
    register(sp: { entityId: string; acsUrl: string; signOutUrl?: string }, settings = {}) {
      providers[sp.entityId] = {
        AssertionConsumerService: sp.acsUrl,
        SingleLogoutService: sp.signOutUrl,
        ...settings,
      };
      writePhp("saml20-sp-remote", "metadata", providers);
    },
    /** Has SimpleSAMLphp read an app's metadata itself, in place of the last one given here. */
    registerMetadata(xml: string) {
      writeFileSync(path("sp.xml"), xml);
      const sources = [{ type: "flatfile" }, { type: "xml", file: path("sp.xml") }];
      writePhp("config", "config", { ...config, "metadata.sources": sources });
    },
    log: () => log,
    stop,
  };
}
