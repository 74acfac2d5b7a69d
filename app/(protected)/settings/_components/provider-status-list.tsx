"use client";

import type { ReactNode } from "react";
import { LiveStatus, type LiveStatusProps } from "@/app/_components/live-status";
import { ProviderMark } from "@/app/_components/provider-mark";
import { RelativeTime } from "@/app/_components/relative-time";
import { Tile } from "@/app/_components/section";
import { StateBadge } from "@/app/_components/state-badge";
import type { ProviderState, ProviderStatus } from "@/lib/auth/pages";

/** Each is followed by a time, such as "5 minutes ago". */
const SINCE: Record<Exclude<ProviderState, "not_contacted" | "operational">, string> = {
  degraded: "Signing in may fail. The trouble began",
  unavailable: "Signing in does not work. The outage began",
  misconfigured: "Signing in does not work until we mend its setup. We noticed",
};

export function ProviderStatusList(props: LiveStatusProps): ReactNode {
  return <LiveStatus {...props} row={row} />;
}

function row({ name, mark, state, since }: ProviderStatus, now: number): ReactNode {
  return (
    <div className="flex items-center gap-3 text-sm">
      <Tile>
        <ProviderMark name={name} mark={mark} />
      </Tile>
      <div className="min-w-0 grow wrap-anywhere">
        <p
          className="flex flex-wrap items-center justify-between gap-x-2 font-medium"
          aria-live="polite"
        >
          {name} <StateBadge state={state} />
        </p>
        {/* A new element for each state, since a translator may have replaced the old text. */}
        <p key={state} className="mt-0.5 text-[0.8125rem] text-muted">
          {state === "not_contacted" || state === "operational" ? (
            "No trouble is known."
          ) : (
            <>
              {SINCE[state]} <RelativeTime at={since} now={now} />.
            </>
          )}
        </p>
      </div>
    </div>
  );
}
