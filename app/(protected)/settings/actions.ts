"use server";

import { refresh } from "next/cache";
import { headers } from "next/headers";
import { RedirectType, redirect } from "next/navigation";
import { requireSession } from "@/lib/auth";
import { currentApp } from "@/lib/flows/current-app";
import { report } from "@/lib/flows/failures";
import * as account from "@/lib/flows/manage-account";
import { working } from "@/lib/flows/providers";
import { userAgentOf } from "@/lib/flows/requests";
import { AuthError } from "@/lib/protocol/errors";
import { pathWith } from "@/lib/session/return-to";
import type { Outcome } from "./_components/notice";

export async function rename(form: FormData): Promise<void> {
  await act("profile", "renamed", (actor) => account.rename(actor, field(form, "name")));
}

export async function chooseProfile(form: FormData): Promise<void> {
  await act("profile", "profile_chosen", (actor) =>
    account.chooseProfile(actor, field(form, "id")),
  );
}

export async function unlink(form: FormData): Promise<void> {
  await act("identities", "unlinked", (actor) => account.unlink(actor, field(form, "id")));
}

export async function endSession(form: FormData): Promise<void> {
  await act("devices", "session_ended", (actor) =>
    account.endOtherSessions(actor, field(form, "id")),
  );
}

export async function endOtherSessions(): Promise<void> {
  await act("devices", "others_ended", (actor) => account.endOtherSessions(actor));
}

export async function checkProvider(form: FormData): Promise<void> {
  await act("providers", "checked", async ({ app }) => {
    const provider = app.providers.get(field(form, "id"));
    if (!provider) throw new AuthError("provider_unknown");
    return (await provider.watch.check(working(provider).strategy))
      ? undefined
      : "checked_recently";
  });
}

export async function deleteAccount(): Promise<void> {
  await act("data", "deleted", account.deleteAccount);
}

/** Ends in a redirect that carries the outcome, so that it shows with scripts off too. */
async function act(
  section: string,
  success: Outcome | "deleted",
  work: (actor: account.Actor) => Promise<Outcome | void>,
): Promise<never> {
  const session = await requireSession();
  const app = currentApp();
  const here = (params: Record<string, string>): string =>
    `${pathWith("/settings", params)}#${section}`;

  const path = await work({ app, session, userAgent: userAgentOf(await headers()) }).then(
    (outcome) =>
      success === "deleted" ? "/login?done=deleted" : here({ done: outcome ?? success }),
    async (cause: unknown) => {
      const error = await report(app, "settings change refused", cause);
      return error === "reauthentication_required"
        ? pathWith("/login", { error, returnTo: here({}) })
        : here({ error });
    },
  );
  // Or the layout would keep showing the old name and picture.
  refresh();
  // In full: with scripts off, Next leaves the base path out of an action's redirect.
  redirect(app.settings.url + path, RedirectType.replace);
}

function field(form: FormData, name: string): string {
  return String(form.get(name) ?? "").replaceAll("\0", "");
}
