import { randomBytes } from "node:crypto";
import { Store } from "../../lib/store";
import { freePort } from "../../scripts/loopback";
import { startPostgres } from "../../scripts/postgres";
import { built } from "./builds";
import { startNext } from "./next-server";
import { ScriptedProvider } from "./scripted-provider";
import { Visitor } from "./visitor";

const startBuilt = async (port: number, env: Record<string, string>) =>
  startNext(port, env, await built("foyer"));

/** Two production processes, started at once on one new PostgreSQL server, with provider "acme". */
export async function startCluster(
  cleanUp: (step: () => unknown) => void,
  more: Record<string, string> = {},
  { start = startBuilt, basePath = "" } = {},
) {
  const [postgres, provider] = await Promise.all([startPostgres(), ScriptedProvider.start()]);
  cleanUp(postgres.remove);
  cleanUp(provider.server.stop);
  const ports = [await freePort(), await freePort()];
  const url = `http://localhost:${ports[0]}${basePath}`;
  const env = {
    AUTH_URL: url,
    AUTH_SECRET: randomBytes(32).toString("hex"),
    DATABASE_URL: postgres.url,
    ...provider.env("acme"),
    ...more,
  };

  const instances = await Promise.all(ports.map((port) => start(port, env)));
  cleanUp(() => Promise.all(instances.map((instance) => instance.kill())));
  const store = new Store(postgres.url);
  cleanUp(() => store.close());

  return {
    url,
    env,
    postgres,
    provider,
    instances,
    ports,
    db: () => store.open(),
    async revive(index: number) {
      instances[index] = await start(ports[index], env);
    },
    /** A visitor behind a load balancer, which sends each request to the instance that `pick` names. */
    visitor(pick: () => number) {
      const send = async (request: Request) => {
        const { method, headers } = request;
        headers.set("x-forwarded-host", new URL(url).host);
        const target = request.url.replace(url, `http://127.0.0.1:${ports[pick()]}${basePath}`);
        return fetch(target, {
          method,
          headers,
          body: request.body && (await request.text()),
          redirect: "manual",
        });
      };
      return new Visitor(url, send);
    },
  };
}
