import type { ReactNode } from "react";
import { href } from "./href";
import { Logo } from "./logo";

interface Props {
  title: string;
  action: { label: string; path: string };
  children: ReactNode;
}

/** A whole page that says why there is nothing to see, and offers one way on. */
export function DeadEnd({ title, action, children }: Props): ReactNode {
  return (
    <main className="m-auto max-w-md px-6 py-16 text-center">
      <Logo />
      <h1 className="mt-8 font-semibold text-2xl tracking-tight">{title}</h1>
      <p className="mt-2 text-muted">{children}</p>
      <a href={href(action.path)} className="button button-primary mt-6">
        {action.label}
      </a>
    </main>
  );
}
