import { Fragment, type ReactNode } from "react";
import type { AccountView, ProviderStatus } from "@/lib/auth/pages";
import { describeEffects, getSharedTranslator } from "@/lib/auth/pages";
import { EffectsLine } from "./effects-line";
import { deviceName, providerOf } from "./names";
import { Empty } from "./section";
import { TimeAgo } from "./time-ago";

interface Props {
  activity: AccountView["activity"];
  providers: ProviderStatus[];
  now: number;
  /** Whether the reader is the user concerned. */
  whose?: "own" | "other";
}

export async function ActivityList({ activity, providers, now, whose }: Props): Promise<ReactNode> {
  const t = await getSharedTranslator();
  if (activity.length === 0) return <Empty>{t("activity.none")}</Empty>;
  return (
    <ol className="divide-y divide-border">
      {activity.map((entry) => (
        <li
          key={entry.id}
          className="flex flex-wrap items-baseline justify-between gap-x-4 gap-y-0.5 px-4 py-2.5 text-sm sm:px-5"
        >
          <span
            className={`min-w-0 grow basis-64 wrap-anywhere ${entry.kind === "refused" ? "text-destructive" : ""}`}
          >
            {t.stored(`activity.${entry.name}`, {
              provider: providerOf(providers, entry.provider ?? "").name,
              method: entry.provider ?? "",
            })}{" "}
            {/* That one sentence gives its reason itself. */}
            {entry.code && entry.name !== "second_factor_refused" && (
              <span className="text-muted-foreground text-xs">({entry.code})</span>
            )}
            <EffectsLine>{describeEffects(t, entry.effects, { when: "past", whose })}</EffectsLine>
          </span>
          <span className="text-muted-foreground text-xs wrap-anywhere">
            {[entry.impersonator ?? deviceName(entry, t), entry.clientAddress].map(
              (part) =>
                part && (
                  <Fragment key={part}>
                    <bdi>{part}</bdi> ·{" "}
                  </Fragment>
                ),
            )}
            <TimeAgo at={entry.at} now={now} />
          </span>
        </li>
      ))}
    </ol>
  );
}
