import type { Route } from "next";
import { notFound, redirect } from "next/navigation";
import { loadAccount } from "../../changes/account";
import { field, finishAction, urlOf } from "../../http/form-action";
import { formAction } from "../../http/forms/action";
import { requireRecentSignIn, requireSession } from "../../http/next-session";
import { actorOf } from "../../http/user-action";
import { errorIn, type PageError } from "../../protocol/error-codes";
import { currentApp } from "../../runtime/current-app";
import { isRecent } from "../../runtime/current-session";
import { PASSWORD_PAGE, returnPathIn } from "../../session/return-to";
import { notePasswordSet } from "./just-set";
import { isReset, setPassword } from "./manage";
import { type PasswordStatus, passwordStatus } from "./status";

const SETTINGS = { path: "/settings", section: "security" };

export interface PasswordPage extends PasswordStatus, PageError {
  needsCurrent: boolean;
  /** They have just registered, and can go on without one. */
  isOffer: boolean;
  fields: Record<string, string>;
  /** Where declining leads. */
  returnTo: string;
}

export async function passwordPage(
  query: Record<string, string | undefined>,
): Promise<PasswordPage> {
  const session = await requireSession();
  const app = currentApp();
  const account = await loadAccount(app, await app.store.open(), session.user.id);
  const status = passwordStatus(app, account) ?? notFound();
  const returnTo = returnPathIn(query.returnTo, app.settings);
  // An offer is not worth another sign-in, as after an enrolment that took long.
  if (query.offer && returnTo && !isRecent(app, session))
    redirect((app.settings.url + returnTo) as Route);
  await requireRecentSignIn();
  return {
    ...status,
    needsCurrent: status.setAt !== undefined && !isReset(session),
    isOffer: Boolean(query.offer),
    fields: { shownTo: session.user.id, returnTo: returnTo ?? "", offer: query.offer ?? "" },
    returnTo: returnTo ?? urlOf(SETTINGS),
    ...errorIn(query),
  };
}

export const savePassword = formAction(async (form: FormData): Promise<never> => {
  const session = await requireSession();
  const query = { returnTo: field(form, "returnTo"), offer: field(form, "offer") };
  // Not by `field`, which would drop a character.
  const [chosen = "", current = ""] = ["password", "current"].map((name) =>
    String(form.get(name) ?? ""),
  );
  return finishAction({ path: PASSWORD_PAGE, query }, async () => {
    await setPassword(await actorOf(session, form), chosen, current);
    const returnTo = returnPathIn(query.returnTo, currentApp().settings);
    if (!returnTo) return urlOf(SETTINGS, { done: "password_set" });
    await notePasswordSet(session.user.id);
    return returnTo;
  });
}, "savePassword");
