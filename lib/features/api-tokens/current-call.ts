// Which token the running code serves, so that nothing is signed for a cookie that came with it.
import { AsyncLocalStorage } from "node:async_hooks";
import { processWide } from "../../config/process-wide";
import type { App } from "../../runtime/app";
import { requestBeingServed } from "../../session/next-internals";
import type { TokenCaller } from "./verify";

export interface TokenCall {
  caller: TokenCaller;
  /** Of the token that was sent. Infinity if it never expires. */
  expiresAt: number;
}

const calls = processWide("a token's call", () => new AsyncLocalStorage<TokenCall>());
const requests = processWide("requests with a token", () => new WeakSet<object>());

export function duringCall<Result>({ settings }: App, call: TokenCall, work: () => Result): Result {
  // Only `signJwt` asks, and tracking a context costs every promise of the process a little.
  if (!settings.oauthServer) return work();
  requests.add(requestBeingServed() ?? {});
  return calls.run(call, work);
}

/** "outside" is for code that a token's request runs, but not from within the handler. */
export function currentCall(): TokenCall | "outside" | undefined {
  return calls.getStore() ?? (requests.has(requestBeingServed() ?? {}) ? "outside" : undefined);
}
