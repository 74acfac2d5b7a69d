import { cpus, totalmem, type } from "node:os";
import { join } from "node:path";
import { installedVersion } from "./builds";
import { CONNECTIONS } from "./load";

export interface Row {
  measure: string;
  result: string;
}

export function ratioRow(measure: string, ratio: number): Row {
  return { measure, result: `${ratio.toFixed(2)}×` };
}

export function whole(value: number): string {
  return Math.round(value).toLocaleString("en");
}

export function markdown(rows: Row[], folder: string, rounds: number): string {
  const versions = [
    "next",
    "next-auth",
    "better-auth",
    "@better-auth/api-key",
    "better-sqlite3",
  ].map((name) => `${name} ${installedVersion(join(folder, "peers"), name)}`);
  return [
    "| Measure | Result |",
    "|---|---|",
    ...rows.map(({ measure, result }) => `| ${measure} | ${result} |`),
    "",
    `${cpus()[0]?.model}, ${cpus().length} cores, ${whole(totalmem() / 2 ** 30)} GiB, ${type()} ${process.arch}.`,
    `Node ${process.versions.node}, ${versions.join(", ")}.`,
    `${CONNECTIONS} connections, medians of ${rounds} rounds.`,
  ].join("\n");
}
