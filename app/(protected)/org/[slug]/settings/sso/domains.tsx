import type { ReactNode } from "react";
import { Badge } from "@/app/_components/badge";
import { Confirm } from "@/app/_components/confirm-dialog";
import { Consequence } from "@/app/_components/consequence";
import { Input } from "@/app/_components/fields";
import { Form } from "@/app/_components/form";
import { SubmitButton } from "@/app/_components/submit-button";
import { getTranslator, type SsoPage } from "@/lib/auth/pages";
import { claimDomain, proveDomain, removeDomain } from "./actions";
import { Values } from "./parts";

export async function Domains({
  organization,
  domains,
  isOffered,
}: SsoPage & { isOffered: boolean }): Promise<ReactNode> {
  const t = await getTranslator();
  return (
    <>
      {domains.length > 0 && (
        <ul className="divide-y divide-border">
          {domains.map((domain) => (
            <Domain key={domain.domain} {...domain} organization={organization.id} />
          ))}
        </ul>
      )}
      {isOffered && (
        <Form
          action={claimDomain}
          className="flex flex-wrap items-end gap-3 p-4 sm:p-5"
          fields={{ organization: organization.id }}
        >
          <label className="field grow basis-56">
            {t("sso.domains.label")}
            <Input
              name="domain"
              required
              dir="ltr"
              placeholder="example.com"
              autoCapitalize="none"
              spellCheck={false}
            />
          </label>
          <SubmitButton className={domains.length > 0 ? "button" : "button button-primary"}>
            {t("sso.domains.add")}
          </SubmitButton>
        </Form>
      )}
    </>
  );
}

async function Domain({
  organization,
  domain,
  isProven,
  record,
  removal,
}: SsoPage["domains"][number] & { organization: string }): Promise<ReactNode> {
  const t = await getTranslator();
  const fields = { organization, domain };
  return (
    <li className="grid grid-cols-1 gap-3 px-4 py-3.5 text-sm sm:px-5">
      <div className="flex flex-wrap items-center justify-end gap-2">
        <p className="flex min-w-0 grow basis-40 flex-wrap items-center gap-x-2 font-medium wrap-anywhere">
          <span translate="no">{domain}</span>
          <Badge tone={isProven ? "good" : "warn"}>
            {t(isProven ? "sso.domains.proven" : "sso.domains.waiting")}
          </Badge>
        </p>
        <Confirm
          label={t("sso.remove")}
          fullLabel={t("sso.domains.removeLabel", { domain })}
          question={t("sso.domains.removeQuestion", { domain })}
          action={removeDomain}
          fields={fields}
        >
          <Consequence of={removal}>{t("sso.domains.removeText")}</Consequence>
        </Confirm>
      </div>
      {!isProven && (
        <>
          <p className="text-muted-foreground">{t("sso.domains.instruction")}</p>
          <Values
            values={[
              [t("sso.domains.name"), record.name],
              [t("sso.domains.value"), record.value],
            ]}
          />
          <Form action={proveDomain} fields={fields} className="flex flex-wrap justify-end gap-2">
            <SubmitButton className="button button-primary">{t("sso.domains.check")}</SubmitButton>
          </Form>
        </>
      )}
    </li>
  );
}
