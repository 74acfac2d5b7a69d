// The same requests with wrk as the client, which leaves more of the machine to the server.

import type { Bench, Server } from "../contenders";
import type { Row } from "../report";
import { ME, ownHandlerOf, PAGE, visiting, visitorsOf } from "../visits";
import { hasWrk, wrkBurst } from "../wrk";
import { compare, HANDLER_WARM_UP, PAGE_WARM_UP, WITH_SIGN_IN } from "./throughput";

function underWrk(
  name: string,
  warmUp: number,
  pathOf: (server: Server) => string,
): (bench: Bench) => Promise<Row[]> {
  const title = `${name} under wrk`;
  const schedule = { warmUp, roundMs: 1000 };
  return async (bench) => {
    if (!(await hasWrk())) return [{ measure: `**${title}**`, result: "wrk is not installed" }];
    return compare(bench, title, [...WITH_SIGN_IN, "none"], schedule, async (server) => {
      const [path, visitors] = [pathOf(server), await visitorsOf(server, 1)];
      return {
        task: await visiting(server, path, visitors),
        burst: (ms) => wrkBurst(server.origin + path, visitors[0]?.cookie ?? "", ms),
      };
    });
  };
}

export const meUnderWrk = underWrk("`/api/me`", HANDLER_WARM_UP, () => ME);
export const handlerUnderWrk = underWrk("An owner's handler", HANDLER_WARM_UP, ownHandlerOf);
export const pageUnderWrk = underWrk("A guarded page", PAGE_WARM_UP, () => PAGE);
