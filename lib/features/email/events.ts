import type { EventRows } from "../../changes/event";
import { updateRows } from "../../store/rows";

interface EmailEvents {
  codes_ended: { email: string };
}

declare module "../../changes/event" {
  interface EventKinds extends EmailEvents {}
}

export const emailEvents: EventRows<EmailEvents> = {
  codes_ended: {
    isBookkeeping: true,
    write: ({ email }, { db }) => updateRows(db, "foyer_email_codes", { email }, { spent: 1 }),
  },
};
