import type { Metadata } from "next";
import type { ReactNode } from "react";
import { requireRole } from "@/lib/auth";

export const metadata: Metadata = { title: "Admin" };

export default async function Admin(): Promise<ReactNode> {
  const user = await requireRole("admin");

  return (
    <>
      <h1 className="font-semibold text-2xl tracking-tight">Admin</h1>
      <p className="card mt-6 p-6 text-muted text-sm wrap-anywhere">
        Your roles are: {user.roles.join(", ")}. Anyone else gets a 403 here, because this page
        starts with <code>requireRole("admin")</code>.
      </p>
    </>
  );
}
