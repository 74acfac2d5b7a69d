import type { ReactNode } from "react";
import { Badge } from "@/app/_components/badge";
import { href, type QueryProps, queryOf } from "@/app/_components/href";
import { Icon } from "@/app/_components/icon";
import { OrganizationMark } from "@/app/_components/organization-mark";
import { Empty, Row, Section } from "@/app/_components/section";
import { organizationNames } from "@/app/_components/tell-apart";
import { TimeAgo } from "@/app/_components/time-ago";
import { getTranslator, organizationsPage, roleLabels, titled } from "@/lib/auth/pages";
import { OrganizationNotice } from "./_components/organization-notice";

export const generateMetadata = titled("org.title");

export default async function Organizations({ searchParams }: QueryProps): Promise<ReactNode> {
  const { organizations, invitations, canCreate, now } = await organizationsPage();
  const t = await getTranslator();
  const nameOf = organizationNames([
    ...organizations,
    ...invitations.map((one) => one.organization),
  ]);

  return (
    <div className="mx-auto max-w-2xl">
      <OrganizationNotice path="/org" query={await queryOf(searchParams)} />
      <div className="flex flex-wrap items-center justify-between gap-3">
        <h1 className="title">{t("org.title")}</h1>
        {canCreate && (
          <a href={href("/org/new")} className="button button-primary">
            {t("org.create.title")}
          </a>
        )}
      </div>
      {invitations.length > 0 && (
        <Section id="invitations" title={t("org.received.title")} about={t("org.received.about")}>
          <ul className="divide-y divide-border">
            {invitations.map(({ id, organization, sender, expiresAt }) => (
              <Row
                key={id}
                title={<bdi>{nameOf(organization)}</bdi>}
                action={
                  <a href={href(`/org/invitations/${id}`)} className="button">
                    {t("org.invitation.view")}
                  </a>
                }
              >
                {t.rich("org.received.from", {
                  sender,
                  time: <TimeAgo at={expiresAt} now={now} />,
                })}
              </Row>
            ))}
          </ul>
        </Section>
      )}
      <Section id="own" title={t("org.list.title")} about={t("org.list.about")}>
        {organizations.length === 0 ? (
          <Empty>{t("org.list.none")}</Empty>
        ) : (
          <ul className="divide-y divide-border overflow-hidden rounded-[inherit]">
            {organizations.map(({ slug, name, roles }) => (
              <li key={slug}>
                <a
                  href={href(`/org/${slug}`)}
                  className="flex items-center gap-3 px-4 py-3 text-sm -outline-offset-2 hover:bg-muted/50 sm:px-5"
                >
                  <OrganizationMark name={name} className="size-9 text-xs" />
                  <span className="min-w-0 grow">
                    <span className="block truncate font-medium">{name}</span>
                    <span className="block truncate text-[0.8125rem] text-muted-foreground">
                      {slug}
                    </span>
                  </span>
                  <span className="flex max-w-2/5 shrink-0 text-center">
                    <Badge>{roleLabels(roles, t)}</Badge>
                  </span>
                  <Icon name="arrow" className="size-4 text-muted-foreground" />
                </a>
              </li>
            ))}
          </ul>
        )}
      </Section>
    </div>
  );
}
