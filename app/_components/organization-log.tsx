import type { ReactNode } from "react";
import { getSharedTranslator, type LogEntry } from "@/lib/auth/pages";
import { roleName } from "./role-name";
import { Empty } from "./section";
import { TimeAgo } from "./time-ago";

const strong = (text: string): ReactNode => (
  <bdi className="font-medium text-foreground">{text}</bdi>
);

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
      {entries.map(({ id, action, actor, subject, detail, at }) => (
        <li
          key={id}
          className="flex flex-wrap items-baseline justify-between gap-x-4 gap-y-0.5 px-4 py-3 text-sm sm:px-5"
        >
          <span className="min-w-0 text-muted-foreground wrap-anywhere">
            {t.rich(`org.log.${action}`, {
              actor: strong(actor || t("org.log.appAdmin")),
              subject: strong(subject),
              detail: action === "renamed" ? detail : roleName(detail, t),
            })}
          </span>
          <span className="text-muted-foreground text-xs">
            <TimeAgo at={at} now={now} />
          </span>
        </li>
      ))}
    </ol>
  );
}
