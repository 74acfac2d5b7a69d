import type { ReactNode } from "react";
import { href, type QueryProps, queryOf } from "@/app/_components/href";
import { OrganizationLog } from "@/app/_components/organization-log";
import { WithSideNav } from "@/app/_components/side-nav";
import { getTranslator, organizationLogPage, titled } from "@/lib/auth/pages";
import { Heading } from "../_components/heading";
import { Pages } from "../_components/pages";

export const generateMetadata = titled("org.log.title");

export default async function Log({
  params,
  searchParams,
}: QueryProps & { params: Promise<{ slug: string }> }): Promise<ReactNode> {
  const query = await queryOf(searchParams);
  const { organization, entries, now } = await organizationLogPage((await params).slug, query);
  const t = await getTranslator();
  const settings = `/org/${organization.slug}/settings`;

  return (
    <WithSideNav
      label={t("settings.sections")}
      links={
        <>
          <a href={href(settings)} className="tab">
            {t("settings.title")}
          </a>
          <a href={href(`${settings}/log`)} aria-current="page" className="tab">
            {t("org.log.title")}
          </a>
        </>
      }
    >
      <Heading {...organization} title={t("org.log.title")} />
      <p className="mt-9 text-muted-foreground text-sm">{t("org.log.about")}</p>
      <div className="card mt-3 divide-y divide-border">
        <OrganizationLog entries={entries.items} now={now} />
        <Pages path={`${settings}/log`} query={query} next={entries.next} />
      </div>
    </WithSideNav>
  );
}
