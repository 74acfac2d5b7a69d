// From starting `next start` to a signed-in visitor's first page. The store exists, as at a restart.

import { join } from "node:path";
import { type Bench, CONTENDERS, type Contender, start } from "../contenders";
import { median } from "../load";
import { type Row, whole } from "../report";
import { PAGE, type Visitor, visit, visitorsOf } from "../visits";

const STARTS = 7;
const MEASURED: Contender[] = ["foyer", "authjs", "betterAuth", "passThrough", "none"];

export async function coldStart(bench: Bench): Promise<Row[]> {
  const lanes = MEASURED.map((contender) => ({
    contender,
    visitor: undefined as Visitor | undefined,
    times: [] as number[],
  }));
  for (let round = 0; round <= STARTS; round++) {
    for (const lane of lanes) {
      const server = await start(bench, lane.contender, `file:${join(bench.data, lane.contender)}`);
      if (lane.visitor) {
        await visit(server, PAGE, lane.visitor);
        lane.times.push(performance.now() - server.startedAt);
      } else {
        [lane.visitor] = await visitorsOf(server, 1);
      }
      await server.stop();
    }
  }
  const results = lanes.map(
    ({ contender, times }) => `${CONTENDERS[contender].label}: ${whole(median(times))}`,
  );
  return [{ measure: "**From a cold start to the first page, ms**", result: results.join("<br>") }];
}
