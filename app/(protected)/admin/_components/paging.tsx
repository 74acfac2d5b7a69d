import Link from "next/link";
import type { ReactNode } from "react";

interface Props {
  path: string;
  query: Record<string, string | undefined>;
  next?: string;
  labels?: [first: string, next: string];
}

export function Paging({
  path,
  query: { search, only, organization, after },
  next,
  labels = ["Back to the newest", "Older"],
}: Props): ReactNode {
  if (!after && !next) return null;
  const kept = {
    ...(search && { search }),
    ...(only && { only }),
    ...(organization && { organization }),
  };
  return (
    <nav aria-label="Pages" className="mt-4 flex gap-2">
      {after && (
        <Link href={{ pathname: path, query: kept }} prefetch={false} className="button">
          {labels[0]}
        </Link>
      )}
      {next && (
        <Link
          href={{ pathname: path, query: { ...kept, after: next } }}
          prefetch={false}
          className="button ml-auto"
        >
          {labels[1]}
        </Link>
      )}
    </nav>
  );
}
