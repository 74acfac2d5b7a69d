import { once } from "node:events";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { freePort, listen } from "../../scripts/loopback";

// Linux lets 127.0.0.1 share a port with these two, as macOS does with the wildcard address.
test.for(["127.0.0.1", "127.0.0.2", "::1"])(
  "a port in use at %s is not free",
  async (host, { skip }) => {
    const port = await freePort();
    expect(await freePort(port)).toBe(port);

    const server = createServer();
    await once(server.listen(port, host), "listening").catch(() =>
      skip(`There is no ${host} here`),
    );
    onTestFinished(() => void server.close());
    expect(await freePort(port)).not.toBe(port);
  },
);

test("a free port is below those that the system gives to servers that start meanwhile", async () => {
  const servers = Array.from({ length: 20 }, () => createServer());
  onTestFinished(() => {
    for (const server of servers) server.close();
  });
  const free = await Promise.all(servers.map(() => freePort()));
  const given = await Promise.all(servers.map((server) => listen(server)));
  expect(Math.max(...free)).toBeLessThan(Math.min(...given));
});
