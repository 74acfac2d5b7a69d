// What befalls a grant from outside: its user, an admin, its organization, the settings and time.
import { type Account, isLive, type Organization } from "../rules/model";
import { grantsOf, type OAuthGrant } from "../rules/oauth-model";
import { HOUR } from "../world/settings";
import type { World } from "../world/world";
import { admin, revokeUsersToken } from "./admin";
import { credentials } from "./credentials";
import { members } from "./members";
import { organizationAdmin, remove } from "./organization-admin";
import { settings } from "./settings";
import type { Step, Steps } from "./step";
import { deploying, happening } from "./surroundings";
import { revokeOwnToken } from "./tokens";

/** Above all one whose code is still to be redeemed, since that lasts only a few steps. */
function someGrant({ dice, model }: World): OAuthGrant | undefined {
  const live = grantsOf(model).filter(isLive);
  return (dice.chance(0.5) && live.find(({ pairs }) => pairs.length === 0)) || dice.one(live);
}

const onGrant =
  (draw: (world: World, grant: OAuthGrant) => ReturnType<Steps[string][1]>): Steps[string][1] =>
  (world) => {
    const grant = someGrant(world);
    return grant && draw(world, grant);
  };

const OTHER_STEPS = { ...settings, ...credentials, ...members, ...organizationAdmin, ...admin };

/** Draws from these kinds until the step is about this subject. */
async function aimAt(world: World, subject: Account | Organization | undefined, kinds: string[]) {
  const kind = world.dice.one(kinds);
  for (let draws = 0; subject && draws < 12; draws++) {
    const step = await OTHER_STEPS[kind][1](world);
    if (step?.report?.subject === subject) return { ...step, kind };
  }
}

const ON_ACCOUNT = [
  ...["unlink", "unlink", "unlink", "delete one's account", "delete a user", "disable", "disable"],
  ...["release an address", "reset a second factor", "sign a user out", "set up an app"],
];
const ON_ORGANIZATION = [
  ...["remove a member", "leave an organization", "delete an organization"],
  "set an organization's requirements",
];

/** A world's own steps and these must stay below the interval of a recheck. */
const SHORT_WAITS_MS = 3 * HOUR;
const waited = new WeakMap<World, number>();

/** Just over what a code, a device's request and an access token last. */
function waitBriefly(world: World): Step | undefined {
  const minutes = world.dice.one([5, 15, 15, 60]);
  const total = (waited.get(world) ?? 0) + minutes * 60_000;
  if (total > SHORT_WAITS_MS) return undefined;
  waited.set(world, total);
  return happening(`${minutes} minutes pass`, () => world.clock.advance(minutes * 60));
}

/** They may bring back what has long ended, as the other surroundings may. */
export const clientsSurroundings: Steps = {
  "turn the OAuth server off": [2.5, onGrant((world) => deploying(world, { oauthServer: false }))],
  "withdraw the declared client": [
    2,
    onGrant((world) => deploying(world, { declaresClient: false })),
  ],
  "let clients in again": [
    90,
    (world) => {
      const { settings } = world.model;
      const name = ["apiTokens", "oauthServer", "declaresClient"].find((one) => !settings[one]);
      return name && deploying(world, { [name]: true });
    },
  ],
  "wait for minutes": [5, onGrant(waitBriefly)],
  // Seldom, since every session ends. A fresh grant outlasts the shorter.
  "wait for months": [
    1.5,
    onGrant(({ dice, clock }) => {
      const days = dice.one([89, 90]);
      return happening(`${days} days pass`, () => clock.advance(days * 86_400));
    }),
  ],
};

export const clientPlots: Steps = {
  "disconnect an app": [4, onGrant(revokeOwnToken)],
  "disconnect a user's app": [4, onGrant(revokeUsersToken)],
  "change a grant's account": [
    16,
    onGrant((world, { account }) => aimAt(world, account, ON_ACCOUNT)),
  ],
  "change a grant's organization": [
    25,
    onGrant((world, { organization }) => aimAt(world, organization, ON_ORGANIZATION)),
  ],
  "remove a grant's member": [
    6,
    onGrant(
      (world, { account, organization }) =>
        organization && remove(() => account)(world, organization),
    ),
  ],
};
