import type { ReactNode } from "react";
import { Input } from "@/app/_components/fields";
import { Form } from "@/app/_components/form";
import { href, type QueryProps, queryOf } from "@/app/_components/href";
import { StepCard, StepError, StepHeading } from "@/app/_components/step-card";
import { SubmitButton } from "@/app/_components/submit-button";
import {
  changeEmailPage,
  type ExactCode,
  getTranslator,
  type Translator,
  titled,
} from "@/lib/auth/pages";

export const generateMetadata = titled("changeEmail.title");

export default async function ChangeEmail({ searchParams }: QueryProps): Promise<ReactNode> {
  const page = await changeEmailPage(await queryOf(searchParams));
  const t = await getTranslator();
  return (
    <StepCard>
      <StepHeading title={t("changeEmail.title")}>
        {page.replaces
          ? t("changeEmail.replaceLead", { email: page.replaces })
          : t("changeEmail.addLead")}
      </StepHeading>
      {page.exactError && <StepError>{refusalOf(t, page.exactError)}</StepError>}
      <Form
        action="/api/auth/email/send"
        fields={{ purpose: "change", locale: t.locale }}
        className="grid grid-cols-1 gap-4"
      >
        <label className="field">
          {t("changeEmail.field")}
          <Input
            name="email"
            type="email"
            dir="ltr"
            autoComplete="email"
            defaultValue={page.asked}
            required
            className="input min-h-10"
          />
        </label>
        <div className="mt-1 grid grid-cols-1 gap-2.5">
          <SubmitButton className="button button-primary min-h-10">
            {t("common.sendCode")}
          </SubmitButton>
          <a href={href("/settings#profile")} className="button button-quiet text-muted-foreground">
            {t("common.cancel")}
          </a>
        </div>
      </Form>
    </StepCard>
  );
}

function refusalOf(t: Translator, error: ExactCode): string {
  if (error === "already_registered") return t("changeEmail.same");
  if (error === "identity_in_use") return t("changeEmail.taken");
  return t.error(error, t("method.email"));
}
