import { cleanEnvironment } from "../config/environment";
import { localesIn } from "../config/locales";
import { processWide } from "../config/process-wide";
import { allFeatures } from "../features";
import { Languages } from "../messages/languages";
import type { Translator } from "../messages/translator";
import { type App, createApp, createSharedState } from "./app";
import { config, currentFoundation } from "./foundation";

let app: App | undefined;

/** The app that the environment and auth.config.ts describe. A hot reload puts it together anew. */
export function currentApp(): App {
  if (!app) {
    const { settings, store } = currentFoundation();
    const shared = processWide("state", () => createSharedState(settings, store));
    app = createApp({ settings, env: process.env, config, shared, ...allFeatures });
    warnOfLateMigrations(app);
  }
  return app;
}

/** A hot reload runs none, since a migration may be half written when it is saved. */
function warnOfLateMigrations({ log }: App): void {
  const listed = Object.keys(config.migrations ?? {});
  const atStart = processWide("migrations", () => listed);
  const late = listed.filter((name) => !atStart.includes(name));
  if (late.length > 0)
    log("warn", "restart the app to run its new migrations", { migrations: late.join(", ") });
}

/** For a static page, which is made with no request, and at a build with no settings. */
export function defaultTranslator(): Translator {
  const listed = localesIn(cleanEnvironment(process.env));
  return new Languages(listed, config.messages).fallback;
}
