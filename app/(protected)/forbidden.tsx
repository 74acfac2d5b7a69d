import type { ReactNode } from "react";
import { getTranslator, returnPath, signInAgainPath } from "@/lib/auth/pages";
import { DeadEnd } from "../_components/dead-end";

export default async function Forbidden(): Promise<ReactNode> {
  const t = await getTranslator();
  const actions = [
    { label: t("page.backToApp"), path: returnPath() },
    { label: t("page.forbidden.signInAgain"), path: await signInAgainPath() },
  ];
  return (
    <DeadEnd title={t("page.forbidden.title")} actions={actions}>
      {t("page.forbidden.text")}
    </DeadEnd>
  );
}
