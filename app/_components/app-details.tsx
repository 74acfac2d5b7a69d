import type { ReactNode } from "react";
import { type ApiToken, describeScopes, getSharedTranslator } from "@/lib/auth/pages";
import { Icon } from "./icon";

/** An app can call itself anything, so this goes wherever its name does. */
export async function AppOrigin({ kind, host }: Required<ApiToken>["client"]): Promise<ReactNode> {
  const t = await getSharedTranslator();
  if (kind === "declared") return t("apps.from.declared");
  if (!host) return t("apps.from.registered");
  return t.rich(kind === "document" ? "apps.from.document" : "apps.from.registeredAt", {
    host: (
      <bdi dir="ltr" translate="no" className="font-medium text-foreground">
        {host}
      </bdi>
    ),
  });
}

export async function AppScopes({ scopes }: Pick<ApiToken, "scopes">): Promise<ReactNode> {
  const t = await getSharedTranslator();
  return (
    <ul aria-label={t("apps.scopes")} className="my-1">
      {[...new Set(describeScopes(scopes, t))].map((words) => (
        <li key={words} className="flex gap-1.5">
          <Icon name="check" className="mt-0.5 size-3.5" />
          {words}
        </li>
      ))}
    </ul>
  );
}
