"use client";

import type { Route } from "next";
import Link from "next/link";
import { usePathname } from "next/navigation";
import type { ReactNode } from "react";

/** Marked as current on its own page, and on those below it. */
export function NavLink({ href, children }: { href: string; children: ReactNode }): ReactNode {
  const path = usePathname();
  return (
    <Link
      href={href as Route}
      aria-current={path === href || path.startsWith(`${href}/`) ? "page" : undefined}
      className="tab"
    >
      {children}
    </Link>
  );
}
