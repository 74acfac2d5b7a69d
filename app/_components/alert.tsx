import type { ReactNode } from "react";
import { TONES } from "./badge";
import { Icon } from "./icon";

const ICONS = { good: "check", neutral: "info", bad: "alert" } as const;

export function Alert({
  tone,
  children,
}: {
  tone: keyof typeof ICONS;
  children: ReactNode;
}): ReactNode {
  return (
    <div
      role={tone === "good" ? "status" : "alert"}
      className={`flex gap-2.5 rounded-lg p-3 text-start text-sm ${TONES[tone]}`}
    >
      <Icon name={ICONS[tone]} />
      <div className="min-w-0 grow text-foreground">{children}</div>
    </div>
  );
}
