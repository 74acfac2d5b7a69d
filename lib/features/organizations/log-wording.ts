// What an entry of an organization's log says, on its page and in its download.
import { textIn } from "../../messages/own-text";
import { isMessageKey, type Translator } from "../../messages/translator";
import type { App } from "../../runtime/app";
import { currentApp } from "../../runtime/current-app";
import { type LogEntry, OWN_PREFIX } from "./log";
import { labelsOf } from "./role-labels";

export interface SentencePart {
  text: string;
  /** It is who has acted, or whom or what the entry is about. */
  isName: boolean;
}

const PLACES = { actor: "{actor}", subject: "{subject}" };

export function logSentence(entry: LogEntry, t: Translator): SentencePart[] {
  return sentenceOf(currentApp(), entry, t);
}

export function sentenceOf(app: App, entry: LogEntry, t: Translator): SentencePart[] {
  const values = new Map([
    [PLACES.actor, entry.actor || t("org.log.appAdmin")],
    [PLACES.subject, entry.subject],
    ["{detail}", entry.detail],
  ]);
  // Split before anything is put in, so that a brace in a user's text stays a brace.
  return templateOf(app, entry, t)
    .split(/(\{(?:actor|subject|detail)\})/)
    .map((part) => ({
      text: values.get(part) ?? part,
      isName: part === PLACES.actor || part === PLACES.subject,
    }))
    .filter(({ text }) => text);
}

function templateOf(app: App, { event, detail }: LogEntry, t: Translator): string {
  if (event.startsWith(OWN_PREFIX)) {
    const name = event.slice(OWN_PREFIX.length);
    const declared = app.config.organizations?.events ?? {};
    const text = Object.hasOwn(declared, name) && declared[name]?.text;
    if (text) return textIn(t.locale, text);
    return `${t("org.log.unknown", { ...PLACES, detail: name })}${detail ? " ({detail})" : ""}`;
  }
  // A newer version may have written it.
  if (!isMessageKey(`org.log.${event}`)) return t("org.log.unknown", { ...PLACES, detail: event });
  const shown = event === "renamed" ? detail : labelsOf(app, detail.split(", "), t);
  return t.stored(`org.log.${event}`, { ...PLACES, detail: shown });
}
