// Each user signs in and is given a token by the library's own code. Both routes answer with the
// user and the token. Only Foyer's checks a scope and that the user is enabled.

import { parseSettings } from "../../../lib/config/settings";
import { allFeatures } from "../../../lib/features";
import { createToken } from "../../../lib/features/api-tokens/manage";
import { createApp } from "../../../lib/runtime/app";
import { currentSession } from "../../../lib/runtime/current-session";
import type { Bench, Contender, Server } from "../contenders";
import { check, type Reply, send, type Task } from "../load";
import type { Row } from "../report";
import { type Visitor, visitorsOf } from "../visits";
import { compare, HANDLER_WARM_UP } from "./throughput";
import { compareUnderWrk } from "./under-wrk";

const ROUTE = "/api/v1/me";
const USERS = 32;
const MEASURED: Contender[] = ["tokens", "apiKey", "unsyncedApiKey"];

export function tokens(bench: Bench): Promise<Row[]> {
  const schedule = { warmUp: HANDLER_WARM_UP, roundMs: 200 };
  return compare(bench, "A token's request", MEASURED, schedule, async (server) =>
    calling(server, await issue(server)),
  );
}

export function tokensUnderWrk(bench: Bench): Promise<Row[]> {
  return compareUnderWrk(bench, "A token's request", MEASURED, HANDLER_WARM_UP, async (server) => {
    const issued = await issue(server);
    const { task } = await calling(server, issued);
    return { task, path: ROUTE, header: `authorization: Bearer ${issued[0]}` };
  });
}

async function calling(server: Server, issued: string[]): Promise<{ task: Task }> {
  const call = (token?: string): Promise<Reply> =>
    send(server.origin, ROUTE, { headers: { authorization: `Bearer ${token}` } });

  const refused = await call(`${issued[0]}x`);
  check(refused.status === 401, `${server.app} ${ROUTE} with a wrong token`, refused);
  return {
    async task(turn) {
      const reply = await call(issued[turn % USERS]);
      const isOwn = reply.body.includes(`user-${turn % USERS}@example.com`);
      check(reply.status === 200 && isOwn, `${server.app} ${ROUTE}`, reply);
    },
  };
}

async function issue(server: Server): Promise<string[]> {
  const visitors = await visitorsOf(server, USERS);
  return (server.app === "foyer" ? issueTokens : issueApiKeys)(server, visitors);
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
