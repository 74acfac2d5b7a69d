import type { Metadata } from "next";
import type { ReactNode } from "react";
import { Confirm } from "@/app/_components/confirm-dialog";
import { type QueryProps, queryOf } from "@/app/_components/href";
import { Row } from "@/app/_components/section";
import { adminPage } from "@/lib/auth/pages";
import { AdminNotice } from "../_components/admin-notice";
import { signOutEveryone } from "./actions";

export const metadata: Metadata = { title: "Sessions" };

export default async function Sessions({ searchParams }: QueryProps): Promise<ReactNode> {
  const { hasApiTokens, hasApps } = await adminPage();
  return (
    <>
      <AdminNotice {...(await queryOf(searchParams))} path="/admin/sessions" />
      <h1 className="title">Sessions</h1>
      <p className="mt-1 text-muted-foreground text-sm">
        For an emergency, such as a leak. It holds from the next request, on every instance.
      </p>
      <ul className="card mt-6 divide-y divide-border">
        <Row
          title="End every session"
          action={
            <Confirm
              label="Sign out everyone"
              question="Sign everyone out?"
              action={signOutEveryone}
            >
              Every user will have to sign in again on every device, and so will you.
              {hasApiTokens && " API tokens go on working."}
              {hasApps && " So do connected apps."}
            </Confirm>
          }
        >
          People can sign in again at once.
        </Row>
        {hasApiTokens && (
          <Row
            title="End every session and every API token"
            action={
              <Confirm
                label="Sign out and revoke"
                question="Sign everyone out, and revoke every API token?"
                action={signOutEveryone}
                fields={{ tokens: "1" }}
              >
                Every user will have to sign in again, and so will you. Every script that has a
                token will stop{hasApps && ", and every app will be disconnected"}. This cannot be
                undone.
              </Confirm>
            }
          >
            Users have to make new tokens{hasApps && " and connect their apps again"}, and are not
            emailed about it.
          </Row>
        )}
      </ul>
    </>
  );
}
