import type { ReactNode } from "react";
import { CodeInput } from "@/app/_components/code-input";
import { HiddenFields } from "@/app/_components/hidden-fields";
import { href } from "@/app/_components/href";
import { MethodState } from "@/app/_components/method-state";
import type { CodePage, OtherMethods } from "@/lib/auth/pages";
import { getTranslator } from "@/lib/auth/pages";
import { BotCheck } from "./bot-check";

const SEND = "/api/auth/email/send";

interface EmailFormProps {
  ways: OtherMethods;
  fields: Record<string, string>;
  address?: string;
}

/** With the emailed code off, the field only finds the provider for a work address. */
export async function EmailForm({ ways, fields, address }: EmailFormProps): Promise<ReactNode> {
  const t = await getTranslator();
  const { email: state, addresses, hasPasskeys, hasPasswords, hasConnections } = ways;
  const action = hasPasswords ? "/api/auth/password" : SEND;
  // A password manager looks for "username".
  const autofill = hasPasswords ? "username" : "email";
  return (
    <form method="post" action={href(state ? action : "/api/auth/login")} className="field">
      <HiddenFields {...fields} locale={t.locale} />
      <div className="flex items-center justify-between gap-2">
        <label htmlFor="email">{state ? t("common.emailAddress") : t("login.workEmail")}</label>
        {state && state !== "operational" && state !== "not_contacted" && (
          <MethodState state={state} label={t(`state.${state}`)} />
        )}
      </div>
      <div className="grid grid-cols-1 gap-2.5 *:min-h-10">
        {addresses.length > 0 ? (
          <select id="email" name="email" autoComplete={autofill} className="input">
            {addresses.map((own) => (
              <option key={own} value={own}>
                {own}
              </option>
            ))}
          </select>
        ) : (
          <input
            id="email"
            name="email"
            type="email"
            dir="ltr"
            defaultValue={address}
            autoComplete={hasPasskeys ? `${autofill} webauthn` : autofill}
            required
            placeholder={t("login.emailPlaceholder")}
            className="input"
          />
        )}
        {hasPasswords && (
          <div className="field">
            <label htmlFor="password">{t("method.password")}</label>
            <input
              id="password"
              name="password"
              type="password"
              autoComplete="current-password"
              // biome-ignore lint/a11y/noAutofocus: the address is filled in, as after a wrong password.
              autoFocus={Boolean(address)}
              placeholder={t(
                hasConnections ? "sso.passwordPlaceholder" : "login.passwordPlaceholder",
              )}
              className="input min-h-10"
            />
          </div>
        )}
        <BotCheck widget={ways.botCheck} />
        <button type="submit" className="button button-primary in-aria-busy:opacity-60">
          {t("common.continue")}
        </button>
      </div>
      {(hasPasswords || (state && hasConnections)) && (
        <div className="mb-1 flex flex-wrap justify-between gap-x-4 text-[0.8125rem] *:py-1 *:only:mx-auto">
          <button type="submit" formAction={href(SEND)} name="direct" value="1" className="link">
            {t("login.useCode")}
          </button>
          {hasPasswords && (
            <button type="submit" formAction={href(SEND)} name="reset" value="1" className="link">
              {t("login.forgotPassword")}
            </button>
          )}
        </div>
      )}
    </form>
  );
}

export async function CodeForm({
  again,
  state,
  botCheck,
  backUrl,
}: CodePage & { backUrl: string }): Promise<ReactNode> {
  const t = await getTranslator();
  return (
    <>
      {state !== "link_only" && (
        <form
          method="post"
          action={href("/api/auth/email/code")}
          className="grid grid-cols-1 gap-2.5"
        >
          <HiddenFields {...again} />
          <CodeInput aria-label={t("code.label")} placeholder={t("code.placeholder")} autoFocus />
          <button type="submit" className="button button-primary min-h-10">
            {t("common.continue")}
          </button>
        </form>
      )}
      <form
        method="post"
        action={href(SEND)}
        className="flex flex-wrap justify-between gap-x-4 text-sm"
      >
        <HiddenFields {...again} resend="1" locale={t.locale} />
        <button type="submit" className="link in-aria-busy:opacity-60">
          {t("code.resend")}
        </button>
        <a href={backUrl} className="link">
          {t("code.goBack")}
        </a>
        <BotCheck widget={botCheck} isDiscreet />
      </form>
    </>
  );
}
