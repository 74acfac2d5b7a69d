import type { ReactNode } from "react";
import { Form } from "@/app/_components/form";
import { href, type QueryProps, queryOf } from "@/app/_components/href";
import { PasswordInput } from "@/app/_components/password-input";
import { StepCard, StepError, StepHeading } from "@/app/_components/step-card";
import { SubmitButton } from "@/app/_components/submit-button";
import { getTranslator, passwordPage, titled } from "@/lib/auth/pages";
import { savePassword } from "../actions";

export const generateMetadata = titled("method.password");

export default async function Password({ searchParams }: QueryProps): Promise<ReactNode> {
  const page = await passwordPage(await queryOf(searchParams));
  const t = await getTranslator();
  const {
    addresses: [email],
    setAt,
    needsCurrent,
    minLength,
    returnTo,
    exactError: error,
  } = page;
  const leave = (
    <a href={href(returnTo)} className="button button-quiet text-muted-foreground">
      {t(page.isOffer ? "offer.decline" : "common.cancel")}
    </a>
  );
  if (!email)
    return (
      <StepCard>
        <StepHeading title={t("password.set")}>{t.error("password_needs_email")}</StepHeading>
        {leave}
      </StepCard>
    );

  const forgot = needsCurrent && page.canRemove && (
    <Form
      action={"/api/auth/email/send"}
      fields={{ email, purpose: "confirm", returnTo: "/settings/password", locale: t.locale }}
    >
      <button type="submit" className="link">
        {t("login.forgotPassword")}
      </button>
    </Form>
  );
  return (
    <StepCard after={forgot}>
      <StepHeading title={t(setAt ? "password.chooseNew" : "password.set")}>
        {t(setAt ? "password.changeLead" : "password.setLead")}
      </StepHeading>
      {error && <StepError>{t.error(error)}</StepError>}
      <Form action={savePassword} className="grid grid-cols-1 gap-4" fields={page.fields}>
        {/* A password manager files the password under this. */}
        <label className="field">
          {t("common.emailAddress")}
          <input
            name="email"
            type="email"
            dir="ltr"
            autoComplete="username"
            value={email}
            readOnly
            className="input min-h-10 bg-muted"
          />
        </label>
        {needsCurrent && (
          <label className="field">
            {t("password.current")}
            <input
              name="current"
              type="password"
              autoComplete="current-password"
              required
              className="input min-h-10"
            />
          </label>
        )}
        <div className="field">
          <label htmlFor="password">{t("password.new")}</label>
          <PasswordInput
            id="password"
            name="password"
            autoComplete="new-password"
            minLength={minLength}
            required
            aria-describedby="rules"
            words={{ show: t("password.show"), hide: t("password.hide") }}
          />
          <p id="rules" className="font-normal text-muted-foreground text-xs">
            {t("password.rules", { length: minLength })}
          </p>
        </div>
        <div className="mt-1 grid grid-cols-1 gap-2.5">
          <SubmitButton className="button button-primary min-h-10">
            {t("password.save")}
          </SubmitButton>
          {leave}
        </div>
      </Form>
    </StepCard>
  );
}
