// For a request, signed-in visitors take turns. Their cookies are in Foyer's memo of opened seals, but
// the row is read every time. For a sign-in, returning users go through login, provider and callback,
// each time as a new browser. The CSRF token of Auth.js is fetched once, untimed.

import { type Bench, CONTENDERS, type Contender, type Server, start } from "../contenders";
import {
  check,
  type Lane,
  median,
  medianRatio,
  race,
  repeat,
  type Schedule,
  send,
  type Task,
} from "../load";
import { type Row, whole } from "../report";
import { ME, ownHandlerOf, PAGE, signingIn, visit, visiting, visitorsOf } from "../visits";

const VISITORS = 32;
const RETURNING_USERS = 100;
export const WITH_SIGN_IN: Contender[] = ["foyer", "authjs", "betterAuth", "cookieCache"];
/** A server takes about 10,000 requests to reach its full speed. */
export const HANDLER_WARM_UP = 12_000;
export const PAGE_WARM_UP = 3000;

/** Each contender's rate and CPU time, and the rate of the first, Foyer, over it. */
export async function compare(
  bench: Bench,
  title: string,
  contenders: Contender[],
  schedule: Omit<Schedule, "rounds">,
  laneFor: (server: Server, contender: Contender) => Promise<Omit<Lane, "server">>,
): Promise<Row[]> {
  const lanes: Lane[] = [];
  for (const contender of contenders) {
    const server = await start(bench, contender);
    lanes.push({ server, ...(await laneFor(server, contender)) });
  }
  const results = await race(lanes, { ...schedule, rounds: bench.rounds });
  const ours = results[0]?.rates ?? [];
  const rows = results.map(({ rates, cpuMs }, nth) => {
    const ratio = rates === ours ? "" : `, Foyer ${medianRatio(ours, rates).toFixed(2)}×`;
    return {
      measure: CONTENDERS[contenders[nth] as Contender].label,
      result: `${whole(median(rates))} a second, ${cpuMs.toFixed(2)} ms of CPU each${ratio}`,
    };
  });
  return [{ measure: `**${title}**`, result: "" }, ...rows];
}

async function signedInVisits(server: Server, path: string): Promise<Pick<Lane, "task">> {
  return { task: await visiting(server, path, await visitorsOf(server, VISITORS)) };
}

export function me(bench: Bench): Promise<Row[]> {
  const schedule = { warmUp: HANDLER_WARM_UP, roundMs: 150 };
  return compare(bench, "`/api/me`", [...WITH_SIGN_IN, "none", "secured"], schedule, (server) =>
    signedInVisits(server, ME),
  );
}

export function handler(bench: Bench): Promise<Row[]> {
  const schedule = { warmUp: HANDLER_WARM_UP, roundMs: 150 };
  return compare(bench, "An owner's handler", [...WITH_SIGN_IN, "none"], schedule, (server) =>
    signedInVisits(server, ownHandlerOf(server)),
  );
}

export function page(bench: Bench): Promise<Row[]> {
  const contenders: Contender[] = [...WITH_SIGN_IN, "none", "passThrough", "secured"];
  return compare(
    bench,
    "A guarded page",
    contenders,
    { warmUp: PAGE_WARM_UP, roundMs: 250 },
    (server) => signedInVisits(server, PAGE),
  );
}

export function landing(bench: Bench): Promise<Row[]> {
  const schedule = { warmUp: 8000, roundMs: 150 };
  return compare(bench, "The landing page", ["foyer", "landing"], schedule, async (server) => ({
    async task() {
      const reply = await send(server.origin, "/");
      const isForCdn = reply.cacheControl?.startsWith("s-maxage=") && reply.cookies.length === 0;
      check(reply.status === 200 && isForCdn, `${server.app} /, which a CDN may cache`, reply);
    },
  }));
}

export async function signIns(bench: Bench): Promise<Row[]> {
  const calls: string[] = [];
  const rows = await compare(
    bench,
    "Whole sign-ins",
    WITH_SIGN_IN,
    { warmUp: 1500, roundMs: 500 },
    async (server, contender) => {
      const signIn = await signingIn(server);
      const task: Task = (turn) => signIn(turn % RETURNING_USERS);
      await visit(server, ME, await signIn(0));
      // No other contender is at work yet, so every call is this one's.
      const before = await bench.provider.callsSoFar();
      await repeat(task, RETURNING_USERS);
      const each = ((await bench.provider.callsSoFar()) - before) / RETURNING_USERS;
      calls.push(`${CONTENDERS[contender].label}: ${each}`);
      return { task };
    },
  );
  return [...rows, { measure: "Provider calls for a warm sign-in", result: calls.join("<br>") }];
}
