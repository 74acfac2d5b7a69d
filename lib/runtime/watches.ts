import { type CopyStore, exponentialBackoff } from "../protocol/watch/cache-policy";
import { ProviderWatch } from "../protocol/watch/provider-watch";
import type { App } from "./app";
import { traceCall } from "./telemetry";

/** Ties a provider's watch to the app's settings, log and traces. */
export function createWatch(
  { settings, config, log, now }: Pick<App, "settings" | "config" | "log" | "now">,
  provider: string,
  store: CopyStore,
): ProviderWatch {
  return new ProviderWatch({
    now,
    store,
    policy: {
      ...settings.metadata,
      retryDelaySeconds: config.retryDelaySeconds ?? exponentialBackoff(settings.retry),
    },
    onChange: (state, failure) =>
      log(failure ? "warn" : "info", "provider state changed", {
        provider,
        state,
        cause: failure?.detail,
      }),
    onNotice: (cause) => log("warn", "claims incomplete", { provider, cause }),
    onCall: (...call) => traceCall(provider, ...call),
  });
}
