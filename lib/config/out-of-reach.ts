import { isLoopback } from "../protocol/loopback";
import type { Log } from "./log";
import { parseUrl } from "./parse-url";
import type { Settings } from "./settings";

/** For a browser at `host` that is about to be sent to AUTH_URL. To a phone, localhost is itself. */
export function warnIfOutOfReach(log: Log, settings: Settings, host: string | null): void {
  const asked = host && parseUrl(`http://${host}`);
  if (!asked || isLoopback(asked) || !isLoopback(new URL(settings.origin))) return;
  log("warn", "sign-in begun at another host", {
    host,
    cause: `AUTH_URL is ${settings.url}, which no other device can reach. Forward that port to the device, or set AUTH_URL to an HTTPS tunnel. docs/configuration.md shows both`,
  });
}
