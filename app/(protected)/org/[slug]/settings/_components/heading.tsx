import type { ReactNode } from "react";
import { href } from "@/app/_components/href";
import { OrganizationMark } from "@/app/_components/organization-mark";
import type { Organization } from "@/lib/auth";

export function Heading({ slug, name, title }: Organization & { title: string }): ReactNode {
  return (
    <div className="flex items-center gap-3.5">
      <OrganizationMark name={name} className="size-12 text-base" />
      <div className="min-w-0">
        <a
          href={href(`/org/${slug}`)}
          className="block truncate text-muted-foreground text-sm/6 hover:underline"
        >
          {name}
        </a>
        <h1 className="title max-sm:text-xl">{title}</h1>
      </div>
    </div>
  );
}
