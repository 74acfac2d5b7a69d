import type { ReactNode } from "react";
import {
  describeEffects,
  getSharedTranslator,
  isMessageKey,
  type LogEntry,
  type Translator,
} from "@/lib/auth/pages";
import { EffectsLine } from "./effects-line";
import { roleName } from "./role-name";
import { Empty } from "./section";
import { TimeAgo } from "./time-ago";

const strong = (text: string): ReactNode => (
  <bdi className="font-medium text-foreground">{text}</bdi>
);

/** Every event's message takes the same values as those of the actions. */
const hasMessage = (event: string): event is LogEntry["action"] => isMessageKey(`org.log.${event}`);

function sentenceOf({ event, actor, subject, detail }: LogEntry, t: Translator): ReactNode {
  const names = { actor: strong(actor || t("org.log.appAdmin")), subject: strong(subject) };
  // A newer version may have written it.
  if (!hasMessage(event)) return t.rich("org.log.unknown", { ...names, detail: event });
  return t.rich(`org.log.${event}`, {
    ...names,
    detail: event === "renamed" ? detail : roleName(detail, t),
  });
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
