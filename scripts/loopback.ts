import { once } from "node:events";
import { type AddressInfo, createServer, type Server } from "node:net";

/** Listens on 127.0.0.1, by default on a free port, and returns the port. */
export async function listen(server: Server, port = 0): Promise<number> {
  await once(server.listen(port, "127.0.0.1"), "listening");
  return (server.address() as AddressInfo).port;
}

/** `preferred` if nothing listens on it, else any free port. */
export async function freePort(preferred = 0): Promise<number> {
  const server = createServer();
  const port = await listen(server, preferred).catch(() => listen(server));
  await once(server.close(), "close");
  return port;
}
