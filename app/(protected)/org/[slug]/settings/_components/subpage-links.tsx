import type { ReactNode } from "react";
import { href } from "@/app/_components/href";
import { getTranslator } from "@/lib/auth/pages";

/** The side navigation of a page below an organization's settings. */
export async function SubpageLinks({
  slug,
  path,
  title,
}: Record<"slug" | "path" | "title", string>): Promise<ReactNode> {
  const t = await getTranslator();
  return (
    <>
      <a href={href(`/org/${slug}/settings`)} className="tab">
        {t("settings.title")}
      </a>
      <a href={href(path)} aria-current="page" className="tab">
        {title}
      </a>
    </>
  );
}
