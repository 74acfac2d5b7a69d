// The table's rows for sessions that end or change.

import type { ActivityKind } from "../../accounts/activity";
import { afterResponse } from "../../runtime/after-response";
import type { App } from "../../runtime/app";
import { bestEffort } from "../../runtime/failures";
import { callHook } from "../../runtime/hooks";
import { dropUnneededTokens, revokeDropped } from "../../runtime/provider-tokens";
import { beginGeneration } from "../../session/generations";
import { deleteAllPending } from "../../session/pending-records";
import { deleteSessions, type SessionGrant, saveProof } from "../../session/records";
import type { EventRow, EventRows } from "../event";

interface SessionEvents {
  signed_out: object;
  session_replaced: object;
  devices_signed_out: { isOne: boolean };
  provider_signed_out: object;
  sessions_ended: { userId: string; sessions: SessionGrant[]; revokeAt?: string };
  /** They were over before the change, and only their rows go now. */
  sessions_lapsed: { userId: string; sessions: SessionGrant[] };
  session_amended: { session: SessionGrant };
  everyone_signed_out: { tokens: boolean };
}

declare module "../event" {
  interface EventKinds extends SessionEvents {}
}

/** Those that a list of devices has. */
const opened = (grants: SessionGrant[]): SessionGrant[] =>
  grants.filter(({ kind }) => kind !== "pending");

/** An entry only if a session has ended, and never for what an admin does, which has its own log. */
export function ifSignedOut(kind: ActivityKind): EventRow<object>["activity"] {
  return (_event, { actor, events }) => {
    const [first] = events.flatMap((one) =>
      one.kind === "sessions_ended" ? opened(one.sessions) : [],
    );
    return first && !actor.admin ? { kind, provider: first.provider } : undefined;
  };
}

function dropTokens(app: App, userId: string, revokeAt?: string): Promise<boolean> {
  return bestEffort(app, "tidying after a sign-out", async () => {
    const dropped = await dropUnneededTokens(app, await app.store.open(), userId);
    // Not awaited: the provider is waiting for our answer, and may serve one request at a time.
    if (revokeAt) afterResponse(app, "revocation", () => revokeDropped(app, revokeAt, dropped));
  });
}

export const sessionEvents: EventRows<SessionEvents> = {
  signed_out: { activity: ifSignedOut("signed_out") },
  session_replaced: {},
  devices_signed_out: {
    activity: ifSignedOut("session_revoked"),
    adminLog: ({ isOne }) => ({ action: "sign_out", detail: isOne ? "one device" : "" }),
  },
  provider_signed_out: { activity: ifSignedOut("provider_signed_out") },
  sessions_ended: {
    write: ({ sessions }, { db }) => deleteSessions(db, sessions),
    effect: ({ sessions }) => ({ kind: "signOut", count: opened(sessions).length }),
    trail: ({ sessions }) => ({ detail: String(sessions.length) }),
    async hooks({ userId, sessions, revokeAt }, { app, subject }) {
      if (subject?.isDeleted) return;
      await dropTokens(app, userId, revokeAt);
      for (const { provider } of sessions.filter(({ kind }) => kind === "session"))
        await callHook(app, "onSignOut", { userId, provider });
    },
  },
  sessions_lapsed: {
    isBookkeeping: true,
    write: ({ sessions }, { db }) => deleteSessions(db, sessions),
    hooks: ({ userId }, { app }) => dropTokens(app, userId),
  },
  session_amended: { write: ({ session }, { db }) => saveProof(db, session), isBookkeeping: true },
  everyone_signed_out: {
    async write({ tokens }, { db }) {
      await deleteAllPending(db);
      await beginGeneration(db, "session");
      if (tokens) await beginGeneration(db, "token");
    },
    adminLog: ({ tokens }) => ({
      action: "sign_out_everyone",
      subject: "everyone",
      detail: tokens ? "with every API token" : "",
    }),
    trail: ({ tokens }) => ({ detail: tokens ? "sessions and tokens" : "sessions" }),
  },
};
