import type { Route } from "next";
import { refresh } from "next/cache";
import { RedirectType, redirect } from "next/navigation";
import { currentApp } from "../runtime/current-app";
import { fitsInQuery, pathWith } from "../session/return-to";
import { reportRefused } from "./refused-attempts";

export { changedField, field } from "./forms/submission";

/** A page, and the section of it that a form is in. */
export interface Place {
  path: string;
  section?: string;
  query?: Record<string, string | undefined>;
}

export function urlOf(
  { path, section, query }: Place,
  params: Record<string, string> = {},
): string {
  // Much of a query repeats a form's fields, and has to fit in a header.
  const kept = Object.entries({ ...query, ...params }).filter(([, value = ""]) =>
    fitsInQuery(value),
  );
  return pathWith(path, Object.fromEntries(kept)) + (section ? `#${section}` : "");
}

const MAX_ID_LENGTH = 255;

/** An id from a form, as a segment of a path. Anything too long for one leads to a page for nobody. */
export function segmentOf(id: string): string {
  const segment = encodeURIComponent(id.toWellFormed());
  return segment && segment.length <= MAX_ID_LENGTH ? segment : "-";
}

/**
 * Ends a server action in a redirect that carries its outcome, so that it shows with scripts off
 * too. `work` resolves to where a success leads. A failure leads back to `from`.
 */
export async function finishAction(from: Place, work: () => Promise<string>): Promise<never> {
  return leadTo(await work().catch((cause: unknown) => failurePath(from, cause)));
}

/** For an action whose result is a secret, and so cannot go into a URL. Only a failure redirects. */
export function answerAction<T>(from: Place, work: () => Promise<T>): Promise<T> {
  return work().catch(async (cause: unknown) => leadTo(await failurePath(from, cause)));
}

async function failurePath(from: Place, cause: unknown): Promise<string> {
  const error = await reportRefused(currentApp(), "change", "change refused", cause);
  return error === "reauthentication_required"
    ? pathWith("/login", { error, returnTo: urlOf(from) })
    : urlOf(from, { error });
}

/** Takes a path of the app, or a whole URL. */
export function leadTo(target: string): never {
  // Or the layout would keep showing the old name and picture.
  refresh();
  // In full: with scripts off, Next leaves the base path out of an action's redirect.
  const url = target.startsWith("/") ? currentApp().settings.url + target : target;
  redirect(url as Route, RedirectType.replace);
}
