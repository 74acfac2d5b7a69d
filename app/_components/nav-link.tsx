"use client";

import Link from "next/link";
import { usePathname } from "next/navigation";
import type { ReactNode } from "react";

export function NavLink({ href, children }: { href: string; children: ReactNode }): ReactNode {
  return (
    <Link
      href={href}
      aria-current={usePathname() === href ? "page" : undefined}
      className="rounded-lg px-3 py-2 font-medium text-muted text-sm hover:text-ink aria-[current]:bg-well aria-[current]:text-ink"
    >
      {children}
    </Link>
  );
}
