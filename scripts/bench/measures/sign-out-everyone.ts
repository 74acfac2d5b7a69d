// Signs a million sessions out from this process, asks a server in another, and then deletes their rows.

import { monitorEventLoopDelay } from "node:perf_hooks";
import { Admin } from "../../../lib/admin/admin";
import { parseSettings } from "../../../lib/config/settings";
import { allFeatures } from "../../../lib/features";
import { createApp } from "../../../lib/runtime/app";
import { cleanUp } from "../../../lib/runtime/cleanup";
import { onBothStores } from "../both-stores";
import { type Bench, start, variables } from "../contenders";
import { type Row, whole } from "../report";
import { seed } from "../seed";

const SESSIONS = 1_000_000;
const ASKED = 100;

export function signOutEveryone(bench: Bench): Promise<Row[]> {
  return onBothStores(bench, measure);
}

async function timed(work: () => Promise<void>): Promise<number> {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

async function measure(bench: Bench, name: string, DATABASE_URL: string): Promise<Row[]> {
  const visitorOf = await seed(bench, DATABASE_URL, SESSIONS);
  const server = await start(bench, "foyer", DATABASE_URL);
  const expectStatus = async (expected: number): Promise<void> => {
    for (let nth = 0; nth < SESSIONS; nth += SESSIONS / ASKED) {
      const { cookie } = await visitorOf(nth);
      const { status } = await fetch(`${server.origin}/api/me`, { headers: { cookie } });
      if (status !== expected) throw new Error(`Session ${nth} got ${status}, not ${expected}`);
    }
  };
  const env = { ...variables(bench, "http://127.0.0.1"), DATABASE_URL };
  const config = { log: () => {} };
  const app = createApp({ ...allFeatures, settings: parseSettings(env), env, config });
  const db = await app.store.open();

  await expectStatus(200);
  const ms = await timed(() => new Admin(app, "the benchmark").signOutEveryone({ tokens: true }));
  await expectStatus(401);

  const delays = monitorEventLoopDelay();
  delays.enable();
  const cleanupMs = await timed(() => cleanUp(app));
  delays.disable();
  if (await db.selectFrom("sessions").select("id").limit(1).executeTakeFirst())
    throw new Error("The cleanup has left a session");
  await app.store.close();
  return [
    { measure: `**Signing out ${whole(SESSIONS)} sessions, ${name}**`, result: "" },
    { measure: "Until it holds", result: `${ms.toFixed(1)} ms` },
    { measure: "Deleting their rows afterwards", result: `${whole(cleanupMs / 1000)} s` },
    {
      measure: "The longest that this holds up the process",
      result: `${whole(delays.max / 1e6)} ms`,
    },
  ];
}
