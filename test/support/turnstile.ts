// A stand-in for Turnstile, written from Cloudflare's documentation. It has never been compared with the real one.
import { randomBytes } from "node:crypto";
import { serve } from "./loopback-server";

export const CLOUDFLARE = "https://challenges.cloudflare.com";
export const ANSWER = "cf-turnstile-response";
export const TEST_KEYS = {
  AUTH_TURNSTILE_SITE_KEY: "1x00000000000000000000AA",
  AUTH_TURNSTILE_SECRET: "1x0000000000000000000000000000000AA",
};
export const DUMMY_ANSWER = "XXXX.DUMMY.TOKEN.XXXX";

const UUID = /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/;
const LIFETIME_MS = 300_000;

/** Its script. A widget answers by itself, or on a click while `window.asksPerson` is set. */
export const WIDGET_SCRIPT = `{
  const widgets = new Map();
  window.turnstile = {
    render(box, options) {
      const [id, holder] = [crypto.randomUUID(), document.createElement("div")];
      const frame = Object.assign(document.createElement("iframe"), { title: "Widget" });
      const field = Object.assign(document.createElement("input"), { type: "hidden", name: "${ANSWER}" });
      const { sitekey, action, language, theme, size } = options;
      const query = { sitekey, action, language, theme, size, hostname: location.hostname, asks: window.asksPerson ? "1" : "" };
      frame.src = "${CLOUDFLARE}/frame?" + new URLSearchParams(query);
      frame.style.cssText = "display:inline-block;border:0;" + (size === "compact" ? "width:150px;height:140px" : "width:100%;min-width:300px;height:65px");
      if (options.appearance === "interaction-only" && !query.asks) frame.style.display = "none";
      if (query.asks) options["before-interactive-callback"]();
      addEventListener("message", ({ source, data }) => {
        if (source !== frame.contentWindow) return;
        field.value = data;
        options.callback(data);
      });
      holder.append(frame, field);
      box.append(holder);
      widgets.set(id, { holder, expire() { field.value = ""; options["expired-callback"](); frame.src += "&again"; } });
      return id;
    },
    remove(id) { widgets.get(id).holder.remove(); widgets.delete(id); },
    expire() { for (const widget of widgets.values()) widget.expire(); },
  };
}`;

export async function startTurnstile(now = Date.now) {
  const env = {
    AUTH_TURNSTILE_SITE_KEY: `0x4${randomBytes(10).toString("hex")}`,
    AUTH_TURNSTILE_SECRET: `0x4${randomBytes(16).toString("hex")}`,
  };
  const issued = new Map();
  const state = {
    /** The forms that siteverify has been sent. */
    calls: [] as Record<string, string>[],
    /** Answers in siteverify's place while it is set. */
    fault: undefined as (() => Response | Promise<Response>) | undefined,
  };
  const refuse = (code: string, status = 200) =>
    Response.json({ success: false, "error-codes": [code] }, { status });

  function verify({ secret, response, idempotency_key: retry }: Record<string, string>) {
    if (secret === TEST_KEYS.AUTH_TURNSTILE_SECRET && response === DUMMY_ANSWER)
      return Response.json({ success: true, "error-codes": [], hostname: "example.com" });
    if (secret !== env.AUTH_TURNSTILE_SECRET) return refuse("invalid-input-secret", 400);
    if (retry && !UUID.test(retry)) return refuse("bad-request", 400);
    const answer = issued.get(response);
    if (!answer) return refuse("invalid-input-response");
    const isRetry = retry && answer.usedBy === retry;
    if (!isRetry && (answer.usedBy || now() > answer.at + LIFETIME_MS))
      return refuse("timeout-or-duplicate");
    answer.usedBy = retry ?? "anyone";
    const { hostname, action, at } = answer;
    const challenge_ts = new Date(at).toISOString();
    return Response.json({ success: true, "error-codes": [], challenge_ts, hostname, action });
  }

  const server = await serve(async (request) => {
    if (request.method !== "POST" || !request.url.endsWith("/turnstile/v0/siteverify"))
      return new Response(null, { status: 404 });
    const form = Object.fromEntries(new URLSearchParams(await request.text()));
    state.calls.push(form);
    return state.fault?.() ?? verify(form);
  });

  function solve({ hostname = "localhost", action = "foyer-sign-in" } = {}) {
    const answer = `0.${randomBytes(200).toString("base64url")}`;
    issued.set(answer, { hostname, action, at: now() });
    return answer;
  }

  /** The page in a widget's frame. */
  function frame(url: string) {
    const shown = Object.fromEntries(new URL(url).searchParams);
    const answer = shown.sitekey === env.AUTH_TURNSTILE_SITE_KEY ? solve(shown) : "wrong key";
    const send = `parent.postMessage('${answer}', '*')`;
    const colours =
      shown.theme === "dark" ? "dark" : shown.theme === "light" ? "light" : "light dark";
    return `<html style="color-scheme:${colours};background:Canvas"><body style="margin:0;padding:8px;height:100vh;box-sizing:border-box;border:1px solid #888;font:13px sans-serif">
      Stand-in: ${shown.language}, ${shown.theme}, ${shown.size}
      ${shown.asks ? `<button onclick="${send}">I am a person</button>` : `<script>${send}</script>`}`;
  }

  return Object.assign(state, {
    env,
    server,
    solve,
    frame,
    /** For `config.fetch`. */
    fetch: (url: string, init: RequestInit) => fetch(url.replace(CLOUDFLARE, server.url), init),
  });
}
