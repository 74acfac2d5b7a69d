import type { ReactNode } from "react";
import type { Identity, StatusReport } from "@/lib/auth/pages";
import { getSharedTranslator } from "@/lib/auth/pages";
import { Badge } from "./badge";
import { accountName, providerOf } from "./names";
import { ProviderMark } from "./provider-mark";
import { Row } from "./section";
import { TimeAgo } from "./time-ago";

interface Props extends StatusReport {
  identity: Identity & { isUsable?: boolean };
  action?: ReactNode;
  children?: ReactNode;
}

export async function IdentityRow({
  identity,
  action,
  children,
  providers,
  now,
}: Props): Promise<ReactNode> {
  const t = await getSharedTranslator();
  const provider = providerOf(providers, identity.provider);
  const { email, email_verified } = identity.claims;
  return (
    <Row
      lead={<ProviderMark {...provider} />}
      title={
        <>
          {provider.name}
          {identity.isUsable === false && <Badge tone="bad">{t("methods.unusable")}</Badge>}
          {email && !email_verified && <Badge tone="warn">{t("methods.unverified")}</Badge>}
        </>
      }
      action={action}
    >
      <p className="line-clamp-2">{accountName(identity)}</p>
      <p className="text-xs">
        {t.rich("methods.dates", {
          added: <TimeAgo at={identity.linkedAt} now={now} />,
          used: <TimeAgo at={identity.lastUsedAt} now={now} />,
        })}
      </p>
      {children}
    </Row>
  );
}
