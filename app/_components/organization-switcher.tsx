import type { ReactNode } from "react";
import { getOrganizations } from "@/lib/auth";
import { getTranslator } from "@/lib/auth/pages";
import { OrganizationMenu } from "./organization-menu";

/** Shows nothing while organizations are off. */
export async function OrganizationSwitcher(): Promise<ReactNode> {
  const own = await getOrganizations();
  if (!own) return null;
  const t = await getTranslator();
  return (
    <OrganizationMenu
      organizations={own.organizations.map(({ slug, name }) => ({ slug, name }))}
      words={{
        none: t("org.title"),
        open: t("org.switcher"),
        settings: t("org.home.settings"),
        all: t("org.all"),
        create: own.canCreate ? t("org.create.title") : "",
      }}
    />
  );
}
