// What members do in an organization's settings.

import { logEvent, requireMember } from "../../../lib/auth";
import { organizationActions, organizationSettingsPage } from "../../../lib/auth/pages";
import { isConnection } from "../rules/connections";
import { meets, requireRecent, requireSession } from "../rules/grants";
import { usableIdentities } from "../rules/methods";
import {
  type Account,
  type Model,
  type Organization,
  refuseIf,
  type Session,
} from "../rules/model";
import {
  addOrganization,
  asRoles,
  dropOrganization,
  isLastOwner,
  leave,
  mayManage,
  rankOf,
  removeMember,
  rolesIn,
  setRoles,
} from "../rules/organizations";
import type { Dice } from "../world/dice";
import { outcomeOf } from "../world/outcomes";
import { FURTHER_ROLES, MEMBER_ROLES, RANKS, SLUGS } from "../world/settings";
import type { World } from "../world/world";
import { formIn, latestIn, named, type Step, type Steps, someSession } from "./step";

interface Change extends Pick<Step, "isOpenToImpersonator"> {
  words: string;
  fields?: Record<string, string | undefined>;
  /** The query that shows its dialog, and where on the page that is. */
  dialog?: [query: Record<string, string>, choose: (page) => unknown];
  rule(session: Session, own: string): void;
}

/** A form that takes the role `least`. */
export function inSettings(
  action: keyof typeof organizationActions,
  least: "member" | "admin" | "owner",
  draw: (organization: Organization, world: World) => Change | undefined,
) {
  return (
    world: World,
    organization = world.dice.one(world.model.organizations),
    given?: Session,
  ) => {
    const { dice, model } = world;
    const change = organization && draw(organization, world);
    if (!change) return undefined;
    const roleOf = ({ account }: Session) => organization.members.get(account);
    const isEnough = (one: Session) => roleOf(one) && rankOf(roleOf(one)) >= rankOf(least);
    const session = given ?? someSession(world, dice.chance(0.85) ? isEnough : roleOf);
    if (!session) return undefined;

    const [query, choose] = change.dialog ?? [];
    const load = () => organizationSettingsPage(organization.slug, query);
    async function readDialog() {
      const page = await world.open(latestIn(session).browser, load);
      return page.consequences && page.organization.id === organization.id
        ? choose(page)
        : undefined;
    }
    return formIn(world, session, {
      words: `${change.words} in ${organization.slug}`,
      action: organizationActions[action],
      isOpenToImpersonator: change.isOpenToImpersonator,
      fields: { organization: organization.id, ...change.fields },
      report: choose && { subject: organization, log: "foyer_organization_log", readDialog },
      guard(acting) {
        // An old tab is led to the list, as after a double click.
        const isGone = organization.isDeleted || organization.departures.has(acting.account);
        refuseIf(isGone && (action === "leave" || action === "delete"), "ok", "404");
        refuseIf(!model.settings.organizations || !roleOf(acting), "404");
        refuseIf(action !== "leave" && !meets(organization, acting), "requirement_unmet");
      },
      rule(acting) {
        if (action !== "invite") refuseIf(!isEnough(acting), "role_lost");
        change.rule(acting, roleOf(acting));
      },
    });
  };
}

export function requireMayManage(own: string, role: string) {
  refuseIf(!mayManage(own, role), "role_too_high");
}

export function someMember({ dice, model }: World, organization: Organization) {
  const isSpare = (one: Account) =>
    organization.members.has(one) && !isLastOwner(organization, one);
  return dice.mostly(model.accounts, isSpare);
}

export const someRoles = (dice: Dice) => [
  dice.one([...RANKS, "member"]),
  ...FURTHER_ROLES.filter(() => dice.chance(0.4)),
];

/** `draw` gives a form's fields, and what they make of the roles that the member has by then. */
const changeRoles = (
  draw: (dice: Dice) => [fields: Record<string, string>, apply: (old: string[]) => string[]],
  choose = someMember,
) =>
  inSettings("changeRole", "admin", (organization, world) => {
    const [member, [wanted, apply]] = [choose(world, organization), draw(world.dice)];
    if (!member) return undefined;
    const fields = { id: member.id, ...wanted };
    return {
      words: `gives ${member.name} ${JSON.stringify(wanted)}`,
      fields,
      dialog: [{ confirm: "role", ...fields }, confirmationOn],
      rule(session, own) {
        requireManageable(organization, own, member);
        const old = rolesIn(organization, member);
        const roles = apply(old);
        requireMayManage(own, roles[0]);
        if (`${old}` !== `${roles}` && [...old, ...roles].includes("owner"))
          requireRecent(world.model, session);
        setRoles(organization, member, roles);
      },
    };
  });

export const makeOwner = (member: Account) =>
  changeRoles(
    () => [{ role: "owner" }, () => ["owner"]],
    () => member,
  );

function requireManageable({ members }: Organization, own: string, member: Account) {
  refuseIf(!members.has(member), "member_unknown");
  requireMayManage(own, members.get(member));
}

export function setRequirements(
  model: Model,
  organization: Organization,
  session: Session,
  wanted,
) {
  const { provider, requires } = organization;
  requireRecent(model, session);
  refuseIf(wanted.provider && !provider, "nothing_pending");
  const isNewlyAsked = wanted.secondFactor && !requires.secondFactor;
  refuseIf(isNewlyAsked && !model.settings.twoFactor, "feature_off");
  refuseIf(!meets({ ...organization, requires: wanted }, session), "would_lock_out");
  const isNew = wanted.provider && !requires.provider && isConnection({ method: provider });
  refuseIf(
    isNew && usableIdentities(model, session.account).every(isConnection),
    "sso_needs_other_method",
  );
  organization.requires = wanted;
}

