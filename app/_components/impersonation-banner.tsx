"use client";

import { usePathname } from "next/navigation";
import { type ReactNode, useEffect, useState } from "react";
import type { ImpersonationNotice } from "@/lib/auth/layout";
import { href } from "./href";

const ROUTE = "/api/auth/impersonation";

/** A layout outlives its request, and a static page has none. So a browser that is marked asks the server. */
export function ImpersonationBanner({
  initial,
}: {
  initial: ImpersonationNotice | null;
}): ReactNode {
  const [notice, setNotice] = useState(initial);
  const path = usePathname();

  useEffect(() => {
    async function ask(): Promise<void> {
      if (!document.cookie.includes("foyer.impersonation=") && !notice) return;
      // While the app cannot be reached, the banner stays as it is.
      const response = await fetch(href(ROUTE)).catch(() => undefined);
      if (response?.ok) setNotice(await response.json());
    }
    void ask();
    addEventListener("focus", ask);
    return () => removeEventListener("focus", ask);
  }, [path, notice === null]);

  if (!notice) return null;
  return (
    <aside
      aria-label={notice.back}
      lang={notice.locale}
      className="impersonation-banner top-0 z-10 sm:sticky border-warning/60 border-b bg-card text-foreground text-sm"
    >
      <form
        method="post"
        action={href(`${ROUTE}/stop`)}
        className="flex flex-wrap items-center justify-center gap-x-4 gap-y-2 bg-warning/15 px-4 py-2"
      >
        <p className="min-w-0 text-center font-medium wrap-anywhere">{notice.text}</p>
        <button type="submit" className="button">
          {notice.back}
        </button>
      </form>
    </aside>
  );
}
