import type { ReactNode } from "react";
import { getTranslator } from "@/lib/auth/pages";

/** Next embeds this in every page, or else a larger one of its own. Foyer's pages never show it. */
export default async function Unauthorized(): Promise<ReactNode> {
  const t = await getTranslator();
  return <h1 className="title m-auto px-6 py-16 text-center">{t("page.unauthorized.title")}</h1>;
}
