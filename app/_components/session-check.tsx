"use client";

import { useEffect } from "react";
import { href } from "./href";

let wasMounted = false;

/** Back and Forward show a page from memory. This reloads it if its user is no longer signed in. */
export function SessionCheck({ userId }: { userId: string }): null {
  useEffect(() => {
    async function check(): Promise<void> {
      // While the app cannot be reached, the page stays.
      const response = await fetch(href("/api/auth/session")).catch(() => undefined);
      if (response?.ok && (await response.json()).user?.id !== userId) location.reload();
    }
    const onPageShow = ({ persisted }: PageTransitionEvent): void => void (persisted && check());

    // Back from a public page mounts this anew, after the event.
    if (wasMounted) void check();
    wasMounted = true;
    addEventListener("popstate", check);
    addEventListener("pageshow", onPageShow);
    return () => {
      removeEventListener("popstate", check);
      removeEventListener("pageshow", onPageShow);
    };
  }, [userId]);
  return null;
}
