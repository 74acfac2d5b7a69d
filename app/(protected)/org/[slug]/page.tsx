import type { Metadata } from "next";
import type { ReactNode } from "react";
import { Badge } from "@/app/_components/badge";
import { href } from "@/app/_components/href";
import { OrganizationMark } from "@/app/_components/organization-mark";
import { getTranslator, requireMember, roleLabels } from "@/lib/auth";

interface Props {
  params: Promise<{ slug: string }>;
}

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  return { title: (await requireMember((await params).slug)).organization.name };
}

export default async function OrganizationHome({ params }: Props): Promise<ReactNode> {
  const { organization, roles } = await requireMember((await params).slug);
  const t = await getTranslator();

  return (
    <>
      <div className="flex flex-wrap items-center gap-4">
        <OrganizationMark name={organization.name} className="size-14 text-lg" />
        <div className="min-w-0 grow basis-40">
          <h1 className="line-clamp-2 title wrap-anywhere">{organization.name}</h1>
          <Badge tone="accent">{roleLabels(roles, t)}</Badge>
        </div>
        <a href={href(`/org/${organization.slug}/settings`)} className="button">
          {t("org.home.settings")}
        </a>
      </div>
      <p className="mt-10 rounded-xl border border-edge border-dashed px-6 py-14 text-center text-muted-foreground text-sm">
        {t.rich("org.home.placeholder", { file: <code>app/(protected)/org/[slug]/page.tsx</code> })}
      </p>
    </>
  );
}
