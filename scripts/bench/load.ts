import { Agent } from "undici";

export const CONNECTIONS = 16;

export interface Call {
  method?: "GET" | "POST" | "PATCH";
  headers?: Record<string, string>;
  body?: string;
}

export interface Reply {
  status: number;
  location: string;
  cacheControl?: string;
  /** What a browser would send back, as name=value. */
  cookies: string[];
  body: string;
}

/** One unit of work, such as a request or a whole sign-in. It throws if an answer is wrong. */
export type Task = (turn: number) => Promise<unknown>;

export interface Lane {
  server: { cpuMs(): Promise<number> };
  task: Task;
  /** Takes the timed turns in place of our own generator. */
  burst?(ms: number): Promise<Burst>;
}

export interface Burst {
  units: number;
  ms: number;
}

export interface Schedule {
  rounds: number;
  roundMs: number;
  /** Units of work that each task does first, untimed, while V8 optimises the server's code. */
  warmUp: number;
}

export interface Result {
  /** Units a second, in each round. */
  rates: number[];
  /** The server's, on all its threads, for one unit. */
  cpuMs: number;
}

const sharedAgent = new Agent({
  connections: CONNECTIONS,
  headersTimeout: 60_000,
  bodyTimeout: 60_000,
});

/** Follows no redirect. */
export async function send(
  origin: string,
  path: string,
  call: Call = {},
  agent = sharedAgent,
): Promise<Reply> {
  const { statusCode, headers, body } = await agent.request({
    origin,
    path,
    method: "GET",
    ...call,
  });
  const cookies = [headers["set-cookie"] ?? []].flat().map((line) => line.replace(/;.*/, ""));
  return {
    status: statusCode,
    location: String(headers.location ?? ""),
    cacheControl: String(headers["cache-control"] ?? ""),
    cookies: cookies.filter((pair) => !pair.endsWith("=")),
    body: await body.text(),
  };
}

export function check(isRight: unknown, what: string, { status, location, body }: Reply): void {
  if (!isRight)
    throw new Error(`Wrong answer to ${what}: ${status} ${location} ${body.slice(0, 200)}`);
}

/** Keeps every connection busy while `goOn` says so. */
async function drive(task: Task, goOn: (turn: number) => boolean): Promise<Burst> {
  const start = performance.now();
  let units = 0;
  const worker = async (): Promise<void> => {
    while (goOn(units)) await task(units++);
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, worker));
  return { units, ms: performance.now() - start };
}

export async function repeat(task: Task, count: number): Promise<void> {
  await drive(task, (turn) => turn < count);
}

export function keepBusy(task: Task, ms: number): Promise<Burst> {
  const end = performance.now() + ms;
  return drive(task, () => performance.now() < end);
}

/** The lanes take turns, in an order that changes every round. */
export async function race(lanes: Lane[], schedule: Schedule): Promise<Result[]> {
  await Promise.all(lanes.map(({ task }) => repeat(task, schedule.warmUp)));
  const runners = await Promise.all(lanes.map(runnerIn));
  for (let round = 0; round < schedule.rounds; round++) {
    const first = Math.floor(round / 2) % runners.length;
    const order = [...runners.slice(first), ...runners.slice(0, first)];
    for (const runner of round % 2 ? order.reverse() : order) await runner.turn(schedule.roundMs);
  }
  return Promise.all(runners.map((runner) => runner.result()));
}

/** CPU time is read only at both ends, so garbage collected after a turn counts too. */
async function runnerIn({ server, task, burst }: Lane): Promise<{
  turn(ms: number): Promise<void>;
  result(): Promise<Result>;
}> {
  const cpuBefore = await server.cpuMs();
  const rates: number[] = [];
  let total = 0;
  const ownBurst = (ms: number): Promise<Burst> => keepBusy((turn) => task(total + turn), ms);
  return {
    async turn(roundMs) {
      const { units, ms } = await (burst ?? ownBurst)(roundMs);
      total += units;
      rates.push((1000 * units) / ms);
    },
    result: async () => ({ rates, cpuMs: ((await server.cpuMs()) - cpuBefore) / total }),
  };
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

/** Taken within each round, so that a machine whose speed drifts slows both sides alike. */
export function medianRatio(rates: number[], others: number[]): number {
  return median(rates.map((rate, round) => rate / (others[round] ?? NaN)));
}

/** The highest of the tasks' median times. Each resolves to whether its answer was right. */
export async function slowestMs(
  tasks: (() => Promise<boolean>)[],
  rounds: number,
): Promise<number> {
  const medians = [];
  for (const task of tasks) {
    const times = [];
    for (let round = 0; round < rounds; round++) {
      const start = performance.now();
      if (!(await task())) throw new Error("A timed query gave a wrong answer");
      times.push(performance.now() - start);
    }
    medians.push(median(times));
  }
  return Math.max(...medians);
}
