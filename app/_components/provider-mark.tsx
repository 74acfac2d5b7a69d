import type { CSSProperties, ReactNode } from "react";
import type { Mark } from "@/lib/auth/pages";
import { initials } from "./initials";

interface Props {
  name: string;
  mark?: Mark;
}

export function ProviderMark({ name, mark }: Props): ReactNode {
  if (!mark) {
    return (
      <span
        className="grid size-4.5 shrink-0 place-items-center rounded-[calc(var(--radius)*0.625)] bg-muted-foreground font-bold text-[0.5rem] text-card"
        aria-hidden="true"
      >
        {initials(name)}
      </span>
    );
  }
  const style = { "--brand": `#${mark.hex ?? "17181c"}` } as CSSProperties;
  return (
    <svg viewBox="0 0 24 24" className="mark size-4.5 shrink-0" style={style} aria-hidden="true">
      <path d={mark.path} />
    </svg>
  );
}
