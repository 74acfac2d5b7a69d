// Two stores are seeded with few and many live sessions, with no ID tokens. The timed sign-ins add
// their sessions to both. Then the larger store explains the queries of a sign-in and of /api/me.

import { join } from "node:path";
import pg from "pg";
import { startPostgres } from "../../postgres";
import { type Bench, start } from "../contenders";
import { type Lane, median, medianRatio, race } from "../load";
import { onCleanup } from "../processes";
import { type Row, ratioRow, whole } from "../report";
import { SESSIONS_PER_USER, seed } from "../seed";
import { ME, signingIn, visiting } from "../visits";
import { queryPlans } from "./plans";

const FEW = 1000;
const MANY = 1_000_000;

export function scaleOnSqlite(bench: Bench): Promise<Row[]> {
  return scale(bench, "SQLite", (size) => `file:${join(bench.data, `${size}.db`)}`);
}

export async function scaleOnPostgres(bench: Bench): Promise<Row[]> {
  const server = await startPostgres();
  onCleanup(server.remove);
  const client = new pg.Client(server.url);
  await client.connect();
  for (const size of [FEW, MANY]) await client.query(`create database sessions_${size}`);
  const { rows } = await client.query("show server_version");
  await client.end();
  return scale(
    bench,
    `PostgreSQL ${rows[0].server_version}`,
    (size) => new URL(`/sessions_${size}`, server.url).href,
  );
}

async function scale(
  bench: Bench,
  store: string,
  urlFor: (size: number) => string,
): Promise<Row[]> {
  const checks: Lane[] = [];
  const signIns: Lane[] = [];
  for (const size of [FEW, MANY]) {
    const visitorOf = await seed(bench, urlFor(size), size);
    const server = await start(bench, "foyer", urlFor(size));
    // As many are active in both stores, spread over the whole table.
    const stride = size / FEW;
    const visitors = await Promise.all(
      Array.from({ length: FEW }, (_, nth) => visitorOf(nth * stride)),
    );
    checks.push({ server, task: await visiting(server, ME, visitors) });
    const signIn = await signingIn(server);
    signIns.push({ server, task: (turn) => signIn((turn % (FEW / SESSIONS_PER_USER)) * stride) });
  }

  const compare = async (what: string, lanes: Lane[], warmUp: number): Promise<Row> => {
    const results = await race(lanes, { rounds: bench.rounds, roundMs: 250, warmUp });
    const [few = [], many = []] = results.map(({ rates }) => rates);
    const row = ratioRow(`${what} a second`, medianRatio(many, few));
    return {
      ...row,
      result: `${row.result} (${whole(median(many))} against ${whole(median(few))})`,
    };
  };
  return [
    { measure: `**${whole(MANY)} sessions against ${whole(FEW)}, ${store}**`, result: "" },
    await compare("Session checks", checks, 2 * FEW),
    await compare("Sign-ins", signIns, FEW / SESSIONS_PER_USER),
    await queryPlans(bench, urlFor(MANY)),
  ];
}
