import { once } from "node:events";
import { type AddressInfo, createServer, type Server } from "node:net";

/** Listens on 127.0.0.1, by default on a free port, and returns the port. */
export async function listen(server: Server, port = 0): Promise<number> {
  await once(server.listen(port, "127.0.0.1"), "listening");
  return (server.address() as AddressInfo).port;
}

/** `preferred` if nothing listens on it, else any free port. */
export async function freePort(preferred = 0): Promise<number> {
  if (preferred && !(await isTaken(preferred))) return preferred;
  const server = createServer();
  const port = await listen(server);
  await once(server.close(), "close");
  return port;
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
