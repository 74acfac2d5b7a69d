import type { ReactNode } from "react";
import { EffectsLine } from "@/app/_components/effects-line";
import { RelativeTime } from "@/app/_components/relative-time";
import { Empty } from "@/app/_components/section";
import type { AdminAction } from "@/lib/auth";

export function ActionList({ actions, now }: { actions: AdminAction[]; now: number }): ReactNode {
  if (actions.length === 0) return <Empty>Nothing yet.</Empty>;
  return (
    <ol className="divide-y divide-border">
      {actions.map(
        ({ id, actor, actorId, verb, revocation, subject, userId, detail, effects, at }) => (
          <li
            key={id}
            className="flex flex-wrap items-baseline justify-between gap-x-4 gap-y-0.5 px-4 py-3 text-sm sm:px-5"
          >
            <span className="min-w-0 grow basis-64 text-muted-foreground wrap-anywhere">
              <bdi title={actorId ?? undefined} className="font-medium text-foreground">
                {actor}
              </bdi>{" "}
              {verb}{" "}
              <bdi title={userId ?? undefined} className="font-medium text-foreground">
                {subject}
              </bdi>
              {detail && !revocation && `: ${detail}`}
              <EffectsLine>{effects}</EffectsLine>
            </span>
            <span className="text-muted-foreground text-xs">
              <RelativeTime at={at} now={now} />
            </span>
          </li>
        ),
      )}
    </ol>
  );
}
