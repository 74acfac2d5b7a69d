import type { ReactNode } from "react";
import { href } from "./href";
import { Logo } from "./logo";

interface Props {
  title: string;
  action: { label: string; path: string };
  children: ReactNode;
}

/** Says why there is nothing to see, and offers one way on. */
export function DeadEnd({ title, action, children }: Props): ReactNode {
  return (
    <div className="mx-auto max-w-md py-8 text-center">
      <h1 className="font-semibold text-2xl tracking-tight">{title}</h1>
      <p className="mt-2 text-muted">{children}</p>
      <a href={href(action.path)} className="button button-primary mt-6">
        {action.label}
      </a>
    </div>
  );
}

/** The same as a whole page, where no layout supplies a header. */
export function DeadEndPage(props: Props): ReactNode {
  return (
    <main className="m-auto px-6 py-16 text-center">
      <Logo />
      <DeadEnd {...props} />
    </main>
  );
}
