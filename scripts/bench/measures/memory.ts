import { join } from "node:path";
import { type Bench, CONTENDERS, type Server, start } from "../contenders";
import { median, repeat } from "../load";
import { type Row, ratioRow, whole } from "../report";
import { seed } from "../seed";
import { ME, PAGE, visit } from "../visits";

const MEASURED = ["foyer", "none", "secured"] as const;
const SAMPLES = 50;
/** The middleware has a memo of its own, which only the page fills. */
const PAGE_EVERY = 16;

/**
 * All servers get the same requests. Each has a genuine cookie, for a session not seen before.
 * No garbage collection is forced.
 */
export async function memory(bench: Bench): Promise<Row[]> {
  const batch = Math.ceil(bench.requests / SAMPLES);
  const url = `file:${join(bench.data, "memory.db")}`;
  const visitorOf = await seed(bench, url, batch * SAMPLES);
  const servers: Server[] = [];
  for (const contender of MEASURED) servers.push(await start(bench, contender, url));

  const samples: number[][] = [];
  for (let done = 0; done < batch * SAMPLES; done += batch) {
    await repeat(async (turn) => {
      const [nth, visitor] = [done + turn, await visitorOf(done + turn)];
      await Promise.all(
        servers.map((server) => visit(server, nth % PAGE_EVERY ? ME : PAGE, visitor)),
      );
    }, batch);
    samples.push(await Promise.all(servers.map((server) => server.residentBytes())));
  }

  // A single sample says mostly how long ago garbage was collected.
  const fifth = (server: number, nth: number): number =>
    median(
      samples
        .slice(((nth - 1) * SAMPLES) / 5, (nth * SAMPLES) / 5)
        .map((sample) => sample[server] ?? NaN),
    );
  const course = (server: number): string =>
    [1, 2, 3, 4, 5].map((nth) => whole(fifth(server, nth) / 1e6)).join(", ");
  return [
    {
      measure: `**Resident MB in each fifth of ${whole(batch * SAMPLES)} requests with distinct cookies**`,
      result: MEASURED.map((one, nth) => `${CONTENDERS[one].label}: ${course(nth)}`).join("<br>"),
    },
    ratioRow("Last fifth against the third", fifth(0, 5) / fifth(0, 3)),
    ratioRow("Last fifth against no sign-in", fifth(0, 5) / fifth(1, 5)),
  ];
}
