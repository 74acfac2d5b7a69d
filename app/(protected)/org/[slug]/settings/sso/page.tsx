import type { ReactNode } from "react";
import { Alert } from "@/app/_components/alert";
import { href, type QueryProps, queryOf } from "@/app/_components/href";
import { Notice } from "@/app/_components/notice";
import { Section } from "@/app/_components/section";
import { WithSideNav } from "@/app/_components/side-nav";
import { getTranslator, type SsoOutcome, ssoPage, titled } from "@/lib/auth/pages";
import { Heading } from "../_components/heading";
import { Directory } from "./directory";
import { Domains } from "./domains";
import { Groups } from "./groups";
import { Provider } from "./provider";
import { Test } from "./test";
import { TurnOn } from "./turn-on";

export const generateMetadata = titled("sso.title");

const OUTCOMES: SsoOutcome[] = [
  "domain_claimed",
  "domain_proven",
  "domain_removed",
  "connection_saved",
  "turned_on",
  "turned_off",
  "required",
  "optional",
  "connection_removed",
  "groups_saved",
  "token_revoked",
];

export default async function SingleSignOn({
  params,
  searchParams,
}: QueryProps & { params: Promise<{ slug: string }> }): Promise<ReactNode> {
  const query = await queryOf(searchParams);
  const page = await ssoPage((await params).slug, query);
  const t = await getTranslator();
  const { organization, path, sso, directory } = page;
  const isOffered = Boolean(sso?.isOffered || directory?.isOffered);
  const hasBeenUsed = Boolean(directory?.tokens.length || directory?.people);
  const step = (number: number, title: string): string =>
    sso?.isOffered ? `${number}. ${title}` : title;
  const sections = [
    {
      id: "domains",
      title: step(1, t("sso.domains.title")),
      about: t("sso.domains.about"),
      body: (isOffered || page.domains.length > 0) && <Domains {...page} isOffered={isOffered} />,
    },
    {
      id: "provider",
      title: step(2, t("sso.provider.title")),
      about: t("sso.provider.about"),
      body: sso && (sso.isOffered || sso.connection) && (
        <Provider {...page} sso={sso} chosen={query.protocol} />
      ),
    },
    {
      id: "test",
      title: step(3, t("sso.test.title")),
      about: t("sso.test.about"),
      body: sso?.isOffered && <Test {...page} sso={sso} />,
    },
    {
      id: "turn-on",
      title: step(4, t("sso.turnOn.title")),
      about: t("sso.turnOn.about"),
      body: sso && (sso.isOffered || sso.connection?.isOn) && <TurnOn {...page} sso={sso} />,
    },
    {
      id: "groups",
      title: t("sso.groups.title"),
      about: t("sso.groups.about"),
      body: (isOffered || page.groupRoles.length > 0) && <Groups {...page} isOffered={isOffered} />,
    },
    {
      id: "directory",
      title: t("scim.title"),
      about: t("scim.about"),
      body: directory && (isOffered || hasBeenUsed) && (
        <Directory {...page} directory={directory} />
      ),
    },
  ].filter(({ body }) => body);
  const outcomes = Object.fromEntries(OUTCOMES.map((one) => [one, t(`sso.done.${one}`)]));

  return (
    <WithSideNav
      label={t("settings.sections")}
      links={
        <>
          {sections.map(({ id, title }) => (
            <a key={id} href={`#${id}`} className="tab">
              {title}
            </a>
          ))}
          <a href={href(`/org/${organization.slug}/settings`)} className="tab">
            {t("sso.back")}
          </a>
        </>
      }
    >
      <Notice
        path={path}
        outcomes={outcomes}
        done={query.done}
        error={query.error}
        providerName="SSO"
      />
      <Heading {...organization} title={t(sso ? "sso.title" : "scim.title")} />
      {!(sso ? sso.isOffered : isOffered) && (
        <div className="mt-6">
          <Alert tone="neutral">{t.error("sso_not_offered")}</Alert>
        </div>
      )}
      {sections.map(({ body, ...section }) => (
        <Section key={section.id} {...section}>
          {body}
        </Section>
      ))}
    </WithSideNav>
  );
}
