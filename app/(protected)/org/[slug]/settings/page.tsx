import type { ReactNode } from "react";
import { href, type QueryProps, queryOf } from "@/app/_components/href";
import { Section } from "@/app/_components/section";
import { WithSideNav } from "@/app/_components/side-nav";
import { getTranslator, organizationSettingsPage, ssoSummary, titled } from "@/lib/auth/pages";
import { OrganizationNotice } from "../../_components/organization-notice";
import { Confirming } from "./_components/confirming";
import { Danger } from "./_components/danger";
import { General } from "./_components/general";
import { Heading } from "./_components/heading";
import { Invitations } from "./_components/invitations";
import { Members } from "./_components/members";
import { Requirements } from "./_components/requirements";
import { SsoSummary } from "./_components/sso-summary";

export const generateMetadata = titled("org.settings.title");

export default async function OrganizationSettings({
  params,
  searchParams,
}: QueryProps & { params: Promise<{ slug: string }> }): Promise<ReactNode> {
  const query = await queryOf(searchParams);
  const page = await organizationSettingsPage((await params).slug, query);
  const t = await getTranslator();
  const sso = await ssoSummary(page.organization.slug);
  const [isAdmin, isOwner] = [page.manageableRoles.length > 0, page.role === "owner"];
  const path = `/org/${page.organization.slug}/settings`;

  const sections = [
    {
      id: "members",
      title: t("org.members.title"),
      about: t("org.members.count", { count: page.members.total }),
      body: <Members {...page} path={path} query={query} />,
    },
    {
      id: "invitations",
      title: t("org.invite.title"),
      about: t(page.sendsEmail ? "org.invite.aboutEmail" : "org.invite.aboutLink"),
      body: isAdmin && <Invitations {...page} />,
    },
    {
      id: "general",
      title: t("org.general.title"),
      about: t("org.general.about"),
      body: isAdmin && <General {...page} />,
    },
    {
      id: "security",
      title: t("org.security.title"),
      about: t("org.security.about"),
      body: isOwner && (page.provider || page.offersSecondFactor) && <Requirements {...page} />,
    },
    {
      id: "sso",
      title: t(sso?.isDirectoryOnly ? "scim.title" : "sso.title"),
      about: t(sso?.isDirectoryOnly ? "scim.about" : "sso.about"),
      body: sso && <SsoSummary {...sso} />,
    },
    {
      id: "danger",
      title: t(isOwner ? "org.danger.title" : "org.danger.leaveTitle"),
      about: t("org.danger.about"),
      body: <Danger {...page} />,
    },
  ].filter(({ body }) => body);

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
          {isAdmin && page.hasApiTokens && (
            <a href={href(`${path}/tokens`)} className="tab">
              {t(page.hasApps ? "org.tokens.titleWithApps" : "org.tokens.title")}
            </a>
          )}
          {isAdmin && (
            <a href={href(`${path}/log`)} className="tab">
              {t("org.log.title")}
            </a>
          )}
        </>
      }
    >
      <OrganizationNotice path={path} query={query} />
      <Heading {...page.organization} title={t("org.settings.title")} />
      <Confirming {...page} path={path} query={query} />
      {sections.map(({ body, ...section }) => (
        <Section key={section.id} {...section}>
          {body}
        </Section>
      ))}
    </WithSideNav>
  );
}
