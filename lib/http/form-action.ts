import type { Route } from "next";
import { refresh } from "next/cache";
import { RedirectType, redirect } from "next/navigation";
import { currentApp } from "../runtime/current-app";
import { report } from "../runtime/failures";
import { pathWith } from "../session/return-to";

/** A page, and the section of it that a form is in. */
export interface Place {
  path: string;
  section?: string;
}

export function urlOf({ path, section }: Place, params: Record<string, string> = {}): string {
  return pathWith(path, params) + (section ? `#${section}` : "");
}

/**
 * Ends a server action in a redirect that carries its outcome, so that it shows with scripts off
 * too. `work` resolves to where a success leads. A failure leads back to `from`.
 */
export async function finishAction(from: Place, work: () => Promise<string>): Promise<never> {
  const app = currentApp();
  const path = await work().catch(async (cause: unknown) => {
    const error = await report(app, "change refused", cause);
    return error === "reauthentication_required"
      ? pathWith("/login", { error, returnTo: urlOf(from) })
      : urlOf(from, { error });
  });
  // Or the layout would keep showing the old name and picture.
  refresh();
  // In full: with scripts off, Next leaves the base path out of an action's redirect.
  redirect((app.settings.url + path) as Route, RedirectType.replace);
}

export function field(form: FormData, name: string): string {
  return String(form.get(name) ?? "").replaceAll("\0", "");
}
