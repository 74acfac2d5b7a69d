import type { ReactNode } from "react";
import type { Call } from "@/lib/auth/pages";

const [WIDTH, HEIGHT, STEP] = [120, 24, 4];

/** A bar for each recent call, the newest on the right. A failed one is red and at full height. */
export function LatencyChart({ calls }: { calls: Call[] }): ReactNode {
  if (calls.length === 0) return null;
  const latencies = calls.flatMap(({ ok, ms }) => (ok ? ms : [])).sort((a, b) => a - b);
  const slowest = Math.max(1, ...latencies);
  const median = latencies[Math.floor(latencies.length / 2)];

  const bars = (ok: boolean): string =>
    calls
      .map((call, index) => {
        // The square root keeps one slow call from flattening all the others.
        const height = call.ok ? Math.max(3, Math.sqrt(call.ms / slowest) * HEIGHT) : HEIGHT;
        return call.ok === ok
          ? `M${WIDTH - (calls.length - index - 0.5) * STEP} ${HEIGHT}v${-height}`
          : "";
      })
      .join("");

  return (
    <figure className="text-muted-foreground text-xs tabular-nums max-sm:mr-auto sm:text-right">
      <svg
        width={WIDTH}
        height={HEIGHT}
        strokeWidth={STEP - 1}
        role="img"
        aria-label={`${calls.length - latencies.length} of the last ${calls.length} calls failed`}
      >
        <path
          d={`M0.5 ${HEIGHT}h${WIDTH}`}
          strokeDasharray={`${STEP - 1} 1`}
          strokeWidth={6}
          className="stroke-border"
        />
        <path d={bars(true)} className="stroke-primary" />
        <path d={bars(false)} className="stroke-destructive" />
      </svg>
      <figcaption className="mt-0.5">
        {median === undefined ? "No good answer" : `Median ${median} ms`}
      </figcaption>
    </figure>
  );
}
