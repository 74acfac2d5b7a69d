// How a connection's last test went.
import type { ExactCode } from "../../protocol/error-codes";
import type { ConnectionRow } from "../../store/schema";

export interface Trial {
  at: number;
  /** Absent if it has passed. The detail is in English. */
  problem?: { code: ExactCode; detail: string };
  /** Whom a sign-in would have been for. Without `groups`, the provider has held them back. */
  person?: { subject: string; email?: string; name?: string; groups?: string[] };
  received: [name: string, value: string][];
  /** Rechecks are on, and would not work. */
  lacksRefreshToken?: boolean;
}

export function trialOf({ trial }: ConnectionRow): Trial | undefined {
  return trial ? JSON.parse(trial) : undefined;
}

export function hasPassed(row: ConnectionRow): boolean {
  const trial = trialOf(row);
  return trial !== undefined && !trial.problem;
}
