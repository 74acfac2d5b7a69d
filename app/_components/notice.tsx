import type { ReactNode } from "react";
import { getSharedTranslator, isExactCode } from "@/lib/auth/pages";
import { Toast } from "./toast";

/** It tells how the last action ended. The address gives only a code, so it cannot put words on the page. */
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
  const isError = isExactCode(error);
  const text = isError
    ? t.error(error, providerName)
    : Object.entries(outcomes)
        .find(([name]) => name === done)?.[1]
        .replace("{provider}", () => providerName ?? t("settings.unknownProvider"));

  // The region is always there, since a screen reader announces only changes to one that it knows.
  return (
    <div role="status">
      {text && (
        <Toast key={text} tone={isError ? "failed" : "done"} path={isError ? undefined : path}>
          {text} {isError && <span className="text-muted-foreground text-xs">({error})</span>}
        </Toast>
      )}
    </div>
  );
}
