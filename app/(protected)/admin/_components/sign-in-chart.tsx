import type { ReactNode } from "react";

interface Day {
  day: string;
  signIns: number;
  refusals: number;
}

const dayName = new Intl.DateTimeFormat("en", { month: "short", day: "numeric", timeZone: "UTC" });
const nameOf = ({ day }: Day): string => dayName.format(new Date(day));

export function SignInChart({ days }: { days: Day[] }): ReactNode {
  const busiest = Math.max(...days.map(({ signIns, refusals }) => signIns + refusals));
  // At least a sliver, or one refusal among thousands of sign-ins would not show.
  const height = (count: number): string =>
    count > 0 ? `max(2px, ${(100 * count) / busiest}%)` : "0";

  return (
    <figure className="card p-4 text-muted-foreground text-xs sm:p-5">
      <figcaption className="flex flex-wrap items-center gap-x-4 gap-y-1">
        <span className="mr-auto font-medium text-foreground text-sm">By day, in UTC</span>
        <span className="flex items-center gap-1.5">
          <span className="size-2.5 rounded-xs bg-primary" /> Sign-ins
        </span>
        <span className="flex items-center gap-1.5">
          <span className="size-2.5 rounded-xs bg-muted-foreground" /> Refusals
        </span>
      </figcaption>
      <p
        className="mt-3 border-border border-b border-dashed pb-0.5 tabular-nums"
        aria-hidden="true"
      >
        {busiest.toLocaleString("en")}
      </p>
      <ol className="flex h-28 gap-0.5 border-border border-b sm:gap-1">
        {days.map((day) => {
          const label = `${nameOf(day)}: ${day.signIns} signed in, ${day.refusals} refused`;
          return (
            <li
              key={day.day}
              title={label}
              className="relative flex flex-1 flex-col justify-end gap-px hover:bg-muted"
            >
              <span className="sr-only">{label}</span>
              <span
                className="rounded-t-xs bg-muted-foreground"
                style={{ height: height(day.refusals) }}
              />
              <span className="rounded-t-xs bg-primary" style={{ height: height(day.signIns) }} />
            </li>
          );
        })}
      </ol>
      <p className="mt-1.5 flex justify-between" aria-hidden="true">
        <span>{days[0] && nameOf(days[0])}</span>
        <span>Today</span>
      </p>
    </figure>
  );
}
