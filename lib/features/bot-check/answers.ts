// An answer to the check pays for one request. But a double click sends it twice, and the browser keeps
// only the second response. So the first is recorded, and a prompt repeat of the same form gets a copy.

import { setTimeout as sleep } from "node:timers/promises";
import * as z from "zod";
import { isTestSecret, type TurnstileKeys } from "../../config/turnstile";
import { paramsOf } from "../../http/requests";
import { digestOf } from "../../protocol/digest";
import { AuthError } from "../../protocol/errors";
import type { App } from "../../runtime/app";
import { bestEffort } from "../../runtime/failures";
import { Sealer } from "../../sealing/sealer";
import { findUse, noteUse, spendOnce } from "../../store/spent-values";
import { RETRY_WINDOW_MS, verifyAnswer } from "./siteverify";
import { ANSWER_FIELD } from "./widget";

/** Cloudflare's own limit. */
const MAX_ANSWER_LENGTH = 2048;
/** For this long after its response, the same form is a repeat. */
const REPEAT_MS = 30_000;
/** Longer than a mail server is waited for. After it, the first request is taken to have died. */
const PATIENCE_MS = 60_000;
const POLL_MS = 50;

const use = z.object({
  at: z.number(),
  /** Absent while the first request is under way. */
  response: z
    .object({
      status: z.number(),
      headers: z.array(z.tuple([z.string(), z.string()])),
      body: z.string(),
    })
    .optional(),
});
type Use = z.output<typeof use>;

export async function spendAnswer(
  app: App,
  keys: TurnstileKeys,
  request: Request,
  respond: () => Promise<Response>,
): Promise<Response> {
  const form = await paramsOf(request);
  const answer = answerIn(form);
  const verify = (): Promise<void> => verifyAnswer(app, keys, answer, request.headers);
  // With test keys, everyone's answer is the same text.
  if (isTestSecret(keys.secret)) return verify().then(respond);

  const key = digestOf(`bot check ${answer}`);
  // A response may hold a session's cookie. Only the same form opens it, and that is not stored.
  const whole = JSON.stringify([new URL(request.url).pathname, ...form]);
  const secrets = app.settings.secrets.map((secret) => secret + whole);
  const sealer = new Sealer("shown-once", secrets, use);
  if (await findUse(await app.store.open(), key)) return repeat(app, key, sealer);

  // Only now is anything written, so made-up answers leave no rows.
  await verify();
  const [begun, keepUntil] = [
    await sealer.seal({ at: app.now() }),
    app.now() + 2 * RETRY_WINDOW_MS,
  ];
  const isFirst = await app.store.write((db) => spendOnce(db, key, keepUntil, begun));
  if (!isFirst) return repeat(app, key, sealer);

  const response = await respond();
  await bestEffort(app, "recording a form's outcome", async () => {
    const { status, headers } = response;
    const copy = { status, headers: [...headers], body: await response.clone().text() };
    const ended = await sealer.seal({ at: app.now(), response: copy });
    await app.store.write((db) => noteUse(db, key, ended));
  });
  return response;
}

function answerIn(form: URLSearchParams): string {
  const answer = form.get(ANSWER_FIELD);
  if (!answer) {
    const cause = "the form has no answer. If none ever has, check that the page shows <BotCheck>";
    throw new AuthError("bot_check_failed", cause);
  }
  if (answer.length > MAX_ANSWER_LENGTH)
    throw new AuthError("bot_check_failed", `the answer is over ${MAX_ANSWER_LENGTH} characters`);
  return answer;
}

async function repeat(app: App, key: string, sealer: Sealer<Use>): Promise<Response> {
  for (; ; await sleep(POLL_MS)) {
    const first = await sealer.open((await findUse(await app.store.open(), key)) ?? "");
    if (!first || app.now() >= first.at + (first.response ? REPEAT_MS : PATIENCE_MS))
      throw new AuthError("bot_check_failed", "the answer has been used before");
    if (first.response) return new Response(first.response.body || null, first.response);
  }
}
