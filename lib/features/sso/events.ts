import { saveConnection } from "../../accounts/connections";
import { afterwards } from "../../changes/afterwards";
import type { EventRows, Outcome } from "../../changes/event";
import type { TrailFacts } from "../../changes/trail";
import type { Organization } from "../../runtime/auth-config";
import { bestEffort } from "../../runtime/failures";
import type { ConnectionRow, Db } from "../../store/schema";
import { backingOf, emptied, findSlot, hostOf, settingsOf } from "./records";
import { hasPassed } from "./trial-result";

/** The row as it is to be. */
type About = { row: ConnectionRow };

interface ConnectionEvents {
  connection_saved: About & { organization: Organization };
  connection_tested: About;
  connection_removed: About & { organization: Organization; old: ConnectionRow };
  /** What it stands for has followed its organization. */
  connection_amended: About;
  connection_started: About;
  connection_narrowed: About & { lost: string[] };
  /** `isForGood` if its tokens end too, and are not only suspended. */
  connection_stopped: About & { isForGood: boolean };
  /** With its organization. */
  connection_dropped: { organizationId: string };
}

declare module "../../changes/event" {
  interface EventKinds extends ConnectionEvents {}
}

const write = ({ row }: About, { db }: { db: Db }): Promise<void> => saveConnection(db, row);
const factsOf = ({ row }: About): TrailFacts => ({
  organizationId: row.organization_id,
  provider: row.id,
});
const nameOf = ({ slug }: Organization): string => `the organization ${slug}`;

const sweepAfter = (outcome: Outcome): Promise<void> =>
  afterwards(outcome.actor, "catching accounts up with a connection", async () =>
    (await import("./sweep")).sweep(outcome.app),
  );

const tellOwners = ({ row }: About, outcome: Outcome): Promise<void> =>
  afterwards(outcome.actor, "telling owners of a connection", async () =>
    (await import("./mail")).tellOfChange(outcome.actor, row),
  );

const forget = ({ app }: Outcome, id: string): Promise<boolean> =>
  bestEffort(app, "forgetting a connection", async () =>
    (await import("./documents")).forgetDocuments(app, id),
  );

export const connectionEvents: EventRows<ConnectionEvents> = {
  connection_saved: {
    write,
    trail: (event) => ({ ...factsOf(event), detail: hostOf(settingsOf(event.row)) }),
    organizationLog: ({ organization: { id }, row }) => [
      { id, event: "connection_saved", subject: hostOf(settingsOf(row)) },
    ],
    adminLog: ({ organization, row }) => ({
      action: "save_connection",
      subject: nameOf(organization),
      detail: hostOf(settingsOf(row)),
    }),
    hooks: async (event, outcome) =>
      backingOf(event.row).since !== undefined && tellOwners(event, outcome),
  },
  connection_tested: {
    write,
    trail: (event) => ({ ...factsOf(event), detail: hasPassed(event.row) ? "passed" : "failed" }),
  },
  connection_removed: {
    write,
    trail: factsOf,
    organizationLog: ({ organization: { id }, old }) => [
      { id, event: "connection_removed", subject: hostOf(settingsOf(old)) },
    ],
    adminLog: ({ organization }) => ({
      action: "remove_connection",
      subject: nameOf(organization),
    }),
    hooks: ({ row }, outcome) => forget(outcome, row.id),
  },
  connection_amended: { write, isBookkeeping: true },
  connection_started: { trail: factsOf, hooks: tellOwners },
  connection_narrowed: {
    trail: (event) => ({ ...factsOf(event), detail: event.lost.join(", ") }),
    effect: ({ lost }) => ({ kind: "endSsoSignIns", count: lost.length, names: lost }),
    hooks: (_event, outcome) => sweepAfter(outcome),
  },
  connection_stopped: {
    trail: factsOf,
    effect: ({ isForGood }) => ({ kind: isForGood ? "turnSsoOff" : "pauseSso" }),
  },
  connection_dropped: {
    isBookkeeping: true,
    async write({ organizationId }, saving) {
      const { db, now, afterCommit } = saving;
      const { connection } = await findSlot(db, organizationId);
      if (!connection) return;
      const backing = JSON.stringify({ organizationId, domains: {} });
      await saveConnection(db, { ...emptied(connection, now), backing, narrowed_at: now });
      afterCommit(() => forget(saving, connection.id));
      afterCommit(() => sweepAfter(saving));
    },
  },
};
