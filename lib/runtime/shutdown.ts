import { subscribe } from "node:diagnostics_channel";
import type { Server, ServerResponse } from "node:http";
import { constants } from "node:os";
import type { Log } from "../config/log";

/** Docker kills a process 10 seconds after it has asked it to stop. */
const GRACE_MS = 8000;
const PARENT_CHECK_MS = 500;

interface Exchange {
  server: Server;
  response: ServerResponse;
}

/** Next stops listening at a signal, but then waits for as long as any client keeps its connection. */
export function stopPromptly(log: Log): void {
  if (process.env.NEXT_MANUAL_SIG_HANDLE) return;
  for (const signal of ["SIGINT", "SIGTERM"] as const) {
    // Where Next does not listen, the signal ends the process at once, and a listener would prevent that.
    if (process.listenerCount(signal) > 0) process.once(signal, () => drain(signal, log));
  }
  if (/^next start\b[^&]*$/.test(process.env.npm_lifecycle_script ?? "")) stopWithParent();
}

function drain(signal: NodeJS.Signals, log: Log): void {
  subscribe("http.server.request.start", (exchange) => {
    (exchange as Exchange).response.shouldKeepAlive = false;
  });
  subscribe("http.server.response.finish", (exchange) => {
    setImmediate(() => (exchange as Exchange).server.closeIdleConnections());
  });
  setTimeout(() => {
    log("warn", "stopping with requests unfinished", { waitedMs: GRACE_MS });
    process.exit(128 + constants.signals[signal]);
  }, GRACE_MS).unref();
}

/** npm passes a signal to the shell that runs the script, and some shells end without passing it on. */
function stopWithParent(): void {
  const parent = process.ppid;
  const timer = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(timer);
    process.kill(process.pid, "SIGTERM");
  }, PARENT_CHECK_MS).unref();
}
