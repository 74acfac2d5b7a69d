import type { ReactNode } from "react";
import type { AccountView, StatusReport } from "@/lib/auth/pages";
import { getSharedTranslator } from "@/lib/auth/pages";
import { Badge } from "./badge";
import { Icon } from "./icon";
import { deviceName, providerOf } from "./names";
import { Row } from "./section";
import { TimeAgo } from "./time-ago";

interface Props extends StatusReport {
  session: AccountView["sessions"][number];
  action: ReactNode;
}

export async function DeviceRow({ session, action, providers, now }: Props): Promise<ReactNode> {
  const t = await getSharedTranslator();
  return (
    <Row
      lead={
        <Icon name={session.impersonator ? "shield" : session.isHandheld ? "phone" : "desktop"} />
      }
      title={
        <>
          {deviceName(session, t) ?? t("devices.unknown")}
          {session.isCurrent && <Badge tone="accent">{t("devices.current")}</Badge>}
        </>
      }
      action={action}
    >
      <p>
        {t.rich("devices.lastSeen", {
          provider: providerOf(providers, session.provider).name,
          time: <TimeAgo at={session.isCurrent ? now : session.lastSeenAt} now={now} />,
        })}
        {session.clientAddress && (
          <>
            {" "}
            · <bdi>{session.clientAddress}</bdi>
          </>
        )}
      </p>
    </Row>
  );
}
