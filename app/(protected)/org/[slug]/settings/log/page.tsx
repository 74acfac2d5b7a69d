import type { ReactNode } from "react";
import { href, type QueryProps, queryOf } from "@/app/_components/href";
import { OrganizationLog } from "@/app/_components/organization-log";
import { Empty } from "@/app/_components/section";
import { WithSideNav } from "@/app/_components/side-nav";
import { getTranslator, organizationLogPage, titled } from "@/lib/auth/pages";
import { Heading } from "../_components/heading";
import { Pages } from "../_components/pages";
import { SubpageLinks } from "../_components/subpage-links";
import { Filter } from "./filter";

export const generateMetadata = titled("org.log.title");

export default async function Log({
  params,
  searchParams,
}: QueryProps & { params: Promise<{ slug: string }> }): Promise<ReactNode> {
  const query = await queryOf(searchParams);
  const page = await organizationLogPage((await params).slug, query);
  const { organization, entries, filter, isFilterValid, now } = page;
  const t = await getTranslator();
  const path = `/org/${organization.slug}/settings/log`;
  const isUnmatched = entries.items.length === 0 && Object.values(filter).some(Boolean);

  return (
    <WithSideNav
      label={t("settings.sections")}
      links={<SubpageLinks slug={organization.slug} path={path} title={t("org.log.title")} />}
    >
      <Heading {...organization} title={t("org.log.title")} />
      <div className="mt-9 flex flex-wrap items-end justify-between gap-x-4 gap-y-2">
        <p className="grow basis-64 text-muted-foreground text-sm">{t("org.log.about")}</p>
        {entries.items.length > 0 && (
          <a href={href(`${path}/csv`, filter)} className="button">
            {t("org.log.csv.download")}
          </a>
        )}
      </div>
      <div className="card mt-3 divide-y divide-border">
        <Filter {...page} path={path} />
        {isUnmatched ? (
          <Empty>{t(isFilterValid ? "org.log.filter.noMatch" : "org.log.filter.invalid")}</Empty>
        ) : (
          <OrganizationLog entries={entries.items} now={now} />
        )}
        <Pages path={path} query={query} kept={filter} next={entries.next} />
      </div>
    </WithSideNav>
  );
}
