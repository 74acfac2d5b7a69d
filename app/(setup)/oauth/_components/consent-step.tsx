import type { ReactNode } from "react";
import { href } from "@/app/_components/href";
import { StepCard, StepError, StepHeading } from "@/app/_components/step-card";
import { SubmitButton } from "@/app/_components/submit-button";
import { type ConsentPage, getTranslator } from "@/lib/auth/pages";
import { ClientHeading } from "./client-heading";
import { ConsentQuestion } from "./consent-question";

export async function ConsentStep({ page }: { page: ConsentPage }): Promise<ReactNode> {
  const t = await getTranslator();
  if (page.step === "question") return <ConsentQuestion {...page} />;
  if (page.step === "code")
    return (
      <StepCard>
        <StepHeading title={t("userCode.title")}>{t("userCode.lead")}</StepHeading>
        {page.error && <StepError>{t.error(page.error)}</StepError>}
        <form action={href("/oauth/device")} data-leaves-page className="grid grid-cols-1 gap-4">
          <label className="field">
            {t("userCode.field")}
            <input
              name="user_code"
              defaultValue={page.typed}
              required
              dir="ltr"
              autoComplete="off"
              autoCapitalize="characters"
              spellCheck={false}
              className="input min-h-11 text-center font-mono text-lg uppercase tracking-widest"
            />
          </label>
          <SubmitButton className="button button-primary min-h-10">
            {t("common.continue")}
          </SubmitButton>
        </form>
      </StepCard>
    );

  return (
    <StepCard>
      {page.step === "closed" ? (
        <StepHeading title={t("consent.title")}>{t.error(page.error)}</StepHeading>
      ) : (
        <ClientHeading {...page}>{t(`consent.${page.step}.text`)}</ClientHeading>
      )}
      <a href={href("/settings#apps")} className="button min-h-10">
        {t("consent.manage")}
      </a>
    </StepCard>
  );
}
