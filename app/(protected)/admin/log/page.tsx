import type { Metadata } from "next";
import type { ReactNode } from "react";
import { type QueryProps, queryOf } from "@/app/_components/href";
import { adminPage } from "@/lib/auth/pages";
import { ActionList } from "../_components/action-list";
import { Paging } from "../_components/paging";

export const metadata: Metadata = { title: "Admin log" };

export default async function Log({ searchParams }: QueryProps): Promise<ReactNode> {
  const { directory, status } = await adminPage();
  const { after } = await queryOf(searchParams);
  const { items, next } = await directory.listActions({ after });

  return (
    <>
      <h1 className="title">Admin log</h1>
      <p className="mt-1 text-muted-foreground text-sm">
        Every change by an admin, the command line or a job. It stays when a user is deleted.
      </p>
      <div className="card mt-6">
        <ActionList actions={items} now={status.now} />
      </div>
      <Paging path="/admin/log" query={{ after }} next={next} />
    </>
  );
}
