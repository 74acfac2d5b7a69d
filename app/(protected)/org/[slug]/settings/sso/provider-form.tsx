import type { ComponentProps, ReactNode } from "react";
import { Alert } from "@/app/_components/alert";
import { dayOf } from "@/app/_components/connection-row";
import { Checkbox, Input, Select } from "@/app/_components/fields";
import { Form } from "@/app/_components/form";
import { Footer } from "@/app/_components/section";
import { SubmitButton } from "@/app/_components/submit-button";
import { type ConnectionView, getTranslator, type SsoSection } from "@/lib/auth/pages";
import { saveConnection } from "./actions";
import { Fold, Panel } from "./parts";

const RECHECK_SECONDS = [300, 900, 3600];

type Settings = ConnectionView["settings"];
type SettingsFor<Protocol> = { settings?: Extract<Settings, { protocol: Protocol }> };

interface Props {
  protocol: Settings["protocol"];
  sso: SsoSection;
  fields: Record<string, string>;
}

export async function ProviderForm({
  protocol,
  sso: { connection, problem },
  fields,
}: Props): Promise<ReactNode> {
  const t = await getTranslator();
  const { settings } = connection ?? {};
  const oidc = settings?.protocol === "oidc" ? settings : undefined;
  const saml = settings?.protocol === "saml" ? settings : undefined;
  return (
    <Form
      action={saveConnection}
      className="divide-y divide-border"
      fields={{ ...fields, protocol }}
    >
      <Panel id="connection" title={t("sso.provider.here")}>
        <div className="grid grid-cols-1 gap-4">
          {problem && (
            <Alert tone="bad">
              <p lang="en" className="wrap-anywhere">
                {problem}
              </p>
            </Alert>
          )}
          {protocol === "saml" ? <Metadata settings={saml} /> : <Client settings={oidc} />}
          <Fold title={t("sso.provider.more")}>
            {protocol === "saml" ? (
              <Text
                name="subjectName"
                label={t("sso.field.subjectName")}
                defaultValue={saml?.subjectName}
              />
            ) : (
              <Rechecks settings={oidc} />
            )}
            <Text
              name="emailName"
              label={t("sso.field.emailName")}
              defaultValue={settings?.emailName}
            />
            <Text
              name="groupsName"
              label={t("sso.field.groupsName")}
              defaultValue={settings?.groupsName}
            />
            <Checkbox
              name="signsOut"
              label={t("sso.field.signsOut")}
              defaultChecked={settings?.signsOut ?? protocol === "oidc"}
            >
              {t("sso.field.signsOutText")}
            </Checkbox>
          </Fold>
        </div>
      </Panel>
      <Footer>
        <SubmitButton className={connection ? "button" : "button button-primary"}>
          {t("sso.provider.save")}
        </SubmitButton>
      </Footer>
    </Form>
  );
}

function Text({ label, ...props }: ComponentProps<typeof Input> & { label: string }): ReactNode {
  return (
    <label className="field">
      {label}
      <Input dir="ltr" autoComplete="off" autoCapitalize="none" spellCheck={false} {...props} />
    </label>
  );
}

async function Client({ settings }: SettingsFor<"oidc">): Promise<ReactNode> {
  const t = await getTranslator();
  return (
    <>
      <Text
        name="issuer"
        type="url"
        required
        label={t("sso.field.issuer")}
        defaultValue={settings?.issuer}
      />
      <Text
        name="clientId"
        required
        label={t("sso.field.clientId")}
        defaultValue={settings?.clientId}
      />
      <label className="field">
        {t("sso.field.clientSecret")}
        <input
          name="clientSecret"
          type="password"
          required={!settings}
          // Or a browser would fill in the owner's own password.
          autoComplete="new-password"
          placeholder={settings && t("sso.field.clientSecretKept")}
          className="input"
        />
      </label>
    </>
  );
}

async function Rechecks({ settings }: SettingsFor<"oidc">): Promise<ReactNode> {
  const t = await getTranslator();
  const chosen = settings?.recheckSeconds;
  const choices = [...new Set([...RECHECK_SECONDS, ...(chosen ? [chosen] : [])])];
  return (
    <>
      <div className="field">
        <label htmlFor="recheck">{t("sso.field.recheck")}</label>
        <Select id="recheck" name="recheckSeconds" defaultValue={String(chosen ?? 0)}>
          <option value="0">{t("sso.field.recheckNever")}</option>
          {choices.map((seconds) => (
            <option key={seconds} value={seconds}>
              {t("sso.field.recheckEvery", { minutes: Math.round(seconds / 60) })}
            </option>
          ))}
        </Select>
      </div>
      <Checkbox
        name="asksConsent"
        label={t("sso.field.asksConsent")}
        defaultChecked={settings?.asksConsent}
      >
        {t("sso.field.asksConsentText")}
      </Checkbox>
      <Text name="scope" label={t("sso.field.scope")} defaultValue={settings?.scope} />
    </>
  );
}

async function Metadata({ settings }: SettingsFor<"saml">): Promise<ReactNode> {
  const t = await getTranslator();
  return (
    <>
      <Text
        name="metadataUrl"
        type="url"
        label={t("sso.field.metadataUrl")}
        defaultValue={settings?.metadataUrl}
      />
      <label className="field">
        {t("sso.field.metadata")}
        <input
          name="metadata"
          type="file"
          className="min-w-0 font-normal text-muted-foreground file:me-3 file:min-h-9 file:cursor-pointer file:rounded-lg file:border file:border-edge file:bg-card file:px-3 file:font-medium file:text-foreground"
        />
      </label>
      <p className="-mt-2 text-[0.8125rem] text-muted-foreground">{t("sso.field.metadataText")}</p>
      {settings?.idp.wantsSignedRequests && (
        <Alert tone="neutral">{t("sso.provider.unsigned")}</Alert>
      )}
      {settings?.idp.certificates.map(({ fingerprint, expiresAt }) => (
        <p key={fingerprint} className="text-[0.8125rem] text-muted-foreground">
          {t("sso.certificate.until", { date: dayOf(t.locale, expiresAt) })}
          <code dir="ltr" translate="no" className="block font-mono text-xs wrap-anywhere">
            {fingerprint}
          </code>
        </p>
      ))}
    </>
  );
}
