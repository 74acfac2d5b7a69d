import type { ReactNode } from "react";
import { type QueryProps, queryOf } from "@/app/_components/href";
import { consentPage, titled } from "@/lib/auth/pages";
import { ConsentStep } from "../_components/consent-step";

export const generateMetadata = titled("consent.title");

export default async function Consent({ searchParams }: QueryProps): Promise<ReactNode> {
  return <ConsentStep page={await consentPage(await queryOf(searchParams))} />;
}
