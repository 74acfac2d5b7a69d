import type { ReactNode } from "react";
import { type ConnectionView, getSharedTranslator } from "@/lib/auth/pages";
import { Badge } from "./badge";
import { Icon } from "./icon";
import { MethodState } from "./method-state";
import { Row } from "./section";

interface Props {
  connection: ConnectionView;
  now: number;
  action?: ReactNode;
}

/** An organization's own provider, with whatever is wrong with it. */
export async function ConnectionRow({ connection, now, action }: Props): Promise<ReactNode> {
  const t = await getSharedTranslator();
  const { host, isOn, status, expiresAt } = connection;
  const isTroubled = status.state !== "operational" && status.state !== "not_contacted";
  // The usual summary promises that whoever runs the app will mend it.
  const summary = status.state === "misconfigured" ? t("sso.misconfigured") : status.summary;
  return (
    <Row
      lead={<Icon name="shield" />}
      title={
        <>
          <span translate="no">{host}</span>
          <Badge tone={isOn ? "accent" : "neutral"}>{t(isOn ? "sso.on" : "sso.off")}</Badge>
          {status.state !== "not_contacted" && (
            <MethodState state={status.state} label={status.stateLabel} />
          )}
        </>
      }
      action={action}
    >
      <p>{isTroubled ? `${status.protocol}. ${summary}` : status.protocol}</p>
      {status.problems.map((problem) => (
        <p key={problem} lang="en" className="text-destructive">
          {problem}
        </p>
      ))}
      {expiresAt !== undefined && (
        <p className="mt-1 font-medium text-warning">
          {t(expiresAt <= now ? "sso.certificate.expired" : "sso.certificate.expiring", {
            date: dayOf(t.locale, expiresAt),
          })}
        </p>
      )}
    </Row>
  );
}

export function dayOf(locale: string, at: number): string {
  return new Date(at).toLocaleDateString(locale, { dateStyle: "long", timeZone: "UTC" });
}
