import type { ReactNode } from "react";
import { href } from "@/app/_components/href";
import { Footer } from "@/app/_components/section";
import { getTranslator } from "@/lib/auth/pages";

interface Props {
  path: string;
  query: Record<string, string | undefined>;
  next?: string;
  /** What else the links keep of the query. */
  kept?: Record<string, string | undefined>;
}

export async function Pages({
  path,
  query: { search, after },
  next,
  kept,
}: Props): Promise<ReactNode> {
  if (!after && !next) return null;
  const t = await getTranslator();
  return (
    <Footer>
      <nav aria-label={t("org.pages")} className="flex grow gap-2">
        {after && (
          <a href={href(path, { ...kept, search })} className="button">
            {t("org.pages.first")}
          </a>
        )}
        {next && (
          <a href={href(path, { ...kept, search, after: next })} className="button ms-auto">
            {t("org.pages.next")}
          </a>
        )}
      </nav>
    </Footer>
  );
}
