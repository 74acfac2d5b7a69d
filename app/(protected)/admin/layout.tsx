import type { ReactNode } from "react";
import { WithSideNav } from "@/app/_components/side-nav";
import { hasOrganizations } from "@/lib/auth/pages";
import { AdminLinks } from "./_components/admin-links";

/** It checks nothing, since each page checks the role for itself. The console is not translated. */
export default async function AdminLayout({
  children,
}: {
  children: ReactNode;
}): Promise<ReactNode> {
  return (
    <div lang="en" dir="ltr">
      <WithSideNav label="Admin" links={<AdminLinks hasOrganizations={await hasOrganizations()} />}>
        {children}
      </WithSideNav>
    </div>
  );
}
