// Hashes share Node's four worker threads with cookie decryption, and each takes 32 MiB. So only a
// few run at once, and a flood is turned away before it can starve session checks.
import { availableParallelism } from "node:os";
import { processWide } from "../../config/process-wide";
import { AuthError } from "../../protocol/errors";

const AT_ONCE = availableParallelism() >= 4 ? 2 : 1;
export const MAX_WAITING = 24;

const queue = processWide("password queue", () => ({ running: 0, waiting: [] as (() => void)[] }));

/** Throws `server_busy` if the queue is full. */
export function requireRoom(): void {
  if (queue.waiting.length >= MAX_WAITING)
    throw new AuthError("server_busy", "too many passwords are waiting to be checked");
}

export async function inTurn<T>(work: () => Promise<T>): Promise<T> {
  requireRoom();
  if (queue.running < AT_ONCE) queue.running++;
  else await new Promise<void>((resolve) => queue.waiting.push(resolve));
  try {
    return await work();
  } finally {
    const next = queue.waiting.shift();
    if (next) next();
    else queue.running--;
  }
}
