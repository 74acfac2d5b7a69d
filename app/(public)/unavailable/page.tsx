import type { ReactNode } from "react";
import { DeadEndPage } from "@/app/_components/dead-end";
import { type QueryProps, queryOf } from "@/app/_components/href";
import { getTranslator, returnPath, titled } from "@/lib/auth/pages";

export const generateMetadata = titled("page.unavailable.title");

export default async function Unavailable({ searchParams }: QueryProps): Promise<ReactNode> {
  const t = await getTranslator();
  const path = returnPath((await queryOf(searchParams)).returnTo);
  return (
    <DeadEndPage
      title={t("page.unavailable.heading")}
      actions={[{ label: t("common.tryAgain"), path }]}
    >
      {t("page.unavailable.text")}
    </DeadEndPage>
  );
}
