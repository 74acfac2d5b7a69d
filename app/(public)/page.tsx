import type { ReactNode } from "react";
import { LegalLinks } from "@/app/_components/legal-links";
import { getTranslator } from "@/lib/auth/pages";
import { href } from "../_components/href";
import { Icon } from "../_components/icon";
import { Logo } from "../_components/logo";
import { brand } from "../brand";

const FEATURES = [
  { icon: "blocks", topic: "methods" },
  { icon: "pulse", topic: "outages" },
  { icon: "shield", topic: "sessions" },
] as const;

/** Static, so the same for everyone. The login page sends on whoever is signed in already. */
export default async function Landing(): Promise<ReactNode> {
  const t = await getTranslator();
  return (
    <div className="mx-auto flex w-full max-w-5xl grow flex-col px-5">
      <header className="py-5">
        <Logo />
      </header>
      <main className="my-auto pt-8 pb-20">
        <div className="grid items-center gap-10 md:grid-cols-[3fr_2fr]">
          <div>
            <h1 className="font-semibold text-4xl tracking-tight sm:text-5xl sm:leading-[1.1]">
              {brand.tagline}
            </h1>
            <p className="mt-5 max-w-lg text-lg text-muted-foreground">{t("home.lead")}</p>
            <a href={href("/login")} className="button button-primary mt-8 min-h-12 px-6 text-base">
              {t("home.signIn")}
              <Icon name="arrow" />
            </a>
          </div>
          <svg
            viewBox="0 0 240 240"
            className="mx-auto hidden w-full max-w-72 fill-primary md:block"
            aria-hidden="true"
          >
            <path opacity={0.1} d="M10 240V110a110 110 0 0 1 220 0v130z" />
            <path opacity={0.2} d="M42 240V122a78 78 0 0 1 156 0v118z" />
            <path d="M74 240V134a46 46 0 0 1 92 0v106z" />
            <circle cx={150} cy={178} r={4} className="fill-background" />
          </svg>
        </div>
        <ul className="mt-16 grid gap-4 md:grid-cols-3">
          {FEATURES.map(({ icon, topic }) => (
            <li key={topic} className="card p-6">
              <Icon name={icon} className="size-6 text-primary" />
              <h2 className="mt-4 font-semibold">{t(`home.${topic}.title`)}</h2>
              <p className="mt-1.5 text-muted-foreground text-sm leading-relaxed">
                {t(`home.${topic}.text`)}
              </p>
            </li>
          ))}
        </ul>
        <LegalLinks />
      </main>
    </div>
  );
}
