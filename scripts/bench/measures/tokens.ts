// Each user signs in and is given a token by the library's own code. Both routes answer with the
// user and the token. Only Foyer's checks a scope and that the user is enabled. It is measured
// behind the middleware, as it ships, and then without one, like Better Auth's.

import { parseSettings } from "../../../lib/config/settings";
import { allFeatures } from "../../../lib/features";
import { createToken } from "../../../lib/features/api-tokens/manage";
import { createApp } from "../../../lib/runtime/app";
import { currentSession } from "../../../lib/runtime/current-session";
import type { Bench, Contender, Server } from "../contenders";
import { check, type Reply, send } from "../load";
import type { Row } from "../report";
import { type Visitor, visitorsOf } from "../visits";
import { compare } from "./throughput";

const ROUTE = "/api/v1/me";
const DIRECT_ROUTE = "/api/auth/direct";
const USERS = 32;
const MEASURED: Contender[] = ["tokens", "apiKey", "unsyncedApiKey"];

export async function tokens(bench: Bench): Promise<Row[]> {
  const asShipped = await compareAt(bench, "A token's request", ROUTE);
  const direct = await compareAt(bench, "The same, outside Foyer's middleware", DIRECT_ROUTE);
  return [...asShipped, ...direct];
}

function compareAt(bench: Bench, title: string, foyersRoute: string): Promise<Row[]> {
  const schedule = { warmUp: 8000, roundMs: 200 };
  return compare(bench, title, MEASURED, schedule, async (server) => {
    const route = server.app === "foyer" ? foyersRoute : ROUTE;
    const issue = server.app === "foyer" ? issueTokens : issueApiKeys;
    const issued = await issue(server, await visitorsOf(server, USERS));
    const call = (token?: string): Promise<Reply> =>
      send(server.origin, route, { headers: { authorization: `Bearer ${token}` } });

    const refused = await call(`${issued[0]}x`);
    check(refused.status === 401, `${server.app} ${route} with a wrong token`, refused);
    return {
      async task(turn) {
        const reply = await call(issued[turn % USERS]);
        const isOwn = reply.body.includes(`user-${turn % USERS}@example.com`);
        check(reply.status === 200 && isOwn, `${server.app} ${route}`, reply);
      },
    };
  });
}

/** In this process, since the form in settings is a server action. */
async function issueTokens({ env }: Server, visitors: Visitor[]): Promise<string[]> {
  const app = createApp({
    ...allFeatures,
    settings: parseSettings(env),
    env,
    config: { log: () => {} },
  });
  const issued: string[] = [];
  for (const { cookie } of visitors) {
    const session = await currentSession(app, new Headers({ cookie }));
    if (!session) throw new Error("A visitor who has signed in has no session");
    const asked = { name: "bench", days: 30, scopes: [], nonce: "" };
    issued.push(await createToken({ app, session, userAgent: "" }, asked));
  }
  await app.store.close();
  return issued;
}

function issueApiKeys({ origin }: Server, visitors: Visitor[]): Promise<string[]> {
  return Promise.all(
    visitors.map(async ({ cookie }) => {
      const reply = await send(origin, "/api/auth/api-key/create", {
        method: "POST",
        headers: { origin, cookie, "content-type": "application/json" },
        body: JSON.stringify({ name: "bench", expiresIn: 30 * 86_400 }),
      });
      check(reply.status === 200, "a request for an API key", reply);
      return JSON.parse(reply.body).key;
    }),
  );
}
