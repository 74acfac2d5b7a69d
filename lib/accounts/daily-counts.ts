import { run } from "../store/rows";
import type { Db } from "../store/schema";

const DAY_MS = 86_400_000;
/** A day has several rows, or on PostgreSQL every sign-in would wait for the one before to commit. */
const SLOTS = 16;

/** They name nobody, so deleting an account leaves them as they are. */
export interface Counts {
  signIns: number;
  registrations: number;
  refusals: number;
}

export async function addToCounts(db: Db, now: number, added: Partial<Counts>): Promise<void> {
  const { signIns = 0, registrations = 0, refusals = 0 } = added;
  const [day, slot] = [Math.floor(now / DAY_MS), Math.floor(Math.random() * SLOTS)];
  const text = `insert into foyer_daily_counts as c values (?, ?, ?, ?, ?) on conflict (day, slot)
    do update set sign_ins = c.sign_ins + excluded.sign_ins, refusals = c.refusals + excluded.refusals,
    registrations = c.registrations + excluded.registrations`;
  await run(db, text, [day, slot, signIns, registrations, refusals]);
}

/** One for each of the last `days` days in UTC, ending with today. `day` is as in "2026-12-31". */
export async function countsByDay(
  db: Db,
  now: number,
  days: number,
): Promise<(Counts & { day: string })[]> {
  const first = Math.floor(now / DAY_MS) - days + 1;
  const rows = await db
    .selectFrom("foyer_daily_counts")
    .selectAll()
    .where("day", ">=", first)
    .execute();
  return Array.from({ length: days }, (_, index) => {
    const sum = (column: "sign_ins" | "registrations" | "refusals"): number =>
      rows.reduce((total, row) => total + (row.day === first + index ? row[column] : 0), 0);
    return {
      day: new Date((first + index) * DAY_MS).toISOString().slice(0, 10),
      signIns: sum("sign_ins"),
      registrations: sum("registrations"),
      refusals: sum("refusals"),
    };
  });
}
