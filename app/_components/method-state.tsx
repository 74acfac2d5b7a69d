import type { ReactNode } from "react";
import type { ProviderState } from "@/lib/auth/pages";
import { Badge, type Tone } from "./badge";

const TONES: Record<ProviderState, Tone> = {
  operational: "good",
  degraded: "warn",
  unavailable: "bad",
  misconfigured: "bad",
  not_contacted: "neutral",
};

export function MethodState({ state, label }: { state: ProviderState; label: string }): ReactNode {
  return (
    <Badge tone={TONES[state]}>
      <span className="size-1.5 rounded-full bg-current" />
      <span>{label}</span>
    </Badge>
  );
}
