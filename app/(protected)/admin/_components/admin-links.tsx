"use client";

import type { Route } from "next";
import Link from "next/link";
import { useSelectedLayoutSegment } from "next/navigation";
import type { ReactNode } from "react";

const LINKS = [
  { label: "Users", path: "/admin", segment: "users" },
  { label: "Invitations", path: "/admin/invitations", segment: "invitations" },
  { label: "Providers", path: "/admin/providers", segment: "providers" },
  { label: "Log", path: "/admin/log", segment: "log" },
];

export function AdminLinks(): ReactNode {
  const current = useSelectedLayoutSegment() ?? "users";
  return LINKS.map(({ label, path, segment }) => (
    <Link
      key={path}
      href={path as Route}
      aria-current={segment === current ? "page" : undefined}
      className="tab"
    >
      {label}
    </Link>
  ));
}
