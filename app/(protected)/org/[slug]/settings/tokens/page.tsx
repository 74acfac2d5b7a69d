import type { ReactNode } from "react";
import { GrantRow } from "@/app/_components/grant-row";
import { holderName } from "@/app/_components/holder-name";
import { type QueryProps, queryOf } from "@/app/_components/href";
import { Notice } from "@/app/_components/notice";
import { SearchForm } from "@/app/_components/search-form";
import { Empty } from "@/app/_components/section";
import { WithSideNav } from "@/app/_components/side-nav";
import { getTranslator, organizationTokensPage, titled } from "@/lib/auth/pages";
import { Heading } from "../_components/heading";
import { Pages } from "../_components/pages";
import { SubpageLinks } from "../_components/subpage-links";
import { revokeToken } from "./actions";

export const generateMetadata = titled("org.tokens.title");

export default async function Tokens({
  params,
  searchParams,
}: QueryProps & { params: Promise<{ slug: string }> }): Promise<ReactNode> {
  const query = await queryOf(searchParams);
  const page = await organizationTokensPage((await params).slug, query);
  const { organization, tokens, isPartial, hasApps, now } = page;
  const t = await getTranslator();
  const { search = "", after = "", done, error } = query;
  const path = `/org/${organization.slug}/settings/tokens`;
  const title = t(hasApps ? "org.tokens.titleWithApps" : "org.tokens.title");
  const outcomes = {
    api_token_revoked: t("settings.done.api_token_revoked"),
    app_disconnected: t("settings.done.app_disconnected"),
  };
  const none = search ? "org.tokens.noMatch" : "org.tokens.none";

  return (
    <WithSideNav
      label={t("settings.sections")}
      links={<SubpageLinks slug={organization.slug} path={path} title={title} />}
    >
      <Notice path={path} outcomes={outcomes} done={done} error={error} />
      <Heading {...organization} title={title} />
      <p className="mt-9 text-muted-foreground text-sm">{t("org.tokens.about")}</p>
      <div className="card mt-3 divide-y divide-border">
        <SearchForm path={path} label={t("org.tokens.search")} text={search} />
        {isPartial && <Empty>{t("org.members.partial")}</Empty>}
        {tokens.items.length === 0 ? (
          <Empty>{t(after || tokens.next ? "org.tokens.noneHere" : none)}</Empty>
        ) : (
          <ul className="divide-y divide-border">
            {tokens.items.map((token) => (
              <GrantRow
                key={token.id}
                token={token}
                now={now}
                holder={{ name: holderName(token.user) }}
                organizationName={null}
                revoke={token.mayRevoke ? revokeToken : undefined}
                fields={{ organization: organization.id, user: token.user.id, search, after }}
              />
            ))}
          </ul>
        )}
        <Pages path={path} query={query} next={tokens.next} />
      </div>
    </WithSideNav>
  );
}
