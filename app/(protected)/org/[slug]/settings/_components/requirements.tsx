import type { ReactNode } from "react";
import { Checkbox } from "@/app/_components/checkbox";
import { HiddenFields } from "@/app/_components/hidden-fields";
import { Footer } from "@/app/_components/section";
import { ShownTo } from "@/app/_components/shown-to";
import { SubmitButton } from "@/app/_components/submit-button";
import { getTranslator, type OrganizationSettings } from "@/lib/auth/pages";
import { setRequirements } from "../actions";

export async function Requirements({
  organization,
  provider,
  requires,
  offersSecondFactor,
}: OrganizationSettings): Promise<ReactNode> {
  const t = await getTranslator();
  return (
    <form action={setRequirements} className="divide-y divide-border">
      <div className="grid grid-cols-1 gap-4 p-4 sm:p-5">
        <HiddenFields organization={organization.id} ask="1" />
        {provider && (
          <Checkbox
            name="provider"
            defaultChecked={requires.provider}
            label={t("org.security.provider", { provider: provider.name })}
          >
            {t("org.security.providerText", { provider: provider.name })}
          </Checkbox>
        )}
        {offersSecondFactor && (
          <Checkbox
            name="secondFactor"
            defaultChecked={requires.secondFactor}
            label={t("org.security.secondFactor")}
          >
            {t("org.security.secondFactorText")}
          </Checkbox>
        )}
        <ShownTo />
      </div>
      <Footer>
        <SubmitButton>{t("org.security.save")}</SubmitButton>
      </Footer>
    </form>
  );
}
