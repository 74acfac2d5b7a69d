// The same requests with wrk as the client, which leaves more of the machine to the server.

import type { Bench, Contender, Server } from "../contenders";
import type { Task } from "../load";
import type { Row } from "../report";
import { ME, ownHandlerOf, PAGE, visiting, visitorsOf } from "../visits";
import { hasWrk, wrkBurst } from "../wrk";
import { compare, HANDLER_WARM_UP, PAGE_WARM_UP, WITH_SIGN_IN } from "./throughput";

/** `task` warms the server up and checks its answers. Then wrk asks for `path` with `header`. */
export async function compareUnderWrk(
  bench: Bench,
  name: string,
  contenders: Contender[],
  warmUp: number,
  requestTo: (server: Server) => Promise<{ task: Task; path: string; header: string }>,
): Promise<Row[]> {
  const title = `${name} under wrk`;
  if (!(await hasWrk())) return [{ measure: `**${title}**`, result: "wrk is not installed" }];
  return compare(bench, title, contenders, { warmUp, roundMs: 1000 }, async (server) => {
    const { task, path, header } = await requestTo(server);
    return { task, burst: (ms) => wrkBurst(server.origin + path, header, ms) };
  });
}

function underWrk(
  name: string,
  warmUp: number,
  pathOf: (server: Server) => string,
): (bench: Bench) => Promise<Row[]> {
  return (bench) =>
    compareUnderWrk(bench, name, [...WITH_SIGN_IN, "none"], warmUp, async (server) => {
      const [path, visitors] = [pathOf(server), await visitorsOf(server, 1)];
      const task = await visiting(server, path, visitors);
      return { task, path, header: `cookie: ${visitors[0]?.cookie}` };
    });
}

export const meUnderWrk = underWrk("`/api/me`", HANDLER_WARM_UP, () => ME);
export const handlerUnderWrk = underWrk("An owner's handler", HANDLER_WARM_UP, ownHandlerOf);
export const pageUnderWrk = underWrk("A guarded page", PAGE_WARM_UP, () => PAGE);
