import type { ReactNode } from "react";
import { Badge } from "@/app/_components/badge";
import { Confirm } from "@/app/_components/confirm-dialog";
import { dayOf } from "@/app/_components/connection-row";
import { SecretForm } from "@/app/_components/form";
import { HiddenFields } from "@/app/_components/hidden-fields";
import { href } from "@/app/_components/href";
import { Icon } from "@/app/_components/icon";
import { Empty, Row } from "@/app/_components/section";
import { SubmitButton } from "@/app/_components/submit-button";
import { TimeAgo } from "@/app/_components/time-ago";
import { getTranslator, type SsoPage } from "@/lib/auth/pages";
import { createDirectoryToken, revokeDirectoryToken } from "./actions";
import { Guide, Panel, Values } from "./parts";

type Props = SsoPage & Required<Pick<SsoPage, "directory">>;

export async function Directory(page: Props): Promise<ReactNode> {
  const t = await getTranslator();
  const { directory, organization, now } = page;
  const { url, tokens, lastSyncAt, people, activePeople, groups, errors, isOffered } = directory;
  return (
    <>
      <ul className="divide-y divide-border">
        <Row
          lead={<Icon name="pulse" />}
          title={
            <span>
              {lastSyncAt
                ? t.rich("scim.lastSync", { time: <TimeAgo at={lastSyncAt} now={now} /> })
                : t("scim.neverSynced")}
            </span>
          }
        >
          {t("scim.counts", { active: activePeople, inactive: people - activePeople, groups })}
        </Row>
        {tokens.map(({ id, createdAt, lastUsedAt, expiresAt }) => (
          <Row
            key={id}
            lead={<Icon name="key" />}
            title={
              <>
                {t("scim.token.title", { date: dayOf(t.locale, createdAt) })}
                {expiresAt && (
                  <Badge tone="warn">
                    {t("scim.token.until", { date: dayOf(t.locale, expiresAt) })}
                  </Badge>
                )}
              </>
            }
            action={
              <Confirm
                label={t("scim.token.revoke")}
                question={t("scim.token.revokeQuestion")}
                action={revokeDirectoryToken}
                fields={{ organization: organization.id, id }}
              >
                {t("scim.token.revokeText")}
              </Confirm>
            }
          >
            {lastUsedAt
              ? t.rich("scim.token.used", { time: <TimeAgo at={lastUsedAt} now={now} /> })
              : t("scim.token.unused")}
          </Row>
        ))}
      </ul>
      {errors.length > 0 && <Errors {...page} />}
      {isOffered ? (
        <>
          <Panel title={t("sso.provider.there")}>
            <Values values={[[t("scim.url"), url]]} />
            <div className="mt-3">
              <Guide
                vendor={t("sso.guide.title", { vendor: "Microsoft Entra" })}
                text={t("scim.guide.entra")}
              />
              <Guide
                vendor={t("sso.guide.title", { vendor: "Okta" })}
                text={t("scim.guide.okta")}
              />
            </div>
          </Panel>
          <NewToken {...page} />
        </>
      ) : (
        <Empty>{t.error("sso_not_offered")}</Empty>
      )}
    </>
  );
}

async function Errors({ directory: { errors }, now }: Props): Promise<ReactNode> {
  const t = await getTranslator();
  return (
    <Panel title={t("scim.errors")}>
      <ul className="grid grid-cols-1 gap-3 text-sm wrap-anywhere">
        {errors.map(({ id, at, method, path, status, detail }) => (
          <li key={id}>
            <p lang="en">{detail}</p>
            <p className="text-muted-foreground text-xs">
              <code dir="ltr">{`${status} ${method} ${path}`}</code> · <TimeAgo at={at} now={now} />
            </p>
          </li>
        ))}
      </ul>
    </Panel>
  );
}

async function NewToken({
  organization,
  path,
  directory: { tokens, nonce },
  now,
}: Props): Promise<ReactNode> {
  const t = await getTranslator();
  return (
    <SecretForm
      action={createDirectoryToken}
      className="grid grid-cols-1 gap-4 p-4 sm:p-5"
      words={{ copy: t("common.copy"), copied: t("common.copied") }}
      intro={
        <div className="text-sm">
          <h3 className="font-medium">{t("scim.token.created")}</h3>
          <p className="mt-0.5 text-muted-foreground">{t("scim.token.createdText")}</p>
        </div>
      }
      outro={
        // With a query of its own, or the browser would only scroll.
        <a href={`${href(path, { at: String(now) })}#directory`} className="button">
          {t("tokens.created.done")}
        </a>
      }
    >
      <HiddenFields organization={organization.id} nonce={nonce} />
      <div className="flex flex-wrap items-center justify-end gap-3">
        <p className="grow basis-56 text-muted-foreground text-xs">
          {t(tokens.length > 0 ? "scim.token.rotateText" : "scim.token.createText")}
        </p>
        <SubmitButton>
          {t(tokens.length > 0 ? "scim.token.rotate" : "scim.token.create")}
        </SubmitButton>
      </div>
    </SecretForm>
  );
}
