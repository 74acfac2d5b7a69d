import type { ReactNode } from "react";
import { relativeTime } from "@/lib/messages/relative-time";

/** In English, for the console. A translated page uses TimeAgo. */
export function RelativeTime({ at, now }: { at: number; now: number }): ReactNode {
  const iso = new Date(at).toISOString();
  return (
    <time dateTime={iso} title={iso}>
      {relativeTime(at, now, "en") ?? "just now"}
    </time>
  );
}
