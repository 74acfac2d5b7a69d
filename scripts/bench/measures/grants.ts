// One server holds a million OAuth grants, each with an access token. A thousand of those call it,
// in turns with a thousand personal tokens of the same users.

import { parseSettings } from "../../../lib/config/settings";
import { allFeatures } from "../../../lib/features";
import { ACCESS_TOKEN_PREFIX, TOKEN_PREFIX } from "../../../lib/features/api-tokens/records";
import { digestOf } from "../../../lib/protocol/digest";
import { randomToken } from "../../../lib/protocol/random";
import { type App, createApp } from "../../../lib/runtime/app";
import { findRows, insertRow, updateRows } from "../../../lib/store/rows";
import { onBothStores } from "../both-stores";
import { type Bench, type Server, start } from "../contenders";
import { check, type Lane, median, medianRatio, race, send } from "../load";
import { type Row, ratioRow, whole } from "../report";
import { type SeedSql, seed } from "../seed";
import { HANDLER_WARM_UP } from "./throughput";

const USERS = 200_000;
const GRANTS = 1_000_000;
const CALLERS = 1000;

interface Caller {
  email: string;
  oauth: string;
  personal: string;
}

export function grants(bench: Bench): Promise<Row[]> {
  return onBothStores(bench, async (_bench, store, databaseUrl) => {
    await seed(bench, databaseUrl, USERS, 1, grantRows);
    const server = await start(bench, "tokens", databaseUrl, {
      env: { AUTH_OAUTH_SERVER: "true" },
    });
    const { env } = server;
    const app = createApp({
      ...allFeatures,
      settings: parseSettings(env),
      env,
      config: { log: () => {} },
    });
    const callers = await giveTokens(app);
    await app.store.close();

    const lanes = [calling(server, callers, "oauth"), calling(server, callers, "personal")];
    const results = await race(lanes, {
      rounds: bench.rounds,
      roundMs: 250,
      warmUp: HANDLER_WARM_UP,
    });
    await server.stop();
    const [oauth = [], personal = []] = results.map(({ rates }) => rates);
    const row = ratioRow(
      "An OAuth client's call against a personal token's",
      medianRatio(oauth, personal),
    );
    return [
      { measure: `**${whole(GRANTS)} grants, ${store}**`, result: "" },
      {
        ...row,
        result: `${row.result} (${whole(median(oauth))} against ${whole(median(personal))} a second)`,
      },
    ];
  });
}

function grantRows({ id, insert, now }: SeedSql): string[] {
  const owner = id(`(n % ${USERS})`);
  const grant = `${owner} || '-' || (n / ${USERS})`;
  const shared = {
    hash: grant,
    scopes: "'[]'",
    resource: "'https://example.com'",
    expires_at: now + 86_400_000,
  };
  return [
    insert("foyer_api_tokens", GRANTS, {
      ...shared,
      id: grant,
      user_id: owner,
      identity_id: owner,
      name: "'Example'",
      client: `'{"id":"https://client.example/client.json","kind":"document","host":"client.example"}'`,
      created_at: `${now} - n`,
    }),
    insert("foyer_oauth_tokens", GRANTS, { ...shared, grant_id: grant, serial: 1 }),
  ];
}

/** SQL cannot hash, so the callers' rows get real tokens here. They are spread over the whole table. */
async function giveTokens({ store, settings }: App): Promise<Caller[]> {
  const callers: Caller[] = [];
  for (let nth = 0; nth < USERS; nth += USERS / CALLERS) {
    const email = `user-${nth}@example.com`;
    const caller = {
      email,
      oauth: ACCESS_TOKEN_PREFIX + randomToken(),
      personal: TOKEN_PREFIX + randomToken(),
    };
    await store.write(async (db) => {
      const [identity] = await findRows(db, "identities", { verified_email: email });
      const [grant] = await findRows(db, "foyer_api_tokens", { user_id: identity?.user_id });
      if (!grant) throw new Error("The seed lacks a grant");
      // Narrower than the app, as an MCP client's is, so that its path is checked.
      const access = { hash: digestOf(caller.oauth), resource: `${settings.url}/api/v1` };
      await updateRows(db, "foyer_oauth_tokens", { grant_id: grant.id }, access);
      const own = {
        id: crypto.randomUUID(),
        hash: digestOf(caller.personal),
        client: null,
        resource: null,
      };
      await insertRow(db, "foyer_api_tokens", { ...grant, ...own });
    });
    callers.push(caller);
  }
  return callers;
}

function calling(server: Server, callers: Caller[], kind: "oauth" | "personal"): Lane {
  return {
    server,
    async task(turn) {
      const caller = callers[turn % CALLERS] as Caller;
      const reply = await send(server.origin, "/api/v1/me", {
        headers: { authorization: `Bearer ${caller[kind]}` },
      });
      const isOwn =
        reply.body.includes(caller.email) &&
        reply.body.includes("client.example") === (kind === "oauth");
      check(reply.status === 200 && isOwn, `a call with a token (${kind})`, reply);
    },
  };
}
