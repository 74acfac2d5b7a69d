import type { ReactNode } from "react";
import { Badge } from "@/app/_components/badge";
import { href } from "@/app/_components/href";
import { MethodState } from "@/app/_components/method-state";
import { ProviderMark } from "@/app/_components/provider-mark";
import type { LoginPage } from "@/lib/auth/pages";
import { getTranslator } from "@/lib/auth/pages";

export async function ProviderList({
  choices,
  startPath,
}: Pick<LoginPage, "choices" | "startPath">): Promise<ReactNode> {
  const t = await getTranslator();
  const isGrid = choices.length > 3;
  return (
    <ul className="flex flex-wrap gap-2.5">
      {choices.map(({ id, name, mark, state, isLastUsed }) => {
        const isTroubled = state !== "operational" && state !== "not_contacted";
        return (
          <li key={id} className={`min-w-0 grow ${isGrid ? "basis-32" : "basis-full"}`}>
            {/* Not a <Link>, which would prefetch. One that is down stays live: a click probes it. */}
            <a href={href(startPath(id))} className="button relative min-h-10 w-full gap-2.5">
              <ProviderMark name={name} mark={mark} />
              <span className={isGrid ? "sr-only" : "truncate"}>
                {t("login.continueWith", { provider: name })}
              </span>
              {isGrid && (
                <span className="truncate" aria-hidden="true">
                  {name}
                </span>
              )}
              {(isTroubled || isLastUsed) && (
                // On the border, so that no button is taller or off centre for having one.
                <span className="absolute -top-2.5 end-2 flex origin-right rtl:origin-left scale-85 rounded-full bg-card ring-2 ring-card">
                  {isTroubled ? (
                    <MethodState state={state} label={t(`state.${state}`)} />
                  ) : (
                    <Badge tone="accent">{t("login.lastUsed")}</Badge>
                  )}
                </span>
              )}
            </a>
          </li>
        );
      })}
    </ul>
  );
}
