import { createServer } from "node:http";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { listen } from "../../scripts/loopback";

export type Handler = (request: Request) => Response | Promise<Response>;

/** A real HTTP server on 127.0.0.1. A handler that throws drops the connection. */
export async function serve(handler: Handler) {
  const server = createServer(async (incoming, outgoing) => {
    try {
      const body = await buffer(incoming);
      const { method, headers } = incoming;
      const response = await handler(
        new Request(url + incoming.url, {
          method,
          headers,
          body: body.length > 0 ? body : undefined,
        }),
      );
      outgoing.writeHead(response.status, [...response.headers].flat());
      if (response.body)
        Readable.fromWeb(response.body)
          .on("error", () => outgoing.destroy())
          .pipe(outgoing);
      else outgoing.end();
    } catch {
      outgoing.destroy();
    }
  });
  const port = await listen(server);
  const url = `http://127.0.0.1:${port}`;

  return {
    url,
    /** Connections are refused until `resume`. */
    async stop() {
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
    },
    async resume() {
      await listen(server, port);
    },
  };
}
