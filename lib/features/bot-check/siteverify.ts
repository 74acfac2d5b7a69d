// Asks Cloudflare whether an answer is genuine.
import { createHash } from "node:crypto";
import * as z from "zod";
import { isTestSecret, TURNSTILE_ORIGIN, type TurnstileKeys } from "../../config/turnstile";
import { AuthError, quote } from "../../protocol/errors";
import { createHttp } from "../../protocol/http";
import { parseJson } from "../../protocol/json";
import { addressOf } from "../../rate-limits/client-address";
import type { App } from "../../runtime/app";
import { ACTION } from "./widget";

const SITEVERIFY = `${TURNSTILE_ORIGIN}/turnstile/v0/siteverify`;
const TIMEOUT_SECONDS = 5;
/** Within one such window, Cloudflare may call the same answer genuine more than once. */
export const RETRY_WINDOW_MS = 3_600_000;

const VISITORS_FAULTS = [
  "missing-input-response",
  "invalid-input-response",
  "timeout-or-duplicate",
];

const verdict = z.object({
  success: z.boolean(),
  "error-codes": z.array(z.string()).default([]),
  hostname: z.string().nullish(),
  action: z.string().nullish(),
});
type Verdict = z.output<typeof verdict> & { said: string };

/** Throws unless the answer was given on this app's own sign-in forms. */
export async function verifyAnswer(
  app: App,
  { secret }: TurnstileKeys,
  answer: string,
  headers: Headers,
): Promise<void> {
  const body = new URLSearchParams({
    secret,
    response: answer,
    idempotency_key: retryKey(app, answer),
  });
  const address = addressOf(headers, app.settings.trustedProxies);
  if (address) body.set("remoteip", address);
  // Everyone's answer is the same then, and one verdict must not be kept for all.
  if (isTestSecret(secret)) body.delete("idempotency_key");

  const found = await ask(app, body);
  if (!found.success) throw refusalFor(found);
  // A test key's verdict names no real host or action.
  if (isTestSecret(secret)) return;
  const { hostname } = new URL(app.settings.origin);
  if (found.hostname !== hostname) {
    const cause = `it was answered at ${quote(found.hostname)}, and AUTH_URL has ${hostname}`;
    throw new AuthError("bot_check_failed", cause);
  }
  if (found.action !== ACTION)
    throw new AuthError("bot_check_failed", `it was answered for ${quote(found.action)}`);
}

/** A UUID that both requests of a double click share, so that Cloudflare gives them one verdict. */
function retryKey(app: App, answer: string): string {
  const window = Math.floor(app.now() / RETRY_WINDOW_MS);
  const digest = createHash("sha256").update(`${window} ${answer}`).digest("hex");
  return digest.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "$1-$2-4$3-8$4-$5");
}

async function ask(app: App, body: URLSearchParams): Promise<Verdict> {
  const http = createHttp({
    fetch: app.fetch,
    now: app.now,
    watch: { record() {} },
    timeoutSeconds: TIMEOUT_SECONDS,
    metadataTimeoutSeconds: TIMEOUT_SECONDS,
  });
  try {
    return await http("token", SITEVERIFY, { method: "POST", body }, (reply) => {
      const parsed = verdict.parse(parseJson(reply.text));
      // An error's name is too much like a token for the log's filter, which it need not pass.
      const names = parsed["error-codes"].filter((name) => /^[a-z]+(-[a-z]+){1,3}$/.test(name));
      return { ...parsed, said: quote(names.join(", ")) };
    });
  } catch (error) {
    if (!(error instanceof AuthError)) throw error;
    throw new AuthError("bot_check_unavailable", error.detail);
  }
}

function refusalFor({ "error-codes": codes, said }: Verdict): AuthError {
  if (codes.some((code) => code.endsWith("-secret"))) {
    const cause = `Cloudflare refuses AUTH_TURNSTILE_SECRET with ${said}. Set it to the secret key of the widget that AUTH_TURNSTILE_SITE_KEY names`;
    return new AuthError("bot_check_unavailable", cause);
  }
  const isVisitors = codes.every((code) => VISITORS_FAULTS.includes(code));
  return new AuthError(
    isVisitors ? "bot_check_failed" : "bot_check_unavailable",
    `Cloudflare answered ${said}`,
  );
}
