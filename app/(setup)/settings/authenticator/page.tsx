// Outside (protected), whose layout sends anyone who has to set up a second factor here.
import type { ReactNode } from "react";
import { CodeInput } from "@/app/_components/code-input";
import { SecretForm } from "@/app/_components/form";
import { HiddenFields } from "@/app/_components/hidden-fields";
import { href, type QueryProps, queryOf } from "@/app/_components/href";
import { StepCard, StepError, StepHeading } from "@/app/_components/step-card";
import { SubmitButton } from "@/app/_components/submit-button";
import { brand } from "@/app/brand";
import { type AuthenticatorPage, authenticatorPage, getTranslator, titled } from "@/lib/auth/pages";
import { issueRecoveryCodes } from "../actions";

export const generateMetadata = titled("authenticator.title");

export default async function Authenticator({ searchParams }: QueryProps): Promise<ReactNode> {
  const page = await authenticatorPage(await queryOf(searchParams), brand.name);
  const t = await getTranslator();
  const { key, isRequired, isReplacing, fields, returnTo, exactError: error } = page;
  const situation = isRequired ? "required" : isReplacing ? "replace" : "lead";

  return (
    <StepCard>
      <SecretForm
        action={issueRecoveryCodes}
        className="grid grid-cols-1 gap-5"
        words={{ copy: t("common.copy"), copied: t("common.copied") }}
        intro={
          <StepHeading title={t("recovery.save.heading")}>{t("recovery.save.lead")}</StepHeading>
        }
        outro={
          <a href={href(returnTo)} className="button button-primary min-h-10">
            {t("recovery.save.done")}
          </a>
        }
      >
        <HiddenFields {...fields} />
        <StepHeading title={t(key ? "authenticator.setUp" : "recovery.replace.heading")}>
          {t(key ? `authenticator.${situation}` : "recovery.replace.lead")}
        </StepHeading>
        {error && <StepError>{t.error(error)}</StepError>}
        {key && <Key shown={key} />}
        <div className="grid grid-cols-1 gap-2.5">
          {key && (
            <div className="field">
              <label htmlFor="code">{t("authenticator.code")}</label>
              <CodeInput id="code" placeholder={t("code.placeholder")} />
            </div>
          )}
          <SubmitButton className="button button-primary min-h-10">
            {t(key ? "authenticator.confirm" : "recovery.replace.button")}
          </SubmitButton>
          {isRequired ? (
            <button
              type="submit"
              form="sign-out"
              className="button button-quiet text-muted-foreground"
            >
              {t("menu.signOut")}
            </button>
          ) : (
            <a
              href={href(key ? "/settings#security" : returnTo)}
              className="button button-quiet text-muted-foreground"
            >
              {t("common.cancel")}
            </a>
          )}
        </div>
      </SecretForm>
      <form id="sign-out" method="post" action={href(page.signOutPath)} hidden />
    </StepCard>
  );
}

async function Key({
  shown: { qrCode, text, url },
}: {
  shown: NonNullable<AuthenticatorPage["key"]>;
}): Promise<ReactNode> {
  const t = await getTranslator();
  return (
    <div className="grid grid-cols-1 justify-items-center gap-2 text-sm">
      {/* Black on white in every theme, since not every scanner reads the reverse. */}
      <svg
        viewBox={`0 0 ${qrCode.size} ${qrCode.size}`}
        role="img"
        aria-label={t("authenticator.qrCode")}
        shapeRendering="crispEdges"
        className="size-52 rounded-xl border border-border bg-white fill-black forced-color-adjust-none"
      >
        <path d={qrCode.path} />
      </svg>
      <p className="mt-1 text-muted-foreground">{t("authenticator.orKey")}</p>
      <code dir="ltr" translate="no" className="select-all text-balance px-2 py-1">
        {text}
      </code>
      <a href={url} className="link py-1">
        {t("authenticator.openApp")}
      </a>
    </div>
  );
}
