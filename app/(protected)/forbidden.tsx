import type { ReactNode } from "react";
import { getUser } from "@/lib/auth";
import { getTranslator, returnPath, signInAgainPath } from "@/lib/auth/pages";
import { DeadEnd } from "../_components/dead-end";

export default async function Forbidden(): Promise<ReactNode> {
  // First, since it waits for a request: a build has no settings for returnPath() to read.
  const signInAgain = await signInAgainPath();
  const t = await getTranslator();
  const back = { label: t("page.backToApp"), path: returnPath() };
  if ((await getUser())?.impersonator)
    return (
      <DeadEnd title={t("page.forbidden.title")} action={back}>
        {t("impersonation.closed")}
      </DeadEnd>
    );
  const actions = [back, { label: t("page.forbidden.signInAgain"), path: signInAgain }];
  return (
    <DeadEnd title={t("page.forbidden.title")} actions={actions}>
      {t("page.forbidden.text")}
    </DeadEnd>
  );
}
