import { LRUCache } from "lru-cache";
import { type AuthenticatorKey, authenticatorSealer } from "../accounts/second-factors";
import { TokenVault } from "../accounts/token-vault";
import { cleanEnvironment, type Environment } from "../config/environment";
import { consoleLog, type Log } from "../config/log";
import type { Settings } from "../config/settings";
import type { Outbox } from "../mail/mailer";
import { Languages } from "../messages/languages";
import { messageProblems } from "../messages/problems";
import type { Methods } from "../methods/methods";
import type { Fetch } from "../protocol/http";
import type { ProviderWatch } from "../protocol/watch/provider-watch";
import { RateLimiter } from "../rate-limits/rate-limiter";
import type { Sealer } from "../sealing/sealer";
import { AttemptCookies } from "../session/attempt-cookies";
import { Cookie } from "../session/cookies";
import type { Clock } from "../session/records";
import { SessionCookie } from "../session/session-cookie";
import type { Store } from "../store";
import { ProviderDocuments } from "../store/provider-documents";
import { createStore } from "./app-store";
import { type AuthConfig, afterSignInOf, checkAuthConfig } from "./auth-config";
import type { Features } from "./feature";
import { loadOtherMethods } from "./other-methods";
import { proxiedFetch, publicFetchOptions } from "./outbound";
import { declaredProviders } from "./provider-variables";
import { type ListedProvider, loadProvider } from "./providers";
import type { PublicFetchOptions } from "./public-fetch";
import { createWatch } from "./watches";

/** A connection that has gone from memory finds its documents in the store. */
const MAX_CONNECTED = 250;
/** Or a removed connection's failing document would be retried for ever. */
const CONNECTED_MS = 6 * 3_600_000;

/** What must exist once in a process, however often the rest is put together. */
export interface SharedState {
  store: Store;
  sessionCookie: SessionCookie;
  limiter: RateLimiter;
  watches: Map<string, ProviderWatch>;
  /** The connections that were used last, each with its watch. */
  connected: LRUCache<string, { revision: number; provider: ListedProvider }>;
  cleanup: { dueAt: number };
  /** When each session's use was last sent to the store, whether or not it got there. */
  usesNoted: LRUCache<string, number>;
}

/** Everything that a flow works with. */
export interface App extends SharedState, Methods, Features {
  settings: Settings;
  config: AuthConfig;
  providers: Map<string, ListedProvider>;
  /** Absent while email is off or misconfigured. */
  outbox?: Outbox;
  attempts: AttemptCookies;
  lastProvider: Cookie;
  vault: TokenVault;
  authenticatorKeys: Sealer<AuthenticatorKey>;
  languages: Languages;
  log: Log;
  /** The way out to other services, where that is not Node's own. */
  fetch?: Fetch;
  /** The same for the URLs that customers supply. */
  outside: PublicFetchOptions;
  now(): number;
  clock(): Clock;
}

export function createSharedState(settings: Settings, store: Store): SharedState {
  return {
    store,
    sessionCookie: new SessionCookie(settings),
    limiter: new RateLimiter(),
    watches: new Map(),
    connected: new LRUCache({
      max: MAX_CONNECTED,
      ttl: CONNECTED_MS,
      ttlAutopurge: true,
      dispose: ({ provider }) => provider.watch.stop(),
    }),
    cleanup: { dueAt: 0 },
    usesNoted: new LRUCache({ max: 2000 }),
  };
}

interface AppParts extends Features {
  settings: Settings;
  env: Environment;
  config: AuthConfig;
  shared?: SharedState;
  now?: () => number;
}

/** Contacts nothing: the store and the providers are reached when first needed. */
export function createApp({
  settings,
  config,
  features,
  events,
  now = Date.now,
  ...parts
}: AppParts): App {
  checkAuthConfig(config, messageProblems(settings.locales, config.messages));
  const env = cleanEnvironment(parts.env);
  const shared = parts.shared ?? createSharedState(settings, createStore(settings, config));
  const log = config.log ?? consoleLog;
  const fetch = config.fetch ?? proxiedFetch(env);

  const documents = new ProviderDocuments(shared.store);
  const watchOf = (id: string): ProviderWatch => {
    const watch =
      shared.watches.get(id) ?? createWatch({ settings, config, log, now }, id, documents);
    shared.watches.set(id, watch);
    return watch;
  };
  const providers = new Map<string, ListedProvider>();
  for (const [id, definition] of declaredProviders(env, config.providers)) {
    const surroundings = { fetch, jwt: config.jwt, now, watch: watchOf(id) };
    providers.set(id, loadProvider(id, definition, env, surroundings));
  }

  const otherMethods = loadOtherMethods(features, { env, config, settings, watchOf }, providers);

  return {
    ...shared,
    features,
    events,
    settings: { ...settings, afterSignIn: afterSignInOf(config, settings) },
    config,
    providers,
    otherMethods,
    connections: features.map((feature) => feature.connections?.(settings)).find(Boolean),
    outbox: otherMethods.find((method) => method.outbox)?.outbox,
    attempts: new AttemptCookies(settings),
    lastProvider: new Cookie(settings, "last-provider"),
    vault: new TokenVault(settings.secrets),
    authenticatorKeys: authenticatorSealer(settings.secrets),
    languages: new Languages(settings.locales, config.messages),
    log,
    fetch,
    outside: publicFetchOptions(env, settings),
    now,
    clock: () => ({ now: now(), idleMs: settings.sessionIdleMs }),
  };
}

export function callbackUrl({ settings }: Pick<App, "settings">, providerId: string): string {
  return `${settings.url}/api/auth/callback/${providerId}`;
}
