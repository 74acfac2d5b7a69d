import type { ReactNode } from "react";
import { Form } from "@/app/_components/form";
import { href, type QueryProps, queryOf } from "@/app/_components/href";
import { StepError } from "@/app/_components/step-card";
import { SubmitButton } from "@/app/_components/submit-button";
import { getTranslator, isExactCode, newOrganizationPage, titled } from "@/lib/auth/pages";
import { NamingFields } from "../_components/naming-fields";
import { Prompt } from "../_components/prompt";
import { createOrganization } from "../actions";

export const generateMetadata = titled("org.create.title");

export default async function NewOrganization({ searchParams }: QueryProps): Promise<ReactNode> {
  await newOrganizationPage();
  const t = await getTranslator();
  const { error } = await queryOf(searchParams);

  return (
    <Prompt title={t("org.create.title")} text={t("org.create.lead")}>
      <Form action={createOrganization} className="grid grid-cols-1 gap-4">
        {isExactCode(error) && <StepError>{t.error(error)}</StepError>}
        <NamingFields words={{ name: t("org.name"), slug: t("org.slug") }} />
        <SubmitButton className="button button-primary mt-2 min-h-10">
          {t("org.create.button")}
        </SubmitButton>
      </Form>
      <a href={href("/org")} className="button button-quiet text-muted-foreground">
        {t("common.cancel")}
      </a>
    </Prompt>
  );
}
