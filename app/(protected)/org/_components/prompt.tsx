import type { ReactNode } from "react";
import { OrganizationMark } from "@/app/_components/organization-mark";

interface Props {
  /** The organization that it is about. */
  name?: string;
  title: string;
  text: ReactNode;
  children: ReactNode;
}

/** A card that asks one question. */
export function Prompt({ name, title, text, children }: Props): ReactNode {
  return (
    <div className="card mx-auto grid max-w-md grid-cols-1 gap-2 p-6 text-center sm:mt-8 sm:p-8">
      {name && <OrganizationMark name={name} className="mx-auto mb-2 size-12 text-base" />}
      <h1 className="title text-xl wrap-anywhere">{title}</h1>
      <p className="mb-4 text-balance text-muted-foreground text-sm wrap-anywhere">{text}</p>
      {children}
    </div>
  );
}
