import type { ReactNode } from "react";
import { WithSideNav } from "@/app/_components/side-nav";
import { AdminLinks } from "./_components/admin-links";

/** It checks nothing, since each page checks the role for itself. The console is not translated. */
export default function AdminLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <div lang="en" dir="ltr">
      <WithSideNav label="Admin" links={<AdminLinks />}>
        {children}
      </WithSideNav>
    </div>
  );
}
