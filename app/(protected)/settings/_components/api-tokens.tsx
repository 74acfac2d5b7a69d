import type { ReactNode } from "react";
import { Checkbox } from "@/app/_components/checkbox";
import { HiddenFields } from "@/app/_components/hidden-fields";
import { href } from "@/app/_components/href";
import { SecretForm } from "@/app/_components/secret-form";
import { Empty, Footer } from "@/app/_components/section";
import { ShownTo } from "@/app/_components/shown-to";
import { SubmitButton } from "@/app/_components/submit-button";
import { TokenRow } from "@/app/_components/token-row";
import { getTranslator, MAX_TOKEN_NAME_LENGTH, type TokenSettings } from "@/lib/auth/pages";
import { createToken, revokeToken } from "../token-actions";

const LIFETIMES = [7, 30, 90, 365];
const USUAL_LIFETIME = 30;

interface Props extends TokenSettings {
  now: number;
  /** How the last action ended. A new token stays in view until that changes. */
  outcome: string;
}

export async function ApiTokens({ now, outcome, ...settings }: Props): Promise<ReactNode> {
  const t = await getTranslator();
  const { tokens, isAllowed, isRecent } = settings;
  const confirm = { error: "reauthentication_required", returnTo: "/settings#tokens" };
  return (
    <>
      {tokens.length > 0 && (
        <ul key={now} className="divide-y divide-border">
          {tokens.map((token) => (
            <TokenRow key={token.id} token={token} now={now} revoke={revokeToken} />
          ))}
        </ul>
      )}
      {!isAllowed && <Empty>{t.error("api_tokens_not_allowed")}</Empty>}
      {isAllowed && !isRecent && (
        <Footer>
          <a href={href("/login", confirm)} className="button">
            {t("tokens.confirmFirst")}
          </a>
        </Footer>
      )}
      {isAllowed && isRecent && <NewToken key={outcome} {...settings} now={now} />}
    </>
  );
}

async function NewToken({
  scopes,
  organizations,
  nonce,
  now,
}: TokenSettings & { now: number }): Promise<ReactNode> {
  const t = await getTranslator();
  return (
    <SecretForm
      action={createToken}
      className="grid grid-cols-1 gap-4 p-4 sm:p-5"
      words={{ copy: t("common.copy"), copied: t("common.copied") }}
      intro={
        <div className="text-sm">
          <h3 className="font-medium">{t("tokens.created.heading")}</h3>
          <p className="mt-0.5 text-muted-foreground">{t("tokens.created.text")}</p>
        </div>
      }
      outro={
        // With a query of its own, or the browser would only scroll.
        <a href={`${href("/settings", { at: String(now) })}#tokens`} className="button">
          {t("tokens.created.done")}
        </a>
      }
    >
      <HiddenFields nonce={nonce} />
      <div className="flex flex-wrap gap-3">
        <label className="field grow-3 basis-48">
          {t("tokens.name")}
          <input
            name="name"
            required
            maxLength={MAX_TOKEN_NAME_LENGTH}
            autoComplete="off"
            className="input"
          />
        </label>
        <div className="field grow basis-40">
          <label htmlFor="token-days">{t("tokens.expiry")}</label>
          <select id="token-days" name="days" defaultValue={USUAL_LIFETIME} className="input">
            {LIFETIMES.map((days) => (
              <option key={days} value={days}>
                {t("tokens.expiry.days", { days })}
              </option>
            ))}
            <option value="never">{t("tokens.expiry.never")}</option>
          </select>
        </div>
        {organizations.length > 0 && (
          <div className="field grow basis-40">
            <label htmlFor="token-organization">{t("tokens.organization")}</label>
            <select id="token-organization" name="organization" className="input">
              <option value="">{t("tokens.organization.none")}</option>
              {organizations.map(({ id, name }) => (
                <option key={id} value={id}>
                  {name}
                </option>
              ))}
            </select>
          </div>
        )}
      </div>
      {scopes.length > 0 && (
        <fieldset className="grid grid-cols-1 gap-2.5">
          <legend className="mb-2.5 font-medium text-sm">{t("tokens.scopes")}</legend>
          {scopes.map(([scope, description]) => (
            <Checkbox key={scope} name="scope" value={scope} label={scope}>
              {t.label(description)}
            </Checkbox>
          ))}
        </fieldset>
      )}
      <div className="flex flex-wrap items-center justify-end gap-3">
        <p className="grow basis-56 text-muted-foreground text-xs">{t("tokens.hint")}</p>
        <SubmitButton className="button button-primary">{t("tokens.create")}</SubmitButton>
      </div>
      <ShownTo />
    </SecretForm>
  );
}
