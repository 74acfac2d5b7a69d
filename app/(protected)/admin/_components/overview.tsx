import type { ReactNode } from "react";
import { adminPage, MAX_CONFLICTS_LISTED } from "@/lib/auth/pages";
import { ConflictList } from "./conflict-list";
import { SignInChart } from "./sign-in-chart";

export async function Overview(): Promise<ReactNode> {
  const { directory, status } = await adminPage();
  const [{ users, isEstimate, disabled }, days, conflicts] = await Promise.all([
    directory.countUsers(),
    directory.countsByDay(),
    directory.listConflicts(),
  ]);
  const sum = (kind: "signIns" | "registrations" | "refusals"): number =>
    days.reduce((total, day) => total + day[kind], 0);
  const lately = `in ${days.length} days`;
  const totals = [
    [isEstimate ? "Users, roughly" : "Users", users, `${disabled.toLocaleString("en")} disabled`],
    ["New users", sum("registrations"), lately],
    ["Sign-ins", sum("signIns"), lately],
    ["Refusals", sum("refusals"), lately],
  ] as const;

  return (
    <>
      <dl className="mt-5 mb-3 grid grid-cols-2 gap-3 lg:grid-cols-4">
        {totals.map(([term, count, note]) => (
          <div key={term} className="card p-4 sm:px-5">
            <dt className="text-muted-foreground text-sm">{term}</dt>
            <dd className="mt-1 font-semibold text-2xl tabular-nums tracking-tight">
              {count.toLocaleString("en")}
            </dd>
            <dd className="text-muted-foreground text-xs">{note}</dd>
          </div>
        ))}
      </dl>
      <SignInChart days={days} />
      {conflicts.length > 0 && (
        <section aria-labelledby="conflicts" className="mt-8">
          <h2 id="conflicts" className="font-semibold">
            Refused over an email address
          </h2>
          <div className="card mt-3 max-h-80 overflow-y-auto">
            <ConflictList conflicts={conflicts} status={status} />
          </div>
          {conflicts.length === MAX_CONFLICTS_LISTED && (
            <p className="mt-3 text-muted-foreground text-sm">
              These are the newest {MAX_CONFLICTS_LISTED}. Older ones are on their users' pages.
            </p>
          )}
        </section>
      )}
    </>
  );
}
