import type { EventRows } from "../../changes/event";
import { deleteRows, upsertRow } from "../../store/rows";
import type { PasswordRow } from "../../store/schema";

interface PasswordEvents {
  password_set: { row: PasswordRow };
  password_removed: { userId: string };
}

declare module "../../changes/event" {
  interface EventKinds extends PasswordEvents {}
}

export const passwordEvents: EventRows<PasswordEvents> = {
  password_set: {
    write: ({ row }, { db }) => upsertRow(db, "foyer_passwords", "user_id", row),
    activity: () => ({ kind: "password_set" }),
    mail: (_event, t) => t("mail.security.password_set"),
  },
  password_removed: {
    write: ({ userId }, { db }) => deleteRows(db, "foyer_passwords", { user_id: userId }),
    effect: () => ({ kind: "removePassword" }),
    loss: () => "password",
    activity: () => ({ kind: "password_removed" }),
    mail: (_event, t) => t("mail.security.password_removed"),
  },
};
