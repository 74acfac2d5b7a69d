import type { ReactNode } from "react";
import { getTranslator } from "@/lib/auth/pages";
import { DeadEndPage } from "../_components/dead-end";

/** These pages refuse nobody but an admin who is viewing the app as a user. */
export default async function Forbidden(): Promise<ReactNode> {
  const t = await getTranslator();
  const action = { label: t("menu.settings"), path: "/settings" };
  return (
    <DeadEndPage title={t("page.forbidden.title")} action={action}>
      {t("impersonation.closed")}
    </DeadEndPage>
  );
}
