import type { ReactNode } from "react";
import type { ProviderState } from "@/lib/auth/pages";
import { en } from "@/lib/messages/en";
import { MethodState } from "./method-state";

/** In English, for pages of your own. A translated page uses MethodState. */
export function StateBadge({ state }: { state: ProviderState }): ReactNode {
  return <MethodState state={state} label={en[`state.${state}`]} />;
}
