import { setImmediate } from "node:timers/promises";
import { isOutage } from "../outage";
import type { Db } from "../schema";

/** Of the event loop, so an idle server does not wait. More than three gain nothing. */
const TURNS_TO_GATHER = 3;

interface Job {
  work(db: Db): Promise<unknown>;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/**
 * A sync holds up the whole process, so the work that arrives close together shares one
 * transaction. Nobody gets a result before that has committed.
 */
export class SharedCommits {
  private readonly waiting: Job[] = [];

  run<T>(db: Db, work: (db: Db) => Promise<T>): Promise<T> {
    if (this.waiting.length === 0) void this.gatherAndCommit(db);
    return new Promise((resolve, reject) => this.waiting.push({ work, resolve, reject }));
  }

  private async gatherAndCommit(db: Db): Promise<void> {
    for (let turn = 0; turn < TURNS_TO_GATHER; turn++) await setImmediate();
    await commit(db, this.waiting.splice(0));
  }
}

async function commit(db: Db, jobs: Job[]): Promise<void> {
  const results: unknown[] = [];
  try {
    await db.transaction().execute(async (transaction) => {
      for (const { work } of jobs) results.push(await work(transaction));
    });
    for (const [index, { resolve }] of jobs.entries()) resolve(results[index]);
  } catch (error) {
    // One job's fault must not fail the others. Savepoints would miss a key that is checked at commit.
    for (const job of jobs) {
      if (jobs.length === 1 || isOutage(error)) job.reject(error);
      else void commit(db, [job]);
    }
  }
}
