// No hook runs in a transaction, so one that counts seats is asked again whenever the organization
// has changed since its answer.
import { setTimeout as sleep } from "node:timers/promises";
import { type Actor, refuseImpersonator } from "../../changes/actor";
import { AuthError } from "../../protocol/errors";
import type { Db, OrganizationRow } from "../../store/schema";
import { findOrganization, unknownOrganization } from "./records";
import type { OrganizationChange } from "./state";

/** In each round at least one of those who race gets through. */
const MAX_ROUNDS = 50;
const MAX_PAUSE_MS = 50;

class Outdated extends Error {}

interface Round {
  db: Db;
  /** As it was before anything else was read. */
  seen: OrganizationRow;
  /** For the change that the hook has agreed to. It throws, so that its own revision is undone and outdates nobody else. */
  requireUnchanged(change: OrganizationChange): void;
}

/** `attempt` asks the hook, and then makes the change. */
export async function untilCurrent<Result>(
  { app, session }: Actor,
  id: string,
  attempt: (round: Round) => Promise<Result>,
): Promise<Result> {
  // The change would be refused anyway, but only after the hook had perhaps bought a seat.
  if (session) refuseImpersonator(session);
  for (let count = 0; count < MAX_ROUNDS; count++) {
    const db = await app.store.open();
    const seen = await findOrganization(db, { id });
    if (!seen) throw unknownOrganization(id);
    const requireUnchanged = ({ before }: OrganizationChange): void => {
      if (before.organization.revision !== seen.revision + 1) throw new Outdated();
    };
    try {
      return await attempt({ db, seen, requireUnchanged });
    } catch (error) {
      if (!(error instanceof Outdated)) throw error;
    }
    await sleep(Math.random() * MAX_PAUSE_MS);
  }
  throw new AuthError("internal_error", "the organization kept changing while a hook was asked");
}
