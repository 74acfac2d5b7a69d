import { randomBytes } from "node:crypto";
import { inject, onTestFinished } from "vitest";
import { parseSettings } from "../../lib/config/settings";
import { allFeatures } from "../../lib/features";
import { createApp, createSharedState } from "../../lib/runtime/app";
import { createStore } from "../../lib/runtime/app-store";
import type { AuthConfig } from "../../lib/runtime/auth-config";
import type { Limits } from "../../lib/store/limits";
import { appContext, defaults } from "./app-context";
import { newDatabase } from "./databases";
import { dispatch } from "./routes";
import { ScriptedProvider } from "./scripted-provider";
import { openSession, type TestUser } from "./sign-in-as";
import { Visitor } from "./visitor";

export const dialects = ["sqlite", "postgres"] as const;
export type Dialect = (typeof dialects)[number];

/** Real time, plus whatever a test has skipped. */
export class TestClock {
  private skippedMs = 0;
  readonly now = () => Date.now() + this.skippedMs;

  advance(seconds: number) {
    this.skippedMs += seconds * 1000;
  }
}

export interface TestAppOptions {
  env?: Record<string, string | undefined>;
  config?: AuthConfig;
  dialect?: Dialect;
  clock?: TestClock;
  /** Shorter waits for the store, in place of the real ones. */
  limits?: Limits;
}

export type TestApp = Awaited<ReturnType<typeof startApp>>;

/** An empty database that goes when the test ends. */
export async function testDatabase(dialect: Dialect = "sqlite") {
  const database = await newDatabase(dialect === "postgres" ? inject("postgresUrl") : undefined);
  onTestFinished(database.drop);
  return database.url;
}

/** The app's real route handlers in this process, on a store of their own, until the test ends. */
export async function startApp({
  config,
  dialect,
  clock = new TestClock(),
  ...options
}: TestAppOptions = {}) {
  const env = {
    AUTH_URL: "http://localhost:4100",
    AUTH_SECRET: randomBytes(32).toString("hex"),
    AUTH_RATE_LIMIT: "off",
    DATABASE_URL: options.env?.DATABASE_URL ?? (await testDatabase(dialect)),
    ...options.env,
  };
  const logs: Record<string, unknown>[] = [];
  const log = (level, event, fields) => void logs.push({ level, event, ...fields });
  const [settings, whole] = [parseSettings(env), { ...defaults.config, log, ...config }];
  const shared = createSharedState(settings, createStore(settings, whole, options.limits));
  const app = createApp({ ...allFeatures, settings, env, config: whole, shared, now: clock.now });
  // Tests run cleanup themselves, so that none is under way when they end.
  app.cleanup.dueAt = Infinity;
  const { url, origin, basePath } = app.settings;

  /** The work that requests have left for after their responses. */
  const afterwards: Promise<unknown>[] = [];
  const settled = () => Promise.all(afterwards.splice(0));

  const stop = async () => {
    for (const watch of app.watches.values()) watch.stop();
    await settled();
    app.connected.clear();
    await app.store.close();
  };
  onTestFinished(async () => {
    await settled();
    // A provider's late answer would be saved, and so bring the deleted store back.
    app.store.open = () => Promise.reject(new Error("The test is over"));
    await stop();
  });

  /** Runs code from lib/auth, or a page or an action, as if for a request from this visitor. */
  const as = <T>(visitor: Visitor, work: () => T, headers = {}) =>
    appContext.run(
      {
        app,
        headers: new Headers({ cookie: visitor.cookieHeader(), ...headers }),
        afterwards,
        jar: visitor.cookies(),
      },
      work,
    );
  const handle = (request: Request) =>
    appContext.run({ app, headers: request.headers, afterwards }, () =>
      dispatch(request, basePath),
    );
  /** Whatever is not for the app goes where the app's own calls to providers go. */
  const send = async (request: Request) => {
    if (new URL(request.url).origin === origin) return handle(request);
    const { method, headers } = request;
    const body = request.body && (await request.text());
    return (whole.fetch ?? fetch)(request.url, { method, headers, body, redirect: "manual" });
  };
  const visitor = (headers?: Record<string, string>) => new Visitor(url, send, headers);

  /** A visitor who is signed in, with no provider involved. */
  const signInAs = async (user?: TestUser) => {
    const { cookie } = await openSession(app.settings, app.store, user, clock.now());
    const browser = visitor();
    browser.cookies().set(cookie.name, cookie.value);
    return browser;
  };
  const db = () => app.store.open();

  return { app, env, url, logs, clock, handle, visitor, signInAs, as, settled, stop, db };
}

export async function startProvider(clock?: TestClock) {
  const provider = await ScriptedProvider.start();
  if (clock) provider.now = clock.now;
  onTestFinished(provider.server.stop);
  return provider;
}

/** The app with one scripted provider, "acme", which shares its clock. */
export async function startWithProvider(
  options: TestAppOptions & { acme?: Record<string, string> } = {},
) {
  const { clock = new TestClock() } = options;
  const provider = await startProvider(clock);
  const site = await startApp({
    ...options,
    clock,
    env: { ...provider.env("acme", options.acme), ...options.env },
  });
  return { ...site, provider };
}
