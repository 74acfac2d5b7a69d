// A person who has no account gets a placeholder: a user whose only identity nobody can prove. So
// they are a member before their first sign-in, which gives that user a real identity.
import type { Identity } from "../../accounts/identities";
import { findIdentity } from "../../accounts/identities";
import type { AccountChange } from "../../changes/account";
import type { Db } from "../../store/schema";

/** Identities are stored under this, so it never changes. Their subject is the person's id. */
export const PLACEHOLDER_ISSUER = "foyer:directory";

export function isPlaceholder({ issuer }: Identity): boolean {
  return issuer === PLACEHOLDER_ISSUER;
}

/** Undefined once the person has arrived. */
export function findPlaceholder(db: Db, personId: string): Promise<Identity | undefined> {
  return findIdentity(db, PLACEHOLDER_ISSUER, personId);
}

/** From then on the account is its user's, and the directory has no say in it. */
export function placeholderGivesWay({ state, events }: AccountChange): void {
  const identity = state.identities.find(isPlaceholder);
  if (!identity || state.identities.length === 1) return;
  state.identities = state.identities.filter((one) => one !== identity);
  events.push({ kind: "placeholder_claimed", identity });
}
