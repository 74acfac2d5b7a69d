import { headers } from "next/headers";
import { notFound } from "next/navigation";
import { type Account, loadAccount } from "../../changes/account";
import { mailboxesAt } from "../../changes/address-edits";
import { requireRecentSignIn, requireSession } from "../../http/next-session";
import { isWorking } from "../../methods/method";
import { bannedByProvider } from "../../methods/rules";
import { errorIn, type PageError } from "../../protocol/error-codes";
import type { App } from "../../runtime/app";
import { currentApp } from "../../runtime/current-app";
import { askedMail, awaitedMail } from "./asked";
import { emailOf } from "./method";

export interface ChangeEmailPage extends PageError {
  /** The address that will stop signing in. Absent where the account has its own from a provider, or none. */
  replaces?: string;
  /** The address whose code this browser is waiting for, or has just had refused. */
  asked?: string;
}

/** It takes a code, which the user's provider may forbid. */
export function canChangeEmail(app: App, account: Account): boolean {
  return isWorking(emailOf(app)) && !bannedByProvider(app, "email", account);
}

export async function changeEmailPage(
  query: Record<string, string | undefined>,
): Promise<ChangeEmailPage> {
  const { user } = await requireSession();
  const app = currentApp();
  const account = await loadAccount(app, await app.store.open(), user.id);
  if (!canChangeEmail(app, account)) notFound();
  await requireRecentSignIn();
  const refusal = errorIn(query);
  const find = refusal.error ? askedMail : awaitedMail;
  const sent = await find(app, await headers(), new URLSearchParams({ purpose: "change" }));
  return {
    replaces: mailboxesAt(account, user.email)[0]?.claims.email,
    asked: sent?.email,
    ...refusal,
  };
}
