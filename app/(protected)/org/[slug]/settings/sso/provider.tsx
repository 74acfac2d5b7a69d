import type { ReactNode } from "react";
import { Confirm } from "@/app/_components/confirm-dialog";
import { ConnectionRow } from "@/app/_components/connection-row";
import { Consequence } from "@/app/_components/consequence";
import { href } from "@/app/_components/href";
import { getTranslator, type SsoPage, type SsoSection } from "@/lib/auth/pages";
import { removeConnection } from "./actions";
import { Fold, Guide, Panel, Values } from "./parts";
import { ProviderForm } from "./provider-form";

const PROTOCOLS = { oidc: "OpenID Connect", saml: "SAML" };
const VENDORS = { entra: "Microsoft Entra", okta: "Okta", google: "Google Workspace" } as const;

export type Protocol = keyof typeof PROTOCOLS;

export async function Provider({
  organization,
  path,
  sso,
  chosen,
  now,
}: SsoPage & { sso: SsoSection; chosen?: string }): Promise<ReactNode> {
  const t = await getTranslator();
  const { connection, consequences, isOffered } = sso;
  const protocol = connection?.settings.protocol ?? (chosen === "saml" ? "saml" : "oidc");
  const fields = { organization: organization.id, connection: sso.id };
  return (
    <>
      {connection ? (
        <ul>
          <ConnectionRow
            connection={connection}
            now={now}
            action={
              <Confirm
                label={t("sso.remove")}
                fullLabel={t("sso.provider.removeLabel")}
                question={t("sso.provider.removeQuestion")}
                action={removeConnection}
                fields={fields}
              >
                <Consequence of={consequences.remove}>{t("sso.provider.removeText")}</Consequence>
              </Confirm>
            }
          />
        </ul>
      ) : (
        <nav aria-label={t("sso.provider.protocol")} className="flex gap-1 p-2 sm:px-3">
          {Object.entries(PROTOCOLS).map(([one, name]) => (
            <a
              key={one}
              href={`${href(path, { protocol: one })}#provider`}
              aria-current={one === protocol ? "true" : undefined}
              translate="no"
              className="tab"
            >
              {name}
            </a>
          ))}
        </nav>
      )}
      {isOffered && (
        <>
          <AtTheProvider protocol={protocol} urls={sso.urls} />
          <ProviderForm key={protocol} protocol={protocol} sso={sso} fields={fields} />
        </>
      )}
    </>
  );
}

async function AtTheProvider({
  protocol,
  urls: { oidc, saml },
}: Pick<SsoSection, "urls"> & { protocol: Protocol }): Promise<ReactNode> {
  const t = await getTranslator();
  const isSaml = protocol === "saml";
  return (
    <Panel title={t("sso.provider.there")}>
      <Values
        values={
          isSaml
            ? [
                [t("sso.url.acs"), saml.acs],
                [t("sso.url.entityId"), saml.entityId],
              ]
            : [
                [t("sso.url.redirect"), oidc.redirect],
                [t("sso.url.afterSignOut"), oidc.afterSignOut],
              ]
        }
      />
      {isSaml && (
        <p className="mt-3 text-sm">
          <a href={saml.entityId} download="metadata.xml" className="link">
            {t("sso.provider.ourMetadata")}
          </a>
        </p>
      )}
      <div className="mt-3">
        <Fold title={t("sso.url.more")}>
          <Values
            values={[
              [t("sso.url.signIn"), oidc.signIn],
              isSaml
                ? [t("sso.url.signOut"), saml.signOut]
                : [t("sso.url.backChannel"), oidc.backChannel],
            ]}
          />
        </Fold>
        {(["entra", "okta", "google"] as const).map((vendor) => (
          <Guide
            key={vendor}
            vendor={t("sso.guide.title", { vendor: VENDORS[vendor] })}
            text={t(`sso.guide.${protocol}.${vendor}`)}
          />
        ))}
      </div>
    </Panel>
  );
}
