import type { ReactNode } from "react";
import type { ProviderState } from "@/lib/auth/pages";
import { Badge, type Tone } from "./badge";

const STATES: Record<ProviderState, [label: string, tone: Tone]> = {
  operational: ["Operational", "good"],
  degraded: ["Degraded", "warn"],
  unavailable: ["Unavailable", "bad"],
  misconfigured: ["Misconfigured", "bad"],
  not_contacted: ["Not used yet", "neutral"],
};

export function StateBadge({ state }: { state: ProviderState }): ReactNode {
  const [label, tone] = STATES[state];
  return (
    <Badge tone={tone}>
      <span className="size-1.5 rounded-full bg-current" />
      <span>{label}</span>
    </Badge>
  );
}
