import type { ReactNode } from "react";
import { ConnectionRow } from "@/app/_components/connection-row";
import { href } from "@/app/_components/href";
import { Row } from "@/app/_components/section";
import { getTranslator, type SsoSummary as Summary } from "@/lib/auth/pages";

export async function SsoSummary({
  path,
  isDirectoryOnly,
  connection,
  now,
}: Summary): Promise<ReactNode> {
  const t = await getTranslator();
  const action = (
    <a href={href(path)} className="button">
      {t(connection || isDirectoryOnly ? "sso.summary.manage" : "sso.summary.setUp")}
    </a>
  );
  return (
    <ul>
      {connection ? (
        <ConnectionRow connection={connection} now={now} action={action} />
      ) : (
        <Row title={t(isDirectoryOnly ? "scim.summary" : "sso.summary.none")} action={action}>
          {t("sso.summary.text")}
        </Row>
      )}
    </ul>
  );
}
