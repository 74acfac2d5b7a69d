import type { ReactNode } from "react";
import { Notice } from "@/app/_components/notice";
import { getTranslator, type OrganizationOutcome } from "@/lib/auth/pages";

const OUTCOMES: OrganizationOutcome[] = [
  "renamed",
  "invited",
  "invited_by_link",
  "withdrawn",
  "declined",
  "role_changed",
  "handed_over",
  "removed",
  "left",
  "requirements_saved",
  "deleted",
];

export async function OrganizationNotice({
  path,
  query: { done, error },
}: {
  path: string;
  query: Record<string, string | undefined>;
}): Promise<ReactNode> {
  const t = await getTranslator();
  const outcomes = Object.fromEntries(OUTCOMES.map((one) => [one, t(`org.done.${one}`)]));
  return <Notice path={path} outcomes={outcomes} done={done} error={error} />;
}
