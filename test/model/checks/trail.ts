// The trail must tell of each change and each refusal, name who it was, and hold no secret: docs/trail.md.
import { expect } from "vitest";
import type { TrailEntry } from "../../../lib/auth";
import type { Session } from "../rules/model";
import type { Actor } from "../steps/step";
import type { World } from "../world/world";
import { EVENT_OF } from "./trail-events";

/** None of these is a refused attempt. */
const WITHOUT_ENTRY = [
  ...["ok", "gate"],
  // "A request that merely has no session is not an attempt."
  "unauthenticated",
  // These lead on to a page or a provider, with no error code.
  ...["sent_to_provider", "must_enrol"],
  // For its visitor there is no such page.
  "404",
  // The newcomer gets the page that everyone gets.
  "not_mailed",
  // A device is told to go on waiting, and an old tab is shown what has been answered.
  ...["OAuth authorization_pending", "answered_otherwise", "code_lapsed"],
];

/** Foyer itself does these, so they and what they bring may have no actor. */
const FOLLOW_FROM_A_TIE = ["member_joined", "address_doubted"];

/** These are in the connection's name, as all that a directory does is in its own, whoever has set it off. */
const FOLLOW_FROM_GROUPS = ["member_role_changed", "member_invitation_ended"];

const actorIn = ({ actorId, impersonatorId, job }: TrailEntry) => ({
  actorId,
  impersonatorId,
  job,
});

function namesOf(by?: Actor | Session) {
  if (typeof by === "string") return { job: by };
  return { actorId: by?.account.id, impersonatorId: by?.impersonator?.account.id };
}

export function checkChangeInTrail(entries: TrailEntry[], kind: string, by?: Actor) {
  const events = entries.filter(({ name }) => name !== "refused");
  const asked = events.filter(({ name }) => EVENT_OF[kind]?.includes(name) ?? true);
  const label = `who acted, in ${JSON.stringify(entries)}`;
  expect(asked.length, `entries of the change, in ${JSON.stringify(entries)}`).toBeGreaterThan(0);
  const hasFoyerActed = events.some(({ name }) => FOLLOW_FROM_A_TIE.includes(name));
  const isCustomers = ({ name, job }: TrailEntry) =>
    job === "SCIM" || (job === "SSO" && FOLLOW_FROM_GROUPS.includes(name));
  const isFoyers = (entry: TrailEntry) =>
    entry !== asked[0] && !entry.actorId && (entry.job ? isCustomers(entry) : hasFoyerActed);
  for (const entry of events.filter((one) => !isFoyers(one))) {
    // These name the admin whose view it is, whoever has acted.
    const ofView = entry.name.startsWith("impersonation_") && {
      impersonatorId: expect.any(String),
    };
    expect(actorIn(entry), label).toEqual({ ...namesOf(by), ...ofView });
  }
}

/** `by` is absent where no live session has asked. */
export function checkRefusalInTrail(entries: TrailEntry[], outcome: string, by?: Actor) {
  const refusals = entries.filter(({ name }) => name === "refused");
  const label = `the refusals in ${JSON.stringify(entries)}`;
  if (outcome === "ok" || outcome === "gate") expect(refusals, label).toEqual([]);
  if (WITHOUT_ENTRY.includes(outcome)) return;
  // It is a detour too, apart from in the form for a token.
  if (outcome === "requirement_unmet" && refusals.length === 0) return;
  const codes = outcome === "403" ? ["forbidden", "impersonating"] : [outcome];
  expect(refusals.length, label).toBe(1);
  expect(codes, label).toContain(refusals[0][outcome.startsWith("OAuth ") ? "detail" : "code"]);
  if (by) expect(actorIn(refusals[0]), label).toEqual(namesOf(by));
}

/** An app's six digits could be part of any id, so so short a secret counts only as a word. */
const holds = (text: string, secret: string) =>
  secret.length > 6 ? text.includes(secret) : text.split(/[^\w-]/).includes(secret);

/** Of all the entries since the last call, also those that the other checks have caused. */
export function checkNoSecrets({ model, trail, secrets }: World) {
  for (const { id } of [...model.sessions, ...model.waiting]) secrets.add(id);
  for (const { value } of [...model.tokens, ...model.directoryTokens]) secrets.add(value);
  for (const { password, app } of model.accounts)
    for (const secret of [password?.text, app?.key, ...(app?.recoveryCodes ?? [])])
      secrets.add(secret);
  const text = JSON.stringify(trail.splice(0).map(({ at: _at, ...entry }) => entry));
  const leaked = [...secrets].filter((secret) => secret && holds(text, secret));
  expect(leaked, `the secrets in ${text}`).toEqual([]);
}
