// What a page needs to show a form.

import { headers } from "next/headers";
import { cache } from "react";
import { digestOf } from "../../protocol/digest";
import { randomToken } from "../../protocol/random";
import { currentApp } from "../../runtime/current-app";
import { PATH_HEADER } from "../../session/return-to";
import { getEnrollingSession } from "../next-session";
import { actionIdOf } from "./browser";
import { type Draft, readDraft } from "./draft";
import { withQuery } from "./landing";

export interface FormState {
  /** The hidden fields that `submissionIn` reads. */
  hidden: Record<"submission" | "form" | "page" | "shownTo", string>;
  /** What was typed, if this form has been refused or has come back from a detour. */
  typed?: Draft["changes"];
  /** It has come back from a detour, with its work still to do. */
  isResumed: boolean;
}

const currentPage = cache(async () => {
  const sent = await headers();
  const page = sent.get(PATH_HEADER) ?? "";
  const { searchParams: query } = new URL(page, "http://localhost");
  const shownTo = (await getEnrollingSession())?.user.id ?? "";
  const found = query.has("draft") ? readDraft(currentApp().settings, sent) : undefined;
  const draft = found?.id === query.get("draft") && found.shownTo === shownTo ? found : undefined;
  return {
    hidden: { submission: randomToken(), page, shownTo },
    draft,
    isBack: query.has("resumed"),
  };
});

/** A form is known by its action and its fixed fields, such as the id of its row. */
export async function formState(action: string | object, fields: object = {}): Promise<FormState> {
  const { hidden, draft, isBack } = await currentPage();
  const identity = [typeof action === "string" ? action : actionIdOf(action), fields];
  const form = digestOf(JSON.stringify(identity)).slice(0, 16);
  const typed = draft?.form === form ? draft.changes : undefined;
  return { hidden: { ...hidden, form }, typed, isResumed: typed !== undefined && isBack };
}

/** This page's path and query, with these parameters set or, where undefined, taken out. */
export async function pageWith(params: Record<string, string | undefined>): Promise<string> {
  return withQuery((await currentPage()).hidden.page, params);
}

/** What the refused form had in this field, if the person had changed it. */
export async function typedInDraft(name: string): Promise<string[]> {
  return (await currentPage()).draft?.changes[name] ?? [];
}
