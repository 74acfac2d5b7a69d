import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { GrantRow } from "@/app/_components/grant-row";
import { holderName } from "@/app/_components/holder-name";
import { href, type QueryProps, queryOf } from "@/app/_components/href";
import { Empty } from "@/app/_components/section";
import { organizationNames } from "@/app/_components/tell-apart";
import { adminPage, notFoundIfUnknown, organizationsAdminPage } from "@/lib/auth/pages";
import { AdminNotice } from "../_components/admin-notice";
import { Paging } from "../_components/paging";
import { revokeListedToken } from "./actions";

export const metadata: Metadata = { title: "Tokens" };

const PATH = "/admin/tokens";

export default async function Tokens({ searchParams }: QueryProps): Promise<ReactNode> {
  const { directory, status, hasApiTokens, hasApps } = await adminPage();
  if (!hasApiTokens) notFound();
  const query = await queryOf(searchParams);
  const { organization: id = "", after = "" } = query;
  const only = id
    ? await (await organizationsAdminPage()).organizations.find({ id }).catch(notFoundIfUnknown)
    : undefined;
  const { items, next } = await directory.listApiTokens({ organizationId: only?.id, after });
  const nameOf = organizationNames(items.flatMap(({ organization }) => organization ?? []));

  return (
    <>
      <AdminNotice {...query} path={PATH} />
      <h1 className="title">{hasApps ? "Apps and tokens" : "API tokens"}</h1>
      <p className="mt-1 text-muted-foreground text-sm wrap-anywhere">
        {only ? (
          <>
            Those for <bdi className="font-medium text-foreground">{only.name}</bdi>, the newest
            first.{" "}
            <a href={href(PATH)} className="link">
              Show everyone's
            </a>
          </>
        ) : (
          "Everyone's, the newest first. A user's page says why one of theirs is suspended."
        )}
      </p>
      <div className="card mt-6">
        {items.length === 0 ? (
          <Empty>{after || next ? "None on this page still works." : "There are none."}</Empty>
        ) : (
          <ul className="divide-y divide-border">
            {items.map(({ user, ...token }) => (
              <GrantRow
                key={token.id}
                token={token}
                now={status.now}
                holder={{
                  name: holderName(user),
                  href: href(`/admin/users/${encodeURIComponent(user.id)}`),
                }}
                organizationName={token.organization && nameOf(token.organization)}
                revoke={revokeListedToken}
                fields={{ user: user.id, organization: id, after }}
              />
            ))}
          </ul>
        )}
      </div>
      <Paging path={PATH} query={{ organization: id, after }} next={next} />
    </>
  );
}
