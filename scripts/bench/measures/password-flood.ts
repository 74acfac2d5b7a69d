// Session checks keep every connection busy, by turns in calm and beside a flood of wrong passwords.
// Each check has a newly sealed cookie, so it needs the worker threads that the hashes use too.

import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Agent } from "undici";
import { startMailbox } from "../../demo/mailbox";
import { type Bench, type Server, start } from "../contenders";
import { check, keepBusy, median, medianRatio, repeat, send, type Task } from "../load";
import { onCleanup } from "../processes";
import { type Row, ratioRow, whole } from "../report";
import { seed } from "../seed";
import { ME, visit } from "../visits";

const SESSIONS = 1000;
const WARM_UP = 8000;
/** Many times what a server can hash. They keep coming, however slowly they are answered. */
const TRIES_A_SECOND = 100;
const TURN_MS = 3000;
/** Enough to fill the queue before a turn begins. */
const LEAD_MS = 500;
const SAMPLE_MS = 100;

interface Turn {
  rate: number;
  times: number[];
  peakBytes: number;
}

export async function passwordFlood(bench: Bench): Promise<Row[]> {
  const url = `file:${join(bench.data, "flood.db")}`;
  const visitorOf = await seed(bench, url, SESSIONS);
  const mailbox = await startMailbox();
  onCleanup(mailbox.stop);
  // Quiet, since it logs every refusal.
  const env = { ...mailbox.env, AUTH_PASSWORDS: "true" };
  const server = await start(bench, "foyer", url, { env, isQuiet: true });

  const times: number[] = [];
  const checkSession: Task = async (turn) => {
    const visitor = await visitorOf(turn % SESSIONS);
    const began = performance.now();
    await visit(server, ME, visitor);
    times.push(performance.now() - began);
  };
  const takeTurn = async (): Promise<Turn> => {
    times.length = 0;
    const [{ units, ms }, peakBytes] = await Promise.all([
      keepBusy(checkSession, TURN_MS),
      peakDuring(server, TURN_MS),
    ]);
    return { rate: (1000 * units) / ms, times: [...times], peakBytes };
  };

  await repeat(checkSession, WARM_UP);
  const flood = new Flood(server);
  const [calm, flooded]: [Turn[], Turn[]] = [[], []];
  for (let round = 0; round < bench.rounds / 8; round++) {
    calm.push(await takeTurn());
    flooded.push(await flood.during(takeTurn));
  }
  const { password_wrong: hashed, server_busy: refused } = flood.answers;
  if (hashed === 0) throw new Error("No password was hashed");

  const ratesOf = (turns: Turn[]): number[] => turns.map(({ rate }) => rate);
  return [
    { measure: `**Session checks beside ${TRIES_A_SECOND} password tries a second**`, result: "" },
    { measure: "In calm", result: summaryOf(calm) },
    { measure: "In the flood", result: summaryOf(flooded) },
    ratioRow("Rate in the flood against calm", medianRatio(ratesOf(flooded), ratesOf(calm))),
    { measure: "Tries", result: `${whole(hashed)} hashed, ${whole(refused)} turned away` },
  ];
}

function summaryOf(turns: Turn[]): string {
  const times = turns.flatMap((turn) => turn.times).sort((a, b) => a - b);
  const slow = times[Math.floor(times.length * 0.99)] ?? NaN;
  const rate = median(turns.map((turn) => turn.rate));
  const peak = Math.max(...turns.map((turn) => turn.peakBytes));
  return `${whole(rate)} a second, 99% within ${whole(slow)} ms, at most ${whole(peak / 1e6)} MB`;
}

async function peakDuring(server: Server, ms: number): Promise<number> {
  let peak = 0;
  for (const end = performance.now() + ms; performance.now() < end; await sleep(SAMPLE_MS))
    peak = Math.max(peak, await server.residentBytes());
  return peak;
}

/** Each try has a new address and a new client, so that no limit on guesses stops it before the queue. */
class Flood {
  readonly answers = { password_wrong: 0, server_busy: 0 };
  /** Connections of its own, as many as it needs. */
  private readonly agent = new Agent();
  private tries = 0;

  constructor(private readonly server: Server) {}

  /** Resolves once every try has been answered. */
  async during<T>(work: () => Promise<T>): Promise<T> {
    const [began, failures] = [performance.now(), [] as unknown[]];
    const sent: Promise<unknown>[] = [];
    const timer = setInterval(() => {
      while (sent.length < ((performance.now() - began) * TRIES_A_SECOND) / 1000)
        sent.push(this.guess(this.tries++).catch((error: unknown) => failures.push(error)));
    }, 1000 / TRIES_A_SECOND);
    const result = await sleep(LEAD_MS)
      .then(work)
      .finally(() => clearInterval(timer));
    await Promise.all(sent);
    if (failures.length > 0) throw failures[0];
    return result;
  }

  private async guess(nth: number): Promise<void> {
    const { origin } = this.server;
    const form = { email: `stranger-${nth}@example.com`, password: `a wrong password, ${nth}` };
    const headers = {
      origin,
      "content-type": "application/x-www-form-urlencoded",
      "user-agent": `client ${nth}`,
    };
    const call = { method: "POST", headers, body: String(new URLSearchParams(form)) } as const;
    const reply = await send(origin, "/api/auth/password", call, this.agent);
    const error = /error=(password_wrong|server_busy)/.exec(reply.location)?.[1];
    check(error, "a wrong password", reply);
    this.answers[error as keyof Flood["answers"]]++;
  }
}
