import { type Email, sendOwnEmail } from "../mail/own-email";
import type { ExactCode } from "../protocol/error-codes";
import { AuthError, quote } from "../protocol/errors";
import type { App } from "./app";
import type { Events, HookTools, Listeners, Proposals, Vetoes } from "./auth-config";
import { bestEffort, describe } from "./failures";

export function sendEmail({ outbox }: App, email: Email): Promise<void> {
  return sendOwnEmail(outbox?.mailer, email);
}

export async function hookTools(app: App): Promise<HookTools> {
  return { db: await app.store.open(), sendEmail: (email) => sendEmail(app, email) };
}

/** Tells the developer's hook of something that has been done, and that it cannot undo. */
export async function callHook<Name extends keyof Events>(
  app: App,
  name: Name,
  event: Events[Name],
): Promise<void> {
  const listeners: Listeners = app.config.hooks ?? {};
  await bestEffort(app, name, async () => listeners[name]?.(event, await hookTools(app)));
}

/** Throws `refusal` unless the developer's hook agrees. Call it outside any transaction. */
export async function requireConsent<Name extends keyof Proposals>(
  app: App,
  name: Name,
  proposal: Proposals[Name],
  refusal: ExactCode,
): Promise<void> {
  const vetoes: Vetoes = app.config.hooks ?? {};
  const hook = vetoes[name];
  if (!hook) return;
  const tools = await hookTools(app);
  let cause: string;
  try {
    const answer = await hook(proposal, tools);
    if (answer) return;
    cause = `returned ${quote(answer)}`;
  } catch (error) {
    cause = `failed: ${describe(error)}`;
  }
  throw new AuthError(refusal, `${name} ${cause}`);
}
