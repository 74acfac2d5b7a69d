import { cpus, totalmem, type } from "node:os";
import { join } from "node:path";
import { installedVersion } from "./builds";
import { CONNECTIONS } from "./load";

export interface Row {
  measure: string;
  result: string;
  /** Absent from a row that is there for information. */
  target?: { text: string; isMet: boolean };
}

export function ratioRow(
  measure: string,
  ratio: number,
  bound?: ["at least" | "at most" | "over", number],
): Row {
  const row = { measure, result: `${ratio.toFixed(2)}×` };
  if (!bound) return row;
  const [kind, limit] = bound;
  const isMet = { "at least": ratio >= limit, "at most": ratio <= limit, over: ratio > limit }[
    kind
  ];
  return { ...row, target: { text: `${kind} ${limit}×`, isMet } };
}

export function whole(value: number): string {
  return Math.round(value).toLocaleString("en");
}

export function markdown(rows: Row[], folder: string, rounds: number): string {
  const versions = ["next", "next-auth", "better-auth", "better-sqlite3"].map(
    (name) => `${name} ${installedVersion(join(folder, "peers"), name)}`,
  );
  const line = ({ measure, result, target }: Row): string =>
    `| ${measure} | ${result} | ${target?.text ?? ""} | ${target ? (target.isMet ? "yes" : "**no**") : ""} |`;
  return [
    "| Measure | Result | Target | Met |",
    "|---|---|---|---|",
    ...rows.map(line),
    "",
    `${cpus()[0]?.model}, ${cpus().length} cores, ${whole(totalmem() / 2 ** 30)} GiB, ${type()} ${process.arch}.`,
    `Node ${process.versions.node}, ${versions.join(", ")}.`,
    `${CONNECTIONS} connections, medians of ${rounds} rounds.`,
  ].join("\n");
}
