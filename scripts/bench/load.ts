import { Agent } from "undici";

export const CONNECTIONS = 16;

export interface Call {
  method?: "GET" | "POST";
  headers?: Record<string, string>;
  body?: string;
}

export interface Reply {
  status: number;
  location: string;
  /** What a browser would send back, as name=value. */
  cookies: string[];
  body: string;
}

/** One unit of work, such as a request or a whole sign-in. It throws if an answer is wrong. */
export type Task = (turn: number) => Promise<unknown>;

export interface Schedule {
  rounds: number;
  roundMs: number;
  /** Units of work that each task does first, untimed. */
  warmUp: number;
}

const agent = new Agent({ connections: CONNECTIONS, headersTimeout: 60_000, bodyTimeout: 60_000 });

/** Follows no redirect. */
export async function send(origin: string, path: string, call: Call = {}): Promise<Reply> {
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
    cookies: cookies.filter((pair) => !pair.endsWith("=")),
    body: await body.text(),
  };
}

export function check(isRight: unknown, what: string, { status, location, body }: Reply): void {
  if (!isRight)
    throw new Error(`Wrong answer to ${what}: ${status} ${location} ${body.slice(0, 200)}`);
}

/** Keeps every connection busy while `goOn` says so. Returns the units of work done a second. */
async function drive(task: Task, goOn: (turn: number) => boolean): Promise<number> {
  const start = performance.now();
  let turns = 0;
  const worker = async (): Promise<void> => {
    while (goOn(turns)) await task(turns++);
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, worker));
  return (1000 * turns) / (performance.now() - start);
}

export async function repeat(task: Task, count: number): Promise<void> {
  await drive(task, (turn) => turn < count);
}

/** Each task's rate in each round. The tasks take turns, in an order that changes every round. */
export async function race(tasks: Task[], schedule: Schedule): Promise<number[][]> {
  await Promise.all(tasks.map((task) => repeat(task, schedule.warmUp)));
  const lanes = tasks.map((task) => ({ task, turns: 0, rates: [] as number[] }));
  for (let round = 0; round < schedule.rounds; round++) {
    const first = Math.floor(round / 2) % lanes.length;
    const order = [...lanes.slice(first), ...lanes.slice(0, first)];
    for (const lane of round % 2 ? order.reverse() : order) {
      const end = performance.now() + schedule.roundMs;
      lane.rates.push(
        await drive(
          () => lane.task(lane.turns++),
          () => performance.now() < end,
        ),
      );
    }
  }
  return lanes.map(({ rates }) => rates);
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
