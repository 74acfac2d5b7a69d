import type { ReactNode } from "react";
import { href, type QueryProps, queryOf } from "@/app/_components/href";
import { StepError } from "@/app/_components/step-card";
import { accessPage, getTranslator, isExactCode, titled } from "@/lib/auth/pages";
import { Leave } from "../../_components/leave";
import { Prompt } from "../../_components/prompt";
import { StepButton } from "../../_components/step-button";

export const generateMetadata = titled("org.access.title");

/** For a member who lacks what the organization requires. So it is outside /org/[slug]. */
export default async function Access({
  params,
  searchParams,
}: QueryProps & { params: Promise<{ slug: string }> }): Promise<ReactNode> {
  const query = await queryOf(searchParams);
  const { organization, provider, step, here, passkeyPath, mendingPath, leaving, isImpersonated } =
    await accessPage((await params).slug, query);
  const t = await getTranslator();
  const names = { organization: organization.name, provider: provider?.name ?? "" };
  const membership = { ...organization, leaving };

  return (
    <Prompt
      name={organization.name}
      title={t(isImpersonated ? "page.forbidden.title" : "org.access.title")}
      text={
        isImpersonated
          ? t(`impersonation.organization.${provider ? "provider" : "secondFactor"}`)
          : t(`org.access.${step?.kind ?? "stuck"}`, names)
      }
    >
      {isExactCode(query.error) && <StepError>{t.error(query.error, provider?.name)}</StepError>}
      {step && (
        <StepButton
          step={step}
          provider={names.provider}
          returnTo={here}
          className="button button-primary min-h-10"
        />
      )}
      {passkeyPath && (
        <a href={href(passkeyPath)} className="button min-h-10">
          {t("passkey.signIn")}
        </a>
      )}
      {mendingPath && (
        <a href={href(mendingPath)} className="button min-h-10">
          {t("sso.mend")}
        </a>
      )}
      {!isImpersonated && <Leave {...membership} />}
    </Prompt>
  );
}
