import type { ReactNode } from "react";

interface SectionProps {
  id: string;
  title: string;
  about: string;
  children: ReactNode;
}

export function Section({ id, title, about, children }: SectionProps): ReactNode {
  return (
    <section id={id} aria-labelledby={`${id}-title`} className="mt-9">
      <h2 id={`${id}-title`} className="font-semibold">
        {title}
      </h2>
      <p className="mt-0.5 text-muted-foreground text-sm">{about}</p>
      <div className="card mt-3 divide-y divide-border">{children}</div>
    </section>
  );
}

interface RowProps {
  lead?: ReactNode;
  title: ReactNode;
  action?: ReactNode;
  children: ReactNode;
}

export function Row({ lead, title, action, children }: RowProps): ReactNode {
  return (
    <li className="flex flex-wrap items-center justify-end gap-x-3 gap-y-2 px-4 py-3.5 sm:px-5">
      <div className="flex min-w-0 grow basis-40 gap-3">
        {lead && <Tile>{lead}</Tile>}
        <div className="min-w-0 grow text-sm wrap-anywhere">
          <div className="flex flex-wrap items-center gap-x-2 gap-y-0.5 font-medium">{title}</div>
          <div className="mt-0.5 text-[0.8125rem] text-muted-foreground">{children}</div>
        </div>
      </div>
      {action}
    </li>
  );
}

export function Tile({ children }: { children: ReactNode }): ReactNode {
  return (
    <span className="grid size-9 shrink-0 place-items-center rounded-lg border border-border bg-background text-muted-foreground">
      {children}
    </span>
  );
}

/** The last strip of a card, for what applies to all of it. */
export function Footer({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="flex flex-wrap items-center justify-end gap-2 rounded-b-xl bg-background/60 px-4 py-3 sm:px-5">
      {children}
    </div>
  );
}

export function Empty({ children }: { children: ReactNode }): ReactNode {
  return <p className="px-4 py-3.5 text-muted-foreground text-sm sm:px-5">{children}</p>;
}
