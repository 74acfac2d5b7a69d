// A route handler that an owner has written, in each library's own way. Only Foyer's is behind the
// middleware too, which keeps it private if its owner forgets the check. The peers' /api/me is such a handler.

import type { Bench, Contender } from "../contenders";
import type { Row } from "../report";
import { ME, visiting, visitorsOf } from "../visits";
import { compare } from "./throughput";

const VISITORS = 32;
const CONTENDERS: Contender[] = ["foyer", "authjs", "betterAuth", "cookieCache", "none"];

export function handler(bench: Bench): Promise<Row[]> {
  const schedule = { warmUp: 12_000, roundMs: 150 };
  return compare(bench, "An owner's handler", CONTENDERS, schedule, async (server) => {
    const path = server.app === "foyer" ? "/api/own" : ME;
    return { task: await visiting(server, path, await visitorsOf(server, VISITORS)) };
  });
}
