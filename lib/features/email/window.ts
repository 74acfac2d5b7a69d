import { type Pruner, pruneBefore } from "../../store/prune";

/** How long a mailed code counts against the limits on sends and wrong tries. */
export const EMAIL_WINDOW_MS = 3_600_000;

export const pruneCodes = (now: number): Pruner =>
  pruneBefore("foyer_email_codes", "id", "created_at", now - EMAIL_WINDOW_MS);
