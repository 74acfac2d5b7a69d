import type { ReactNode } from "react";
import type { AccountView, ProviderStatus } from "@/lib/auth/pages";
import { getSharedTranslator } from "@/lib/auth/pages";
import { deviceName, providerOf } from "./names";
import { Empty } from "./section";
import { TimeAgo } from "./time-ago";

interface Props {
  activity: AccountView["activity"];
  providers: ProviderStatus[];
  now: number;
}

export async function ActivityList({ activity, providers, now }: Props): Promise<ReactNode> {
  const t = await getSharedTranslator();
  if (activity.length === 0) return <Empty>{t("activity.none")}</Empty>;
  return (
    <ol className="divide-y divide-border">
      {activity.map((entry) => (
        <li
          key={entry.id}
          className="flex flex-wrap items-baseline justify-between gap-x-4 gap-y-0.5 px-4 py-2.5 text-sm sm:px-5"
        >
          <span className={entry.kind === "refused" ? "text-destructive" : ""}>
            {entry.event
              ? t(`activity.${entry.event}`)
              : t(`activity.${entry.kind}`, {
                  provider: providerOf(providers, entry.provider ?? "").name,
                })}{" "}
            {entry.code && <span className="text-muted-foreground text-xs">({entry.code})</span>}
          </span>
          <span className="text-muted-foreground text-xs wrap-anywhere">
            {deviceName(entry, t)?.concat(" · ")}
            <TimeAgo at={entry.at} now={now} />
          </span>
        </li>
      ))}
    </ol>
  );
}
