import type { Route } from "next";
import Link from "next/link";
import type { ReactNode } from "react";
import { Avatar } from "@/app/_components/avatar";
import { Badge } from "@/app/_components/badge";
import { Icon } from "@/app/_components/icon";
import { requireUser } from "@/lib/auth";
import { getTranslator, titled } from "@/lib/auth/pages";

export const generateMetadata = titled("dashboard.title");

const NEXT_STEPS = [
  { href: "/settings#identities", topic: "methods" },
  { href: "/settings#devices", topic: "devices" },
  { href: "/admin", topic: "admin" },
] as const;

export default async function Dashboard(): Promise<ReactNode> {
  const user = await requireUser();
  const t = await getTranslator();

  return (
    <>
      <div className="flex items-center gap-4">
        <Avatar user={user} className="size-14 text-lg" />
        <div className="min-w-0">
          <h1 className="line-clamp-2 title wrap-anywhere">
            {user.name ? t("dashboard.welcomeByName", { name: user.name }) : t("dashboard.welcome")}
          </h1>
          <p className="mt-0.5 flex flex-wrap items-center gap-2 text-muted-foreground text-sm wrap-anywhere">
            {user.email ?? t("dashboard.signedIn")}
            {user.roles.map((role) => (
              <Badge key={role} tone="accent">
                {role}
              </Badge>
            ))}
          </p>
        </div>
      </div>

      <ul className="mt-10 grid gap-4 md:grid-cols-3">
        {NEXT_STEPS.map(({ href, topic }) => (
          <li key={href}>
            <Link
              href={href as Route}
              className="card block h-full p-5 transition-colors hover:border-primary"
            >
              <h2 className="flex items-center justify-between gap-2 font-semibold">
                {t(`dashboard.${topic}.title`)}
                <Icon name="arrow" className="size-4 text-primary" />
              </h2>
              <p className="mt-1.5 text-muted-foreground text-sm">{t(`dashboard.${topic}.text`)}</p>
            </Link>
          </li>
        ))}
      </ul>

      <p className="mt-4 rounded-xl border border-edge border-dashed px-6 py-14 text-center text-muted-foreground text-sm">
        {t.rich("dashboard.placeholder", { file: <code>app/(protected)/dashboard/page.tsx</code> })}
      </p>
    </>
  );
}
