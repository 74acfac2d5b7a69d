import { type Email, sendOwnEmail } from "../mail/own-email";
import { isWorking } from "../methods/method";
import type { App } from "./app";
import type { Events, HookTools, Listeners } from "./auth-config";
import { bestEffort } from "./failures";

export function sendEmail({ email: method }: App, email: Email): Promise<void> {
  return sendOwnEmail(isWorking(method) ? method.mailer : undefined, email);
}

export async function hookTools(app: App): Promise<HookTools> {
  return { db: await app.store.open(), sendEmail: (email) => sendEmail(app, email) };
}

/** Tells the owner's hook of something that has been done, and that it cannot undo. */
export async function announce<Name extends keyof Events>(
  app: App,
  name: Name,
  event: Events[Name],
): Promise<void> {
  const listeners: Listeners = app.config.hooks ?? {};
  await bestEffort(app, name, async () => listeners[name]?.(event, await hookTools(app)));
}
