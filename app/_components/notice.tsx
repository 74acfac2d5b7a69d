import type { Route } from "next";
import Link from "next/link";
import type { ReactNode } from "react";
import { Icon } from "@/app/_components/icon";
import { getSharedTranslator, isErrorCode } from "@/lib/auth/pages";

/** Put it first on a page. It tells how the last action ended. The address gives only a code, so it cannot put words on the page. */
export async function Notice({
  path,
  outcomes,
  done,
  error,
  providerName,
}: {
  /** The page that it is on. */
  path: string;
  /** Each may have a {provider}. */
  outcomes: Record<string, string>;
  done?: string;
  error?: string;
  providerName?: string;
}): Promise<ReactNode> {
  const t = await getSharedTranslator();
  const isError = isErrorCode(error);
  const text = isError
    ? t.error(error, providerName)
    : Object.entries(outcomes)
        .find(([name]) => name === done)?.[1]
        .replace("{provider}", () => providerName ?? t("settings.unknownProvider"));

  // The region is always there, since a screen reader announces only changes to one that it knows.
  return (
    <div role="status" className="sticky top-14 z-10 md:top-4">
      {text && (
        <p
          key={text}
          className={`notice card mb-6 flex items-center gap-2.5 py-1.5 ps-3.5 pe-1.5 text-sm shadow-md ${isError ? "border-destructive/40" : "border-success/40"}`}
        >
          <Icon
            name={isError ? "alert" : "check"}
            className={`size-5 ${isError ? "text-destructive" : "text-success"}`}
          />
          <span className="grow py-1">
            {text} {isError && <span className="text-muted-foreground text-xs">({error})</span>}
          </span>
          <Link
            href={path as Route}
            replace
            scroll={false}
            prefetch={false}
            aria-label={t("common.dismiss")}
            className="rounded-lg p-2 text-muted-foreground hover:bg-muted"
          >
            <Icon name="close" className="size-4" />
          </Link>
        </p>
      )}
    </div>
  );
}
