// The table's rows for an admin's view of the app as a user.
import { deleteSessions, insertSession } from "../../session/records";
import type { Db, SessionRow } from "../../store/schema";
import type { EventRows } from "../event";

interface ImpersonationEvents {
  impersonation_began: { row: SessionRow; reason: string };
  /** The admin has gone back to their own session. */
  impersonation_stopped: { id: string; impersonatorId: string };
  /** It follows from a change to either account. */
  impersonation_ended: { id: string; impersonatorId: string; userId: string };
  /** A form, or a call that may change something. */
  request_sent: { path: string };
}

declare module "../event" {
  interface EventKinds extends ImpersonationEvents {}
}

const end = ({ id }: { id: string }, { db }: { db: Db }): Promise<void> =>
  deleteSessions(db, [{ kind: "impersonation", id }]);

export const impersonationEvents: EventRows<ImpersonationEvents> = {
  impersonation_began: {
    write: ({ row }, { db }) => insertSession(db, row),
    activity: ({ row }) => ({ kind: "impersonated", impersonator: row.foyer_impersonator }),
    adminLog: ({ reason }) => ({ action: "impersonate", detail: reason }),
    trail: ({ row, reason }) => ({
      impersonatorId: row.foyer_impersonator_id ?? undefined,
      detail: reason,
    }),
  },
  impersonation_stopped: {
    write: end,
    trail: ({ impersonatorId }) => ({ impersonatorId }),
    adminLog: () => ({ action: "stop_impersonating" }),
  },
  impersonation_ended: {
    write: end,
    trail: ({ userId, impersonatorId }) => ({ userId, impersonatorId }),
  },
  request_sent: { isOpenToImpersonator: true, trail: ({ path }) => ({ detail: path }) },
};
