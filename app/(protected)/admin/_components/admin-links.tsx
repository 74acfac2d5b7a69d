"use client";

import type { Route } from "next";
import Link from "next/link";
import { useSelectedLayoutSegment } from "next/navigation";
import type { ReactNode } from "react";

const LINKS = [
  { label: "Users", path: "/admin", segment: "users" },
  { label: "Organizations", path: "/admin/organizations", segment: "organizations" },
  { label: "Invitations", path: "/admin/invitations", segment: "invitations" },
  { label: "Providers", path: "/admin/providers", segment: "providers" },
  { label: "Sessions", path: "/admin/sessions", segment: "sessions" },
  { label: "Tokens", path: "/admin/tokens", segment: "tokens" },
  { label: "Log", path: "/admin/log", segment: "log" },
];

interface Props {
  hasOrganizations?: boolean;
  hasApiTokens?: boolean;
}

export function AdminLinks({ hasOrganizations, hasApiTokens }: Props): ReactNode {
  const current = useSelectedLayoutSegment() ?? "users";
  const shown = LINKS.filter(
    ({ segment }) =>
      (hasOrganizations || segment !== "organizations") && (hasApiTokens || segment !== "tokens"),
  );
  return shown.map(({ label, path, segment }) => (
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
