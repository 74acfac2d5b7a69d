import type { ReactNode } from "react";
import { getTranslator } from "@/lib/auth/pages";
import { legal } from "../links";
import { href } from "./href";

/** Plain links, since <Link> would more than double the login page's own script. */
export async function LegalLinks(): Promise<ReactNode> {
  const t = await getTranslator();
  if (legal.length === 0) return null;
  return (
    <nav
      aria-label={t("nav.legal")}
      className="mt-6 flex flex-wrap justify-center gap-x-5 gap-y-1 text-sm"
    >
      {legal.map(({ label, href: to }) => (
        <a
          key={to}
          href={to.startsWith("/") ? href(to) : to}
          className="text-muted-foreground underline underline-offset-4 hover:text-foreground"
        >
          {t.label(label)}
        </a>
      ))}
    </nav>
  );
}