export const demand = (choose: (world: World, one: Organization) => Organization["requires"]) =>
  inSettings("setRequirements", "owner", (organization, world) => {
    const wanted = choose(world, organization);
    const ticked = Object.keys(wanted).filter((name) => wanted[name]);
    const fields = Object.fromEntries(ticked.map((name) => [name, "on"]));
    return {
      words: `requires [${ticked}]`,
      fields,
      dialog: [{ confirm: "requirements", ...fields }, confirmationOn],
      rule: (session) => setRequirements(world.model, organization, session, wanted),
    };
  });

export function create(world: World, session = someSession(world), slugs = SLUGS) {
  const { dice, model } = world;
  const isFree = (slug: string) => model.organizations.every((one) => one.slug !== slug);
  const slug = dice.mostly(slugs, isFree);
  if (!session || !slug) return undefined;
  const name = model.newName(slug);
  return formIn(world, session, {
    words: `creates ${slug}`,
    action: organizationActions.create,
    fields: { slug, name },
    rule({ account }) {
      refuseIf(!model.settings.organizations, "feature_off");
      refuseIf(!isFree(slug), "slug_taken");
      addOrganization(model, { slug, name }, account);
    },
  });
}

export const rename = inSettings("rename", "admin", (organization, { model }) => {
  const name = model.newName(organization.slug);
  return {
    words: `sets the name ${name}`,
    fields: { name, slug: organization.slug },
    isOpenToImpersonator: true,
    rule: () => (organization.name = name),
  };
});

export function writeEvent(
  world: World,
  organization = world.dice.one(world.model.organizations),
  session = organization && someSession(world, (one) => organization.members.has(one.account)),
): Step | undefined {
  const { model } = world;
  if (!session) return undefined;
  const subject = model.newName("note");
  const write = async () => logEvent(await requireMember(organization.slug), "noted", { subject });
  return {
    words: `${named(session)} writes ${subject} in ${organization.slug}`,
    by: () => session,
    isOpenToImpersonator: true,
    send: async () => outcomeOf((await world.open(session.browser, write)) ?? "/"),
    rule() {
      requireSession(model, session);
      refuseIf(!model.settings.organizations || !organization.members.has(session.account), "404");
      refuseIf(!meets(organization, session), "requirement_unmet");
      organization.notes.push(subject);
    },
  };
}

export const deleteOrganization = inSettings("delete", "owner", (organization, { model }) => ({
  words: "deletes everything",
  fields: { confirmation: organization.slug },
  dialog: [{}, ({ consequences }) => consequences.delete],
  rule(session) {
    requireRecent(model, session);
    dropOrganization(model, organization);
  },
}));

export const members: Steps = {
  "create an organization": [14, create],
  "rename an organization": [1.5, rename],
  "change a member's role": [
    6,
    changeRoles((dice) => {
      const role = dice.one(MEMBER_ROLES);
      return [{ role }, () => asRoles(role)];
    }),
  ],
  "tick or untick a role": [
    6,
    changeRoles((dice) => {
      const [role, isGiven] = [dice.one(FURTHER_ROLES), dice.chance(0.7)];
      const rank = dice.chance(0.3) && dice.one(RANKS);
      return [
        { [`role:${role}`]: isGiven ? "on" : "off", ...(rank && { rank }) },
        ([old, ...held]) => [
          rank || old,
          ...(isGiven ? new Set([...held, role]) : held.filter((one) => one !== role)),
        ],
      ];
    }),
  ],
  "write an event of the app's own": [3, writeEvent],
  "hand an organization over": [
    4,
    inSettings("handOver", "owner", (organization, world) => {
      const member = someMember(world, organization);
      if (!member) return undefined;
      return {
        words: `hands over to ${member.name}`,
        fields: { id: member.id },
        dialog: [{}, ({ consequences }) => consequences.handOver],
        rule(session) {
          requireRecent(world.model, session);
          const canTakeOver = organization.members.has(member) && !member.isDisabled;
          refuseIf(!canTakeOver || member === session.account, "member_unknown");
          organization.members.set(member, "owner").set(session.account, "admin");
        },
      };
    }),
  ],
  "remove a member": [
    8,
    inSettings("remove", "admin", (organization, world) => {
      const member = someMember(world, organization);
      if (!member) return undefined;
      return {
        words: `removes ${member.name}`,
        fields: { id: member.id },
        dialog: [{}, ({ consequences }) => consequences.remove[member.id]],
        rule(session, own) {
          requireManageable(organization, own, member);
          if (organization.members.get(member) === "owner") requireRecent(world.model, session);
          removeMember(world.model, organization, member);
        },
      };
    }),
  ],
  "leave an organization": [
    2,
    inSettings("leave", "member", (organization, { model }) => ({
      words: "ends its membership",
      dialog: [{}, ({ consequences }) => consequences.leave],
      rule: ({ account }) => leave(model, organization, account),
    })),
  ],
  "set an organization's requirements": [
    7,
    demand(({ dice }, { provider }) => ({
      provider: dice.chance(provider ? 0.5 : 0.05),
      secondFactor: dice.chance(0.5),
    })),
  ],
  "delete an organization": [1, deleteOrganization],
};

/** The page asks first only if there is anything to say. */
function confirmationOn({ confirming }) {
  return confirming?.consequences ?? { effects: [] };
}
