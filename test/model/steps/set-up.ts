// Who takes a step of setting up single sign-on or a directory: an owner at its page, or the app's admin.
import { expect } from "vitest";
import { hasScim, hasSso, isConnection } from "../rules/connections";
import { meets, requireRecent } from "../rules/grants";
import {
  type Account,
  type Model,
  type Organization,
  refuseIf,
  type Session,
} from "../rules/model";
import type { World } from "../world/world";
import { byAdmin } from "./organization-admin";
import { formIn, type Step, someSession } from "./step";

export interface Doer {
  /** Absent for the app's admin. */
  session?: Session;
  /** The app's admin, unless that is a job. */
  admin?: Account;
  /** What the action or the call has resolved to. */
  result;
}

interface SetUp {
  words: string;
  /** One of these must be on. What takes something away needs none. */
  features?: ("sso" | "scim")[];
  /** Absent if only the app's admin can. */
  action?: (form: FormData) => Promise<unknown>;
  fields?: Record<string, string | undefined>;
  /** Absent if only an owner can. */
  call?(sso: World["job"]["organizations"]["sso"]): Promise<unknown>;
  /** The form's own checks that come before the one for a recent sign-in. */
  first?(session: Session): void;
  rule(doer: Doer): void;
}

export type Draw = (
  organization: Organization,
  world: World,
) => SetUp | undefined | Promise<SetUp | undefined>;

/** A connection that is required does not keep its owners from mending it. */
export function mayMend(organization: Organization, session: Session) {
  const { provider = "", requires } = organization;
  const needed = {
    ...requires,
    provider: requires.provider && !isConnection({ method: provider }),
  };
  return meets({ ...organization, requires: needed }, session);
}

export function someOwner(
  world: World,
  { members }: Organization,
  isPromising = (_: Session): unknown => true,
) {
  const isWanted = world.dice.chance(0.9)
    ? (one: Session) => members.get(one.account) === "owner" && isPromising(one)
    : (one: Session) => members.has(one.account);
  return someSession(world, isWanted);
}

function requireFeature(model: Model, { features }: SetUp) {
  const isOn = { sso: hasSso(model), scim: hasScim(model) };
  refuseIf(features && !features.some((one) => isOn[one]), "feature_off");
}

/** The second click must leave all as the first has. It may find nothing to do, or its session ended. */
function clickedTwice(world: World, step: Step): Step {
  async function send() {
    const outcome = await step.send();
    if (outcome !== "ok") return outcome;
    await world.settled();
    const entries = world.trail.length;
    const second = await step.send();
    expect(["ok", "nothing_pending", "unauthenticated", "404"], "the second click").toContain(
      second,
    );
    await world.settled();
    world.trail.length = entries;
    world.model.met.add("a customer's double click");
    return outcome;
  }
  return { ...step, words: `${step.words}, with a double click`, send };
}

function asOwner(world: World, organization: Organization, shownIn: Session, change: SetUp) {
  const { dice, model } = world;
  const step = formIn(world, shownIn, {
    words: `${change.words} in ${organization.slug}`,
    action: change.action,
    fields: { organization: organization.id, ...change.fields },
    guard(session) {
      const rank = organization.members.get(session.account);
      refuseIf(!model.settings.organizations || !rank, "404");
      refuseIf(!(rank === "owner" ? mayMend : meets)(organization, session), "requirement_unmet");
      refuseIf(rank !== "owner", "403");
    },
    rule(session, result) {
      requireFeature(model, change);
      change.first?.(session);
      requireRecent(model, session);
      const isMending = !meets(organization, session);
      change.rule({ session, result });
      if (isMending) model.met.add("an owner does without the required connection");
    },
  });
  return dice.chance(0.15) ? clickedTwice(world, step) : step;
}

export function setUp(draw: Draw) {
  return async (
    world: World,
    organization = world.dice.one(world.model.organizations),
    given?: Session,
  ): Promise<Step | undefined> => {
    const change = organization && (await draw(organization, world));
    if (!change) return undefined;
    const isByOwner = change.action && (!change.call || world.dice.chance(0.7));
    const session = given ?? (isByOwner ? someOwner(world, organization) : undefined);
    if (session) return asOwner(world, organization, session, change);
    if (!change.call) return undefined;
    let result: unknown;
    return byAdmin(() => ({
      words: `${change.words} in ${organization.slug}`,
      async call({ sso }) {
        result = await change.call(sso);
      },
      rule(admin) {
        requireFeature(world.model, change);
        change.rule({ admin, result });
      },
    }))(world, organization);
  };
}
