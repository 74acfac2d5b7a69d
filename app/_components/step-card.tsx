import type { ReactNode } from "react";
import { TONES } from "./badge";
import { Icon } from "./icon";
import { Logo } from "./logo";

/** A page that asks for one thing, and looks like the login page. `after` stands below its card. */
export function StepCard({
  after,
  children,
}: {
  after?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <main className="m-auto w-full max-w-108 px-4 py-10 text-center">
      <Logo />
      <div className="card mt-5 grid grid-cols-1 gap-5 rounded-2xl p-6 shadow-black/4 shadow-lg sm:p-8">
        {children}
      </div>
      {after && <div className="mt-5 text-sm">{after}</div>}
    </main>
  );
}

export function StepHeading({
  title,
  children,
}: {
  title: string;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="mb-1">
      <h1 className="title text-xl">{title}</h1>
      <p className="mt-1.5 text-balance text-muted-foreground text-sm wrap-anywhere">{children}</p>
    </div>
  );
}

export function StepError({ children }: { children: ReactNode }): ReactNode {
  return (
    <div role="alert" className={`flex gap-2.5 rounded-lg p-3 text-start text-sm ${TONES.bad}`}>
      <Icon name="alert" />
      <p className="min-w-0 grow text-foreground">{children}</p>
    </div>
  );
}
