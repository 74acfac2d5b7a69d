// Why a provider could not be connected is more than a code. It waits here for the page, since in
// the URL anyone's link could put words there.
import type { SignedInActor } from "../../changes/actor";
import { findUse, spendOnce } from "../../store/spent-values";

const KEEP_MS = 3_600_000;
const MAX_LENGTH = 1000;

const keyOf = ({ session }: SignedInActor, id: string): string =>
  `sso problem ${session.user.id} ${id}`;

export async function noteProblem(actor: SignedInActor, id: string, detail: string): Promise<void> {
  const { store, now } = actor.app;
  const text = JSON.stringify(detail.slice(0, MAX_LENGTH));
  await store.write((db) => spendOnce(db, keyOf(actor, id), now() + KEEP_MS, text));
}

export async function findProblem(actor: SignedInActor, id = ""): Promise<string | undefined> {
  const text =
    /^\w{1,64}$/.test(id) && (await findUse(await actor.app.store.open(), keyOf(actor, id)));
  return text ? JSON.parse(text) : undefined;
}
