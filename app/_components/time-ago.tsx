import type { ReactNode } from "react";
import { getSharedTranslator } from "@/lib/auth/pages";

export async function TimeAgo({ at, now }: { at: number; now: number }): Promise<ReactNode> {
  const t = await getSharedTranslator();
  const iso = new Date(at).toISOString();
  return (
    <time dateTime={iso} title={iso}>
      {t.timeAgo(at, now)}
    </time>
  );
}
