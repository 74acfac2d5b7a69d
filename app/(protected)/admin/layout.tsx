import type { ReactNode } from "react";
import { WithSideNav } from "@/app/_components/side-nav";
import { hasApiTokens, hasOrganizations } from "@/lib/auth/pages";
import { AdminLinks } from "./_components/admin-links";

/** It checks nothing, since each page checks the role for itself. The console is not translated. */
export default async function AdminLayout({
  children,
}: {
  children: ReactNode;
}): Promise<ReactNode> {
  // Spread, since an app's own copy of the links may not know all of these.
  const features = {
    hasOrganizations: await hasOrganizations(),
    hasApiTokens: await hasApiTokens(),
  };
  return (
    <div lang="en" dir="ltr">
      <WithSideNav label="Admin" links={<AdminLinks {...features} />}>
        {children}
      </WithSideNav>
    </div>
  );
}
