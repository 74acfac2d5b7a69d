import type { Log } from "../config/log";
import { ABANDONED_AFTER_IDLE_PERIODS } from "./limits";

const CHECKS_PER_PERIOD = 5;

interface Holder {
  /** Whether other queries are waiting for what this one holds. */
  isInTheWay(): boolean;
  giveUp(): void;
}

/** Takes a connection back from code that has stopped using it, as after a throw with no rollback. */
export class IdleWatch {
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly idleMs: number,
    private readonly holder: Holder,
  ) {}

  start(): void {
    this.stop();
    let checks = 0;
    this.timer = setInterval(() => {
      const periods = ++checks / CHECKS_PER_PERIOD;
      if (periods < (this.holder.isInTheWay() ? 1 : ABANDONED_AFTER_IDLE_PERIODS)) return;
      this.stop();
      this.holder.giveUp();
    }, this.idleMs / CHECKS_PER_PERIOD).unref();
  }

  stop(): void {
    clearInterval(this.timer);
  }
}

/** Logs the rollback, and returns the error that the transaction's later queries get. */
export function reportIdleTransaction(log: Log): Error {
  const fix =
    "Commit or roll back after each startTransaction(), also on an error, and make no slow call inside a transaction";
  log("error", "idle transaction rolled back", { fix });
  return new Error(`This transaction stood idle, and was rolled back. ${fix}`);
}
