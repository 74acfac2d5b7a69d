// A proof works once. But a double click sends it twice, and the browser keeps only the second
// answer. So the first use is recorded with its outcome, and a prompt repeat is given the same.

import { setTimeout as sleep } from "node:timers/promises";
import { findSession } from "../access/session-lookup";
import { digestOf } from "../protocol/digest";
import type { ErrorCode } from "../protocol/error-codes";
import { AuthError } from "../protocol/errors";
import type { OneTimeValue } from "../protocol/strategy";
import type { App } from "../runtime/app";
import { bestEffort } from "../runtime/failures";
import type { Db } from "../store/schema";
import { findUse, noteUse, spendOnce } from "../store/spent-values";
import type { Admission, OnCommit } from "./commit";

/** Keeps a spent state past its attempt's end, in case instances disagree about the time. */
const CLOCK_MARGIN_MS = 300_000;
/** How long after its first use a proof can be repeated. */
const REPEAT_MS = 30_000;
const POLL_MS = 50;

export interface OneTimeProof extends OneTimeValue {
  /** All that the browser sent as proof. Only a request with the same is a repeat. */
  answer: string;
}

interface Use {
  at: number;
  answer: string;
  /** Absent while the first request is under way. */
  outcome?: Admission & { error?: ErrorCode };
}

/** Keyed by value alone: one proof must not work once for each provider that would accept it. */
export function spend(app: App, { key, expiresAt }: OneTimeValue, use?: Use): Promise<boolean> {
  const keepUntil = Math.ceil(expiresAt) + CLOCK_MARGIN_MS;
  return app.store.write((db) => spendOnce(db, digestOf(key), keepUntil, JSON.stringify(use)));
}

/** Runs `admit` for the first request with this proof. Any but a repeat gets `attempt_used`. */
export async function admitOnce(
  app: App,
  proof: OneTimeProof,
  admit: (record: OnCommit) => Promise<Admission>,
): Promise<Admission> {
  const use = { at: app.now(), answer: digestOf(proof.answer) };
  if (!(await spend(app, proof, use))) {
    if ((await recentUse(app, proof)).answer === use.answer) return repeat(app, proof);
    // A double click at the provider can bring two codes for one attempt. Each proves itself.
    return admitOnce(app, { ...proof, key: `${proof.key} ${use.answer}` }, admit);
  }

  const record = async (db: Db, outcome: Use["outcome"]): Promise<void> => {
    await noteUse(db, digestOf(proof.key), JSON.stringify({ ...use, outcome }));
  };
  try {
    return await admit(record);
  } catch (cause) {
    // Anything else is most likely the store's own failure, which a write would only prolong.
    if (cause instanceof AuthError)
      await bestEffort(app, "recording a refusal", () =>
        app.store.write((db) => record(db, { error: cause.code })),
      );
    throw cause;
  }
}

async function recentUse(app: App, { key }: OneTimeValue): Promise<Use> {
  const use: Use | null = JSON.parse(
    (await findUse(await app.store.open(), digestOf(key))) ?? "null",
  );
  if (use && app.now() < use.at + REPEAT_MS) return use;
  throw new AuthError("attempt_used");
}

async function repeat(app: App, proof: OneTimeValue): Promise<Admission> {
  const deadline = performance.now() + REPEAT_MS;
  for (; performance.now() < deadline; await sleep(POLL_MS)) {
    const { outcome } = await recentUse(app, proof);
    if (!outcome) continue;
    const { session, error } = outcome;
    if (error) throw new AuthError(error, "as for the request that this one repeats");
    if (session && !(await findSession(app, await app.store.open(), session.id))) break;
    return outcome;
  }
  throw new AuthError("attempt_used");
}
