import type { ReactNode } from "react";
import { Checkbox, Input, Select } from "@/app/_components/fields";
import { SecretForm } from "@/app/_components/form";
import { HiddenFields } from "@/app/_components/hidden-fields";
import { href } from "@/app/_components/href";
import { Empty } from "@/app/_components/section";
import { SubmitButton } from "@/app/_components/submit-button";
import { organizationNames } from "@/app/_components/tell-apart";
import { TokenRow } from "@/app/_components/token-row";
import { getTranslator, MAX_TOKEN_NAME_LENGTH, type TokenSettings } from "@/lib/auth/pages";
import { createToken, revokeToken } from "../token-actions";

const LIFETIMES = [7, 30, 90, 365];
const USUAL_LIFETIME = 30;

type Props = TokenSettings & { now: number };

export async function ApiTokens(settings: Props): Promise<ReactNode> {
  const t = await getTranslator();
  const { tokens, isAllowed, now } = settings;
  const nameOf = organizationNames(settings.organizations);
  return (
    <>
      {tokens.length > 0 && (
        <ul className="divide-y divide-border">
          {tokens.map((token) => (
            <TokenRow
              key={token.id}
              token={token}
              now={now}
              revoke={revokeToken}
              organizationName={token.organization && nameOf(token.organization)}
            />
          ))}
        </ul>
      )}
      {isAllowed ? <NewToken {...settings} /> : <Empty>{t.error("api_tokens_not_allowed")}</Empty>}
    </>
  );
}

async function NewToken({ scopes, organizations, nonce, now }: Props): Promise<ReactNode> {
  const t = await getTranslator();
  const nameOf = organizationNames(organizations);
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
          <Input name="name" required maxLength={MAX_TOKEN_NAME_LENGTH} autoComplete="off" />
        </label>
        <div className="field grow basis-40">
          <label htmlFor="token-days">{t("tokens.expiry")}</label>
          <Select id="token-days" name="days" defaultValue={String(USUAL_LIFETIME)}>
            {LIFETIMES.map((days) => (
              <option key={days} value={days}>
                {t("tokens.expiry.days", { days })}
              </option>
            ))}
            <option value="never">{t("tokens.expiry.never")}</option>
          </Select>
        </div>
        {organizations.length > 0 && (
          <div className="field grow basis-40">
            <label htmlFor="token-organization">{t("tokens.organization")}</label>
            <Select
              id="token-organization"
              name="organization"
              aria-describedby="token-organization-hint"
            >
              <option value="">{t("tokens.organization.none")}</option>
              {organizations.map((organization) => (
                <option key={organization.id} value={organization.id}>
                  {nameOf(organization)}
                </option>
              ))}
            </Select>
          </div>
        )}
      </div>
      {organizations.length > 0 && (
        <p id="token-organization-hint" className="-mt-2 text-muted-foreground text-xs">
          {t("tokens.organization.hint")}
        </p>
      )}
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
    </SecretForm>
  );
}
