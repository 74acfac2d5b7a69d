import type { ReactNode } from "react";

export const TONES = {
  neutral: "bg-muted text-muted-foreground",
  accent: "bg-primary/10 text-primary",
  good: "bg-success/10 text-success",
  warn: "bg-warning/10 text-warning",
  bad: "bg-destructive/10 text-destructive",
};

export type Tone = keyof typeof TONES;

export function Badge({
  tone = "neutral",
  children,
}: {
  tone?: Tone;
  children: ReactNode;
}): ReactNode {
  return (
    <span
      className={`inline-flex max-w-full shrink-0 items-center wrap-anywhere gap-1 rounded-full px-2 py-0.5 font-medium text-xs ${TONES[tone]}`}
    >
      {children}
    </span>
  );
}
