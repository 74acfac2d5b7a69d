import type { ReactNode } from "react";
import { HiddenFields } from "@/app/_components/hidden-fields";
import { href, type QueryProps, queryOf } from "@/app/_components/href";
import { ShownTo } from "@/app/_components/shown-to";
import { StepError } from "@/app/_components/step-card";
import { SubmitButton } from "@/app/_components/submit-button";
import { accessPage, getTranslator, isErrorCode, titled } from "@/lib/auth/pages";
import { Leave } from "../../_components/leave";
import { Prompt } from "../../_components/prompt";

export const generateMetadata = titled("org.access.title");

const MAIN = "button button-primary min-h-10";

/** For a member who lacks what the organization requires. So it is outside /org/[slug]. */
export default async function Access({
  params,
  searchParams,
}: QueryProps & { params: Promise<{ slug: string }> }): Promise<ReactNode> {
  const query = await queryOf(searchParams);
  const { organization, provider, step, here, passkeyPath, leaving } = await accessPage(
    (await params).slug,
    query,
  );
  const t = await getTranslator();
  const names = { organization: organization.name, provider: provider?.name ?? "" };
  const membership = { ...organization, leaving };

  return (
    <Prompt
      name={organization.name}
      title={t("org.access.title")}
      text={t(`org.access.${step?.kind ?? "stuck"}`, names)}
    >
      {isErrorCode(query.error) && <StepError>{t.error(query.error, provider?.name)}</StepError>}
      {step?.kind === "link" ? (
        <form method="post" action={href(step.path)} data-leaves-page className="grid">
          <HiddenFields returnTo={here} />
          <SubmitButton className={MAIN}>{t("methods.link", names)}</SubmitButton>
          <ShownTo />
        </form>
      ) : (
        step && (
          <a href={href(step.path)} className={MAIN}>
            {step.kind === "enrol" ? t("authenticator.setUp") : t("login.continueWith", names)}
          </a>
        )
      )}
      {passkeyPath && (
        <a href={href(passkeyPath)} className="button min-h-10">
          {t("passkey.signIn")}
        </a>
      )}
      <Leave {...membership} />
    </Prompt>
  );
}
