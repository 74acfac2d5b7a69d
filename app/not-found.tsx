import type { ReactNode } from "react";
import { getTranslator } from "@/lib/auth/pages";
import { DeadEndPage } from "./_components/dead-end";

export default async function NotFound(): Promise<ReactNode> {
  const t = await getTranslator();
  return (
    <DeadEndPage
      title={t("page.notFound.title")}
      actions={[{ label: t("page.notFound.home"), path: "/" }]}
    >
      {t("page.notFound.text")}
    </DeadEndPage>
  );
}
