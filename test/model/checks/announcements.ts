// What a dialog announces must be what happens, and what the log and the security email then say.
import { expect } from "vitest";
import { describeEffects } from "../../../lib/auth/pages";
import { isSecurityEmail } from "../../support/mail";
import { t } from "../../support/texts";
import { type Effect, effectsSince, holdingsOf } from "../rules/effects";
import type { Account } from "../rules/model";
import type { Consequences, Report } from "../steps/step";
import type { World } from "../world/world";

/** These say what stays, or give advice. */
const REMARKS = ["keepPasskeys"];
/** A form that has not announced one of these is refused. */
const GUARDED = ["removePassword", "endTokens", "endApps", "deleteOrganizations"];
/** A dialog knows of these beforehand. */
const FORESEEN = [
  "last_identity",
  "last_owner",
  "role_too_high",
  "second_factor_required",
  "sole_owner",
];

const inWords = (effects: Effect[]) =>
  effects
    .filter(({ kind }) => !REMARKS.includes(kind))
    .map(({ kind, count, names }) => `${kind} ${count} ${names.toSorted().join(", ")}`)
    .sort();

/** Whether the change would by now destroy something that the older dialog has not named. */
export function hasOutgrown(old?: Consequences, fresh?: Consequences) {
  const lossesIn = ({ effects }: Consequences) =>
    effects
      .filter(({ kind }) => GUARDED.includes(kind))
      .flatMap(({ kind, names }) => (names.length > 0 ? names : kind));
  return Boolean(old && fresh) && lossesIn(fresh).some((loss) => !lossesIn(old).includes(loss));
}

export function checkForesight(dialog: Consequences | undefined, outcome: string) {
  if (dialog?.announced !== undefined && (outcome === "ok" || FORESEEN.includes(outcome)))
    expect(dialog.refusal ?? "ok", "how the dialog said that it would end").toBe(outcome);
}

const credentialsOf = ({ identities, password, app }: Account) => [...identities, password, app];

/** Call it before the step, and what it returns once the step has succeeded. */
export function watchChange(world: World, { subject, log, asked }: Report) {
  const { model } = world;
  const [before, askedFor] = [holdingsOf(model), asked?.() ?? []];
  const account = "members" in subject ? undefined : subject;
  const had = account ? credentialsOf(account) : [];
  const verified = account?.identities.filter(({ isVerified }) => isVerified) ?? [];
  const releases = model.releases.length;

  return async (dialog?: Consequences) => {
    const effects = effectsSince(before, model, subject, askedFor);
    if (dialog) expect(inWords(dialog.effects), "what was announced").toEqual(inWords(effects));

    const entries = (await world.rows(log)).filter(({ created_at }) => created_at >= model.now);
    const logged = entries.flatMap((row) => JSON.parse(row.effects ?? row.foyer_effects ?? "[]"));
    const hasLog = !subject.isDeleted || log === "foyer_admin_log";
    if (hasLog) expect(inWords(logged), `what ${log} says`).toEqual(inWords(effects));

    const released = model.releases.slice(releases).map(({ address }) => address);
    const has = account ? credentialsOf(account) : [];
    const isAltered = has.length !== had.length || has.some((one, nth) => one !== had[nth]);
    const addresses =
      isAltered || released.length > 0 ? verified.map(({ address }) => address) : [];
    const recipients = new Set(addresses.filter((address) => !released.includes(address)));
    const mails = world.mails.filter(isSecurityEmail);
    expect(mails.map(({ to }) => to).sort(), "who got a security email").toEqual(
      [...recipients].sort(),
    );
    for (const { text } of mails)
      expect(text, "the security email").toContain(describeEffects(t, logged, { when: "past" }));
    return effects;
  };
}
