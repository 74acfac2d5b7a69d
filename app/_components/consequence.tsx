import type { ReactNode } from "react";
import type { Consequences } from "@/lib/auth/pages";

const BOX = "block rounded-lg border px-3 py-2 font-medium text-foreground";

interface Props {
  of?: Consequences;
  /** What the change always does. A refusal takes its place. */
  children?: ReactNode;
}

/** Goes inside a confirmation. Its form may then destroy no more than this has said. */
export function Consequence({ of: consequences, children }: Props): ReactNode {
  if (!consequences) return children;
  const { text, refusal, announced } = consequences;
  if (refusal)
    return (
      <span data-refused className={`${BOX} mt-3 border-destructive/40 bg-destructive/10`}>
        {text}
      </span>
    );
  return (
    <>
      {children}{" "}
      {text && <span className={`${BOX} mt-3 border-warning/40 bg-warning/10`}>{text}</span>}
      <input type="hidden" name="announced" value={announced} />
    </>
  );
}
