import type { ReactNode } from "react";
import { GrantRow } from "@/app/_components/grant-row";
import { Empty } from "@/app/_components/section";
import { organizationNames } from "@/app/_components/tell-apart";
import { type ApiToken, getTranslator } from "@/lib/auth/pages";
import { revokeToken } from "../token-actions";

export async function ConnectedApps({
  apps,
  now,
}: {
  apps: ApiToken[];
  now: number;
}): Promise<ReactNode> {
  const t = await getTranslator();
  if (apps.length === 0) return <Empty>{t("apps.none")}</Empty>;
  const nameOf = organizationNames(apps.flatMap(({ organization }) => organization ?? []));
  return (
    <ul className="divide-y divide-border">
      {apps.map((app) => (
        <GrantRow
          key={app.id}
          token={app}
          now={now}
          revoke={revokeToken}
          organizationName={app.organization && nameOf(app.organization)}
        />
      ))}
    </ul>
  );
}
