import type { Metadata } from "next";
import type { ReactNode } from "react";
import { DeadEndPage } from "@/app/_components/dead-end";
import { type QueryProps, queryOf } from "@/app/_components/href";
import { currentSettings } from "@/lib/config/settings";
import { safeReturnTo } from "@/lib/session/return-to";

export const metadata: Metadata = { title: "Briefly unavailable" };

export default async function Unavailable({ searchParams }: QueryProps): Promise<ReactNode> {
  const path = safeReturnTo((await queryOf(searchParams)).returnTo, currentSettings());
  return (
    <DeadEndPage title="We are briefly unavailable" action={{ label: "Try again", path }}>
      We cannot check your session right now. You have not been signed out, and nothing is lost.
    </DeadEndPage>
  );
}
