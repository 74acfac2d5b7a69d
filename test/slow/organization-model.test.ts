// Random changes to two organizations. One at a time they must do just what a model does, and all at
// once, on two instances, they must keep the invariants. MODEL_SEED and MODEL_STEPS try other runs.
import fc from "fast-check";
import { expect, test } from "vitest";
import { dialects } from "../support/test-app";
import { Model } from "./organization-model/model";
import { PEOPLE, ROLES, SEATS, SLUGS, type Step, startWorld } from "./organization-model/world";

const seed = Number(process.env.MODEL_SEED ?? 20_261_224);
const numRuns = Number(process.env.MODEL_STEPS ?? 500);
/** A run goes on, up to this many times as long, until it has met all that it has to. */
const OVERTIME = 8;
const BATCH = 8;

const WEIGHTS: Record<Step["action"], number> = {
  create: 3,
  destroy: 1,
  invite: 10,
  withdraw: 2,
  accept: 10,
  decline: 2,
  add: 3,
  changeRole: 6,
  handOver: 3,
  remove: 3,
  leave: 2,
  disable: 1,
  enable: 2,
  deleteUser: 2,
  issue: 4,
  revoke: 2,
  wait: 1,
};
const ACTIONS = Object.keys(WEIGHTS);
const REFUSALS = [
  "account_disabled",
  "already_member",
  "api_token_unknown",
  "invitation_ended",
  "invitation_not_yours",
  "join_refused",
  "last_owner",
  "member_unknown",
  "organization_unknown",
  "role_lost",
  "role_too_high",
  "slug_taken",
  "sole_owner",
  "unauthenticated",
];

const draw = (count: number) =>
  fc.sample(
    fc.record({
      action: fc.constantFrom(...ACTIONS.flatMap((action) => Array(WEIGHTS[action]).fill(action))),
      slug: fc.constantFrom(...SLUGS),
      actor: fc.constantFrom(...PEOPLE),
      target: fc.constantFrom(...PEOPLE),
      role: fc.constantFrom(...ROLES),
      pick: fc.nat(999),
    }),
    { seed, numRuns: count, unbiased: true },
  );

test.each(dialects)(
  `on %s, each change does what the model does (seed ${seed})`,
  async (dialect) => {
    const [world, model] = [await startWorld(dialect), new Model()];
    const [worked, refusals] = [new Set(), new Set()];

    for (const [nth, drawn] of draw(OVERTIME * numRuns).entries()) {
      if (nth >= numRuns && worked.size + refusals.size === ACTIONS.length + REFUSALS.length) break;
      const step = world.aim(drawn);
      const [outcome, expected] = [await world.perform(step), model.perform(step)];
      const label = `step ${nth}: ${JSON.stringify(step)}`;
      expect(outcome, label).toBe(expected);
      expect(await world.settle(), label).toEqual(model.state());
      if (outcome === "ok") worked.add(step.action);
      else refusals.add(outcome);
    }

    // The run must have reached each success and each refusal, or it proves little.
    expect(worked).toEqual(new Set(ACTIONS));
    expect(refusals).toEqual(new Set(REFUSALS));
  },
);

test.each(dialects)(
  `on %s, changes that race keep the invariants (seed ${seed})`,
  async (dialect) => {
    const world = await startWorld(dialect);
    const [steps, worked] = [draw(OVERTIME * 3 * numRuns), new Set()];

    for (let first = 0; first < steps.length; first += BATCH) {
      if (first >= 3 * numRuns && worked.size === ACTIONS.length - 1) break;
      // All on one organization, so that they meet. Skipping a week would end the sessions in use.
      const batch = steps
        .slice(first, first + BATCH)
        .filter(({ action }) => action !== "wait")
        .map((step) => world.aim({ ...step, slug: steps[first].slug }));
      const outcomes = await Promise.all(batch.map((step, nth) => world.perform(step, nth % 2)));
      const label = `from step ${first}: ${JSON.stringify({ batch, outcomes })}`;

      // So no deadlock, and no constraint that the code left to the database.
      const known = ["ok", "user_unknown", "nothing_pending", ...REFUSALS];
      expect(known, label).toEqual(expect.arrayContaining(outcomes));
      expect(brokenInvariants(await world.settle(), world.announced), label).toEqual([]);
      for (const [nth, { action }] of batch.entries())
        if (outcomes[nth] === "ok") worked.add(action);
    }

    expect(worked).toEqual(new Set(ACTIONS.filter((action) => action !== "wait")));
  },
);

function brokenInvariants({ organizations, disabled, tokens }, announced) {
  const broken = [];
  const insist = (holds, what) => holds || broken.push(what);
  for (const slug of SLUGS) {
    const { members = {}, invitations = {} } = organizations[slug] ?? {};
    const roles = Object.values(members);
    insist(!organizations[slug] || roles.includes("owner"), `${slug} has no owner`);
    insist(roles.length <= SEATS, `${slug} has more members than seats`);
    insist(announced(slug) === roles.length, `the hooks have miscounted the members of ${slug}`);
    for (const [person, { role, sender }] of Object.entries<Record<string, string>>(invitations)) {
      const mayInvite =
        members[sender] === "owner" || (members[sender] === "admin" && role !== "owner");
      insist(mayInvite && !disabled.includes(sender), `${sender} could not invite ${person} now`);
      insist(!members[person], `${person} is both a member of ${slug} and invited to it`);
    }
  }
  for (const { person, slug, role } of tokens) {
    insist(!disabled.includes(person), `a token works for ${person}, who is disabled`);
    if (slug)
      insist(
        role && organizations[slug]?.members[person] === role,
        `${person}'s token has a wrong role`,
      );
  }
  return broken;
}
