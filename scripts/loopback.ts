import { randomInt } from "node:crypto";
import { once } from "node:events";
import { type AddressInfo, createServer, type Server } from "node:net";

/** Listens on 127.0.0.1, by default on a free port, and returns the port. */
export async function listen(server: Server, port = 0): Promise<number> {
  await once(server.listen(port, "127.0.0.1"), "listening");
  return (server.address() as AddressInfo).port;
}

/** Above the ports that browsers refuse, and below those that a system hands out by itself. */
const UNASSIGNED = [10_081, 32_768] as const;

/**
 * `preferred` if nothing listens on it, else any free port. It is not one that the system picks,
 * since the system could pick it again for another server before the caller's has started.
 */
export async function freePort(preferred = 0): Promise<number> {
  if (preferred && !(await isTaken(preferred))) return preferred;
  for (let tries = 0; tries < 100; tries++) {
    const port = randomInt(...UNASSIGNED);
    if (!(await isTaken(port))) return port;
  }
  throw new Error("No port is free, or this process is not allowed to listen on one.");
}

/** Tries each address, since macOS and Windows let a wildcard and a single address share a port. */
async function isTaken(port: number): Promise<boolean> {
  for (const host of ["127.0.0.1", "::1", "0.0.0.0", "::"]) {
    const server = createServer();
    try {
      await once(server.listen(port, host), "listening");
      await once(server.close(), "close");
    } catch (error) {
      // Any other error from an IPv6 address means that the machine has none.
      if (!host.includes(":") || (error as NodeJS.ErrnoException).code === "EADDRINUSE")
        return true;
    }
  }
  return false;
}
