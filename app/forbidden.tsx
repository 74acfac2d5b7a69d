import type { ReactNode } from "react";
import { getTranslator } from "@/lib/auth/pages";

/** Next embeds this in every page, or else a larger one of its own. (protected) has the full one. */
export default async function Forbidden(): Promise<ReactNode> {
  const t = await getTranslator();
  return <h1 className="title m-auto px-6 py-16 text-center">{t("page.forbidden.title")}</h1>;
}
