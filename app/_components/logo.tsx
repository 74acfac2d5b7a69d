import type { ReactNode } from "react";
import { brand } from "../brand";
import { href } from "./href";

export function Logo({ to = "/" }: { to?: string }): ReactNode {
  return (
    <a
      href={href(to)}
      className="inline-flex items-center gap-2 rounded font-semibold text-lg tracking-tight"
    >
      <svg viewBox="0 0 24 24" className="size-6 fill-primary" aria-hidden="true">
        <path fillRule="evenodd" d="M4 22V10a8 8 0 0 1 16 0v12zm5 0h6V11a3 3 0 0 0-6 0z" />
      </svg>
      {brand.name}
    </a>
  );
}
