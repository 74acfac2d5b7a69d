import type { ReactNode } from "react";
import { HiddenFields } from "@/app/_components/hidden-fields";
import { Footer } from "@/app/_components/section";
import { ShownTo } from "@/app/_components/shown-to";
import { SubmitButton } from "@/app/_components/submit-button";
import { getTranslator, type OrganizationSettings } from "@/lib/auth/pages";
import { NamingFields } from "../../../_components/naming-fields";
import { rename } from "../actions";

export async function General({
  organization: { id, name, slug },
  typed,
}: OrganizationSettings & { typed: { name?: string; slug?: string } }): Promise<ReactNode> {
  const t = await getTranslator();
  return (
    <form action={rename} className="divide-y divide-border">
      <div className="grid grid-cols-1 gap-4 p-4 sm:p-5">
        <HiddenFields organization={id} />
        <NamingFields
          name={typed.name ?? name}
          slug={typed.slug ?? slug}
          words={{ name: t("org.name"), slug: t("org.slug") }}
        />
        <ShownTo />
      </div>
      <Footer>
        <SubmitButton>{t("org.general.save")}</SubmitButton>
      </Footer>
    </form>
  );
}
