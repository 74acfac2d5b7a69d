import type { ReactNode } from "react";
import { CodeInput } from "@/app/_components/code-input";
import { HiddenFields } from "@/app/_components/hidden-fields";
import { href, type QueryProps, queryOf } from "@/app/_components/href";
import { PasskeyButton } from "@/app/_components/passkey-button";
import { StepCard, StepError, StepHeading } from "@/app/_components/step-card";
import { getTranslator, secondFactorPage, titled } from "@/lib/auth/pages";

export const generateMetadata = titled("secondFactor.title");

export default async function SecondFactor({ searchParams }: QueryProps): Promise<ReactNode> {
  const {
    fields,
    hasAuthenticator,
    hasPasskey,
    exactError: error,
  } = await secondFactorPage(await queryOf(searchParams));
  const t = await getTranslator();
  const { pending, returnTo } = fields;
  const action = href("/api/auth/second-factor");

  return (
    <StepCard
      after={
        <a href={href("/login", { returnTo })} className="link">
          {t("code.goBack")}
        </a>
      }
    >
      <StepHeading title={t("secondFactor.title")}>
        {t(hasAuthenticator ? "secondFactor.lead" : "secondFactor.passkeyLead")}
      </StepHeading>
      {error && <StepError>{t.error(error)}</StepError>}
      <div className="grid grid-cols-1 gap-2.5">
        {hasAuthenticator && (
          <form method="post" action={action} className="grid grid-cols-1 gap-2.5">
            <HiddenFields {...fields} />
            <CodeInput aria-label={t("code.label")} placeholder={t("code.placeholder")} autoFocus />
            <button type="submit" className="button button-primary min-h-10">
              {t("common.continue")}
            </button>
          </form>
        )}
        {hasPasskey && <PasskeyButton fields={{ purpose: "second_factor", pending, returnTo }} />}
      </div>
      {hasAuthenticator && (
        <details className="text-sm">
          <summary className="link inline-block py-1">{t("secondFactor.recovery.open")}</summary>
          <form method="post" action={action} className="mt-3 grid grid-cols-1 gap-2.5">
            <HiddenFields {...fields} />
            <input
              name="code"
              dir="ltr"
              aria-label={t("secondFactor.recovery.label")}
              placeholder={t("secondFactor.recovery.label")}
              autoComplete="off"
              autoCapitalize="none"
              spellCheck={false}
              required
              className="input min-h-10 text-center"
            />
            <button type="submit" className="button min-h-10">
              {t("secondFactor.recovery.button")}
            </button>
          </form>
          <p className="mt-3 text-muted-foreground text-xs">{t("secondFactor.lost")}</p>
        </details>
      )}
      {!hasAuthenticator && (
        <p className="text-muted-foreground text-xs">{t("secondFactor.lost")}</p>
      )}
    </StepCard>
  );
}
