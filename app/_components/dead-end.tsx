import type { ReactNode } from "react";
import { href } from "./href";
import { Logo } from "./logo";

interface Action {
  label: string;
  path: string;
}

/** Of several actions, the first is the main one. */
type Props = { title: string; children: ReactNode } & ({ action: Action } | { actions: Action[] });

/** Says why there is nothing to see, and offers a way on. */
export function DeadEnd({ title, children, ...ways }: Props): ReactNode {
  const actions = "action" in ways ? [ways.action] : ways.actions;
  return (
    <div className="mx-auto max-w-md py-10 text-center">
      <h1 className="title">{title}</h1>
      <p className="mt-2 text-balance text-muted-foreground text-sm">{children}</p>
      <p className="mt-6 flex flex-wrap justify-center gap-2">
        {actions.map(({ label, path }, index) => (
          <a
            key={label}
            href={href(path)}
            className={index === 0 ? "button button-primary" : "button"}
          >
            {label}
          </a>
        ))}
      </p>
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
