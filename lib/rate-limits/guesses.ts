import type { Db } from "../store/schema";
import { forgetUses, giveBack, type Limit, takeFromLimit } from "./shared-limit";

/**
 * Limits the guesses at one secret. Each is counted before it is judged, so that guesses which race
 * cannot pass the limit together. A right one is then given back.
 */
export class Guesses {
  constructor(
    private readonly key: string[],
    private readonly limits: Limit[],
  ) {}

  /** False if a limit is used up. */
  async take(db: Db, now: number): Promise<boolean> {
    for (const limit of this.limits)
      if (!(await takeFromLimit(db, this.keyOf(limit), limit, now)).ok) return false;
    return true;
  }

  async giveBack(db: Db): Promise<void> {
    for (const limit of this.limits) await giveBack(db, this.keyOf(limit));
  }

  async forget(db: Db): Promise<void> {
    for (const limit of this.limits) await forgetUses(db, this.keyOf(limit));
  }

  private keyOf({ seconds }: Limit): string[] {
    return [...this.key, String(seconds)];
  }
}
