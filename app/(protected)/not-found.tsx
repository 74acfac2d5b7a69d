import type { ReactNode } from "react";
import { getTranslator, returnPath } from "@/lib/auth/pages";
import { DeadEnd } from "../_components/dead-end";

export default async function NotFound(): Promise<ReactNode> {
  const t = await getTranslator();
  return (
    <DeadEnd
      title={t("page.notFound.title")}
      actions={[{ label: t("page.backToApp"), path: returnPath() }]}
    >
      {t("page.notFound.text")}
    </DeadEnd>
  );
}
