import type { ReactNode } from "react";
import { type QueryProps, queryOf } from "@/app/_components/href";
import { devicePage, titled } from "@/lib/auth/pages";
import { ConsentStep } from "../_components/consent-step";

export const generateMetadata = titled("userCode.title");

export default async function Device({ searchParams }: QueryProps): Promise<ReactNode> {
  return <ConsentStep page={await devicePage(await queryOf(searchParams))} />;
}
