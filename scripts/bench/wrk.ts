// A second load generator, which takes a tenth of the CPU time of ours but checks only the status.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { type Burst, CONNECTIONS } from "./load";

const run = promisify(execFile);

export function hasWrk(): Promise<boolean> {
  // It ends with an error status even when asked for its version.
  return run("wrk", ["--version"]).then(
    () => true,
    (error: NodeJS.ErrnoException) => error.code !== "ENOENT",
  );
}

export async function wrkBurst(url: string, header: string, ms: number): Promise<Burst> {
  const load = ["-t1", `-c${CONNECTIONS}`, `-d${Math.ceil(ms / 1000)}s`];
  const { stdout } = await run("wrk", [...load, "-H", header, url]);
  const [, units, rate] = /(\d+) requests in.*Requests\/sec:\s+([\d.]+)/s.exec(stdout) ?? [];
  if (!Number(units) || /Non-2xx|Socket errors/.test(stdout))
    throw new Error(`Wrong answers under wrk: ${stdout}`);
  return { units: Number(units), ms: (1000 * Number(units)) / Number(rate) };
}
