import { createElement, Fragment, type ReactNode } from "react";
import {
  describeEffects,
  getSharedTranslator,
  type LogEntry,
  logSentence,
  type Translator,
} from "@/lib/auth/pages";
import { EffectsLine } from "./effects-line";
import { Empty } from "./section";
import { TimeAgo } from "./time-ago";

const strong = (text: string): ReactNode => (
  <bdi className="font-medium text-foreground">{text}</bdi>
);

function sentenceOf(entry: LogEntry, t: Translator): ReactNode {
  const parts = logSentence(entry, t).map(({ text, isName }) => (isName ? strong(text) : text));
  return createElement(Fragment, null, ...parts);
}

export async function OrganizationLog({
  entries,
  now,
}: {
  entries: LogEntry[];
  now: number;
}): Promise<ReactNode> {
  const t = await getSharedTranslator();
  if (entries.length === 0) return <Empty>{t("activity.none")}</Empty>;
  return (
    <ol className="divide-y divide-border">
      {entries.map((entry) => (
        <li
          key={entry.id}
          className="flex flex-wrap items-baseline justify-between gap-x-4 gap-y-0.5 px-4 py-3 text-sm sm:px-5"
        >
          <span className="min-w-0 grow basis-64 text-muted-foreground wrap-anywhere">
            {sentenceOf(entry, t)}
            {entry.impersonator && (
              <span className="mt-0.5 block text-warning text-xs">
                {t.rich("org.log.impersonated", { admin: <bdi>{entry.impersonator}</bdi> })}
              </span>
            )}
            <EffectsLine>
              {describeEffects(t, entry.effects, { when: "past", whose: "other" })}
            </EffectsLine>
          </span>
          <span className="text-muted-foreground text-xs">
            <TimeAgo at={entry.at} now={now} />
          </span>
        </li>
      ))}
    </ol>
  );
}
