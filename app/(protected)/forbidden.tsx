import type { ReactNode } from "react";
import { getTranslator, returnPath, signInAgainPath } from "@/lib/auth/pages";
import { DeadEnd } from "../_components/dead-end";

export default async function Forbidden(): Promise<ReactNode> {
  // First, since it waits for a request: a build has no settings for returnPath() to read.
  const signInAgain = await signInAgainPath();
  const t = await getTranslator();
  const actions = [
    { label: t("page.backToApp"), path: returnPath() },
    { label: t("page.forbidden.signInAgain"), path: signInAgain },
  ];
  return (
    <DeadEnd title={t("page.forbidden.title")} actions={actions}>
      {t("page.forbidden.text")}
    </DeadEnd>
  );
}
