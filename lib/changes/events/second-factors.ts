// The table's rows for authenticator apps and recovery codes.
import {
  appCodeStreak,
  codeGuesses,
  codeWarnings,
  deleteAuthenticator,
  replaceRecoveryCodes,
  saveAuthenticator,
} from "../../accounts/second-factors";
import type { ErrorCode } from "../../protocol/error-codes";
import { IN_A_ROW } from "../../rate-limits/streak";
import { insertPending } from "../../session/pending-records";
import type { AuthenticatorRow, PendingSignInRow } from "../../store/schema";
import type { EventRows } from "../event";

interface SecondFactorEvents {
  authenticator_added: { row: AuthenticatorRow; codes: string[] };
  authenticator_removed: { userId: string };
  recovery_codes_replaced: { userId: string; codes: string[] };
  recovery_code_used: object;
  /** A first factor has been right, and the sign-in now waits. */
  second_factor_asked: { row: PendingSignInRow; by: string };
  /** `by` is the first factor, which was right. */
  second_factor_refused: { by: string; code: ErrorCode };
  wrong_codes_began: { by: string };
  authenticator_stopped: object;
  second_factor_reset: { userId: string };
  passkeys_kept: { count: number };
}

declare module "../event" {
  interface EventKinds extends SecondFactorEvents {}
}

export const secondFactorEvents: EventRows<SecondFactorEvents> = {
  authenticator_added: {
    async write({ row, codes }, { db }) {
      await saveAuthenticator(db, row);
      await replaceRecoveryCodes(db, row.user_id, codes);
      await codeGuesses(row.user_id).forget(db);
      await codeWarnings(row.user_id).forget(db);
      await appCodeStreak(row.user_id).end(db);
    },
    activity: () => ({ kind: "authenticator_added" }),
    mail: (_event, t) => t("mail.security.authenticator_added"),
  },
  authenticator_removed: {
    write: ({ userId }, { db }) => deleteAuthenticator(db, userId),
    effect: () => ({ kind: "removeAuthenticator" }),
    activity: () => ({ kind: "authenticator_removed" }),
    mail: (_event, t) => t("mail.security.authenticator_removed"),
  },
  recovery_codes_replaced: {
    write: ({ userId, codes }, { db }) => replaceRecoveryCodes(db, userId, codes),
    activity: () => ({ kind: "recovery_codes_replaced" }),
    mail: (_event, t) => t("mail.security.recovery_codes_replaced"),
  },
  recovery_code_used: {
    activity: () => ({ kind: "recovery_code_used" }),
    mail: (_event, t) => t("mail.security.recovery_code_used"),
  },
  second_factor_asked: {
    write: ({ row }, { db }) => insertPending(db, row),
    trail: ({ by }) => ({ provider: by }),
  },
  second_factor_refused: {
    isBookkeeping: true,
    activity: ({ by, code }) => ({ kind: "second_factor_refused", provider: by, code }),
  },
  wrong_codes_began: {
    isBookkeeping: true,
    mail: ({ by }, t) => t("mail.security.wrong_code", { method: by }),
  },
  authenticator_stopped: {
    mail: (_event, t) =>
      t("mail.security.authenticator_stopped", { count: String(IN_A_ROW.limit) }),
  },
  second_factor_reset: {
    write: ({ userId }, { db }) => codeGuesses(userId).forget(db),
    adminLog: () => ({ action: "reset_second_factor" }),
    mail: (_event, t) => t("mail.security.second_factor_reset"),
  },
  passkeys_kept: { isBookkeeping: true, effect: ({ count }) => ({ kind: "keepPasskeys", count }) },
};
