// A double click sends a form twice, and the browser keeps only the second answer. So the first
// request records where it leads, and the second waits for that and does no work of its own.

import { setTimeout as sleep } from "node:timers/promises";
import { digestOf } from "../../protocol/digest";
import type { App } from "../../runtime/app";
import { bestEffort } from "../../runtime/failures";
import { findUse, noteUse, spendAgain, spendOnce } from "../../store/spent-values";
import { redirectIn } from "./browser";
import type { Fields } from "./submission";

/** For this long after its answer, the same form with the same values is a repeat. */
const REPEAT_MS = 30_000;
/** Longer than a mail server is waited for. After it, the first request is taken to have died. */
const PATIENCE_MS = 60_000;
const KEEP_MS = 10 * 60_000;
const POLL_MS = 50;

interface Use {
  at: number;
  isOver?: boolean;
  /** Absent if it ended in something that cannot be stored, such as a secret or a 404. */
  target?: string;
}

/** It holds the page's random token, so nothing of a password can be guessed from it. */
export function keyOf(sessionId: string, fields: Fields): string {
  return digestOf(JSON.stringify([sessionId, ...fields]));
}

export type Turn = { repeats: string } | { record(thrown?: unknown): Promise<void> };

/** Resolves to where an earlier request has led, or else lets this one run and record its outcome. */
export async function takeTurn(app: App, key: string): Promise<Turn> {
  for (; ; await sleep(POLL_MS)) {
    const text = await findUse(await app.store.open(), key);
    const use: Use | undefined = text ? JSON.parse(text) : undefined;
    const age = app.now() - (use?.at ?? 0);
    if (use?.target && age < REPEAT_MS) return { repeats: use.target };
    if (use && !use.isOver && age < PATIENCE_MS) continue;

    const [begun, keepUntil] = [JSON.stringify({ at: app.now() }), app.now() + KEEP_MS];
    const isOurs = await app.store.write((db) =>
      text ? spendAgain(db, key, keepUntil, text, begun) : spendOnce(db, key, keepUntil, begun),
    );
    if (isOurs) return { record: (thrown) => record(app, key, thrown) };
  }
}

async function record(app: App, key: string, thrown: unknown): Promise<void> {
  const use: Use = { at: app.now(), isOver: true, target: redirectIn(thrown) };
  await bestEffort(app, "recording a form's outcome", () =>
    app.store.write((db) => noteUse(db, key, JSON.stringify(use))),
  );
}
