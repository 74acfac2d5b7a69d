import { appendFileSync, createReadStream } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { isWorking } from "../../../lib/methods/method";
import { methodOfKind } from "../../../lib/methods/methods";
import type { App } from "../../../lib/runtime/app";
import { table } from "../output";
import { whole } from "../progress";
import type { Finding, Source } from "./source";

const LABELS = {
  users: "Users",
  addresses: "Verified addresses",
  identities: "Provider identities",
  passwords: "Passwords",
  secondFactors: "Second factors",
  unreadSecondFactors: "Second factors without their key",
  admins: "Users with the role admin",
  bans: "Disabled users",
  organizations: "Organizations",
  memberships: "Memberships",
};

type Kind = keyof typeof LABELS;
type Column = "added" | "already" | "skipped";
type Counts = Record<Column, Partial<Record<Kind, number>>>;

/** What one batch did. It counts only once its transaction has committed. */
export class Tally {
  readonly counts: Counts = { added: {}, already: {}, skipped: {} };
  readonly findings: Finding[] = [];

  count(kind: Kind, column: Column = "added", count = 1): void {
    this.counts[column][kind] = (this.counts[column][kind] ?? 0) + count;
  }

  skip(kind: Kind, row: string, reason: string): void {
    this.count(kind, "skipped");
    this.findings.push({ row, outcome: "skipped", reason });
  }

  note(row: string, reason: string): void {
    this.findings.push({ row, outcome: "incomplete", reason });
  }
}

export interface Summary extends Counts {
  source: Source["kind"];
  dryRun: boolean;
  remarks: string[];
}

/** Its findings wait in a file, since there may be one for every row. */
export class Report {
  private readonly total = new Tally();
  private readonly path: string;
  private findingCount = 0;

  constructor(folder: string) {
    this.path = join(folder, "findings");
    appendFileSync(this.path, "");
  }

  get usersAdded(): number {
    return this.total.counts.added.users ?? 0;
  }

  add({ counts, findings }: Pick<Tally, "findings"> & { counts?: Counts }): void {
    for (const [column, kinds] of Object.entries(counts ?? {}))
      for (const [kind, count] of Object.entries(kinds))
        this.total.count(kind as Kind, column as Column, count);
    this.findingCount += findings.length;
    appendFileSync(this.path, findings.map((one) => `${JSON.stringify(one)}\n`).join(""));
  }

  async *findings(): AsyncGenerator<Finding> {
    for await (const line of createInterface({ input: createReadStream(this.path) }))
      yield JSON.parse(line);
  }

  summary(app: App, source: Source, dryRun: boolean): Summary {
    const { added } = this.total.counts;
    const remarks = [
      added.passwords &&
        !isWorking(methodOfKind(app, "password")) &&
        "The passwords are stored, but work only once you set AUTH_PASSWORDS=true and AUTH_EMAIL_SERVER.",
      added.addresses &&
        !isWorking(methodOfKind(app, "email")) &&
        "Those who signed in by an emailed link or code need AUTH_EMAIL_SERVER to be set.",
      added.organizations &&
        !app.settings.organizations &&
        "The organizations are stored, but show only once you set AUTH_ORGANIZATIONS=true.",
      (added.secondFactors || added.unreadSecondFactors) &&
        "Keep AUTH_TWO_FACTOR=true wherever this database is used, or no second factor is asked for.",
    ].filter((remark) => typeof remark === "string");
    const { kind } = source;
    return { source: kind, dryRun, ...this.total.counts, remarks: [...source.remarks, ...remarks] };
  }

  lines(summary: Summary): string[] {
    const { source, dryRun, added, already, skipped, remarks } = summary;
    const rows = (Object.keys(LABELS) as Kind[])
      .filter((kind) => kind === "users" || added[kind] || already[kind] || skipped[kind])
      .map((kind) => [
        LABELS[kind],
        whole(added[kind] ?? 0),
        ...[already[kind], skipped[kind]].map((count) => (count ? whole(count) : "")),
      ]);
    const header = [
      `FROM ${source.toUpperCase()}`,
      dryRun ? "TO ADD" : "ADDED",
      "ALREADY HERE",
      "SKIPPED",
    ];
    const closing = [
      ...remarks,
      ...(this.findingCount > 0
        ? [`The list above says what ${dryRun ? "would" : "did"} not come, and why.`]
        : []),
      ...(dryRun ? ["This was a dry run, so nothing was written."] : []),
    ];
    return [
      ...(this.findingCount > 0 ? [""] : []),
      ...table([header, ...rows]),
      ...(closing.length > 0 ? ["", ...closing] : []),
    ];
  }
}

export function findingLine({ row, outcome, reason }: Finding): string {
  return `${outcome === "skipped" ? "Skipped" : "Incomplete"}: ${row}. ${reason}.`;
}
