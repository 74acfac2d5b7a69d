import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { tempFolder } from "../../scripts/temp-folder";
import { serve } from "./loopback-server";

const folders = (process.env.PATH ?? "").split(delimiter);

export const FIREFOX = ["firefox-esr", "firefox"]
  .flatMap((name) => folders.map((folder) => join(folder, name)))
  .find(existsSync);

export const FIREFOX_MISSING = "Firefox is not installed. On Debian: apt-get install firefox-esr";

/** Puppeteer's own profile already turns off updates, Safe Browsing and most telemetry. */
const NO_BACKGROUND_TRAFFIC = {
  "app.normandy.enabled": false,
  "browser.region.network.url": "",
  "browser.region.update.enabled": false,
  "browser.topsites.contile.enabled": false,
  "datareporting.usage.uploadEnabled": false,
  "dom.push.connection.enabled": false,
  "extensions.blocklist.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disablePrefetch": true,
  "network.prefetch-next": false,
  "network.trr.mode": 5,
  // Firefox's own value for no remote settings. It needs the variable below.
  "services.settings.server": "data:,#remote-settings-dummy/v1",
  "toolkit.telemetry.server": "",
  "toolkit.telemetry.unified": false,
};

/** For this test alone, since it would add 75 packages to everyone's first install. */
function installPuppeteer(cleanUp: (step: () => unknown) => void) {
  const { path, remove } = tempFolder();
  cleanUp(remove);
  // Later versions need Node 22.
  execSync("npm install --prefix . --no-audit --no-fund --ignore-scripts puppeteer-core@24.43.1", {
    cwd: path,
    stdio: "pipe",
  });
  return createRequire(join(path, "package.json"))("puppeteer-core");
}

/**
 * A stock Firefox that reaches only loopback. Puppeteer drives it, because Playwright needs a
 * WebDriver BiDi command, `emulation.setMediaFeaturesOverride`, that Firefox ESR lacks.
 */
export async function startFirefox(cleanUp: (step: () => unknown) => void) {
  if (!FIREFOX) throw new Error(FIREFOX_MISSING);
  const deadProxy = await serve(() => Promise.reject());
  cleanUp(deadProxy.stop);
  const proxyPort = Number(new URL(deadProxy.url).port);

  const browser = await installPuppeteer(cleanUp).launch({
    browser: "firefox",
    executablePath: FIREFOX,
    env: {
      ...process.env,
      MOZ_REMOTE_SETTINGS_DEVTOOLS: "1",
      DBUS_SESSION_BUS_ADDRESS: "disabled:",
      DBUS_SYSTEM_BUS_ADDRESS: "disabled:",
    },
    extraPrefsFirefox: {
      ...NO_BACKGROUND_TRAFFIC,
      // Firefox uses a proxy for every host but loopback.
      "network.proxy.type": 1,
      "network.proxy.http": "127.0.0.1",
      "network.proxy.http_port": proxyPort,
      "network.proxy.ssl": "127.0.0.1",
      "network.proxy.ssl_port": proxyPort,
      // Or its own requests would go around a proxy that fails.
      "network.proxy.failover_direct": false,
      "network.proxy.allow_bypass": false,
      // No name server is asked, either.
      "network.dns.native-is-localhost": true,
    },
  });
  cleanUp(() => browser.close());
  return browser;
}
