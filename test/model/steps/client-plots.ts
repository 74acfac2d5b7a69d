// What befalls a grant from outside: its user, an admin, its organization, the settings and time.

import { settle } from "../rules/accounts";
import { recheck } from "../rules/grants";
import { type Account, isLive, type Organization, type Session, type Token } from "../rules/model";
import { works } from "../rules/oauth-grants";
import { grantsOf, hasOAuth, type OAuthGrant, personalTokens } from "../rules/oauth-model";
import { DAY, HOUR, LIFETIMES } from "../world/settings";
import type { World } from "../world/world";
import { admin, revokeUsersToken } from "./admin";
import { useRefreshToken } from "./clients";
import { credentials } from "./credentials";
import { revokeForOrganization } from "./member-tokens";
import { members } from "./members";
import { add, organizationAdmin, remove } from "./organization-admin";
import { shutATokenOut } from "./plots";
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

const canRefresh = (grant: OAuthGrant) => isLive(grant) && grant.pairs.at(-1)?.refresh;

/** A grant outlasts two of the shorter only if it is refreshed in between. */
function waitForMonths({ dice, model, clock }: World): Step | undefined {
  if (!grantsOf(model).some(canRefresh)) return undefined;
  const days = dice.one([89, 89, 89, 90]);
  return happening(`${days} days pass`, () => clock.advance(days * 86_400));
}

/** A grant that has nearly had its first lifetime is refreshed, and is used again once that is over. */
function keepAnOldGrant(world: World): Step | undefined {
  const { model, clock } = world;
  const ageOf = ({ createdAt }: OAuthGrant) => model.now - createdAt;
  const grant = grantsOf(model).find(
    (one) => canRefresh(one) && works(model, one) && ageOf(one) > LIFETIMES.idleGrant - 2 * DAY,
  );
  if (!grant) return undefined;
  const [{ client }, pair] = [grant, grant.pairs.at(-1)];
  if (model.now > pair.expiresAt) return useRefreshToken(world, { grant, pair, client });
  if (ageOf(grant) > LIFETIMES.idleGrant) return undefined;
  return happening("2 days pass", () => clock.advance(2 * 86_400));
}

/** An admin goes for what is an owner's. There is seldom an admin, so one is added first. */
function reachForAnOwnersToken(world: World): Step | undefined {
  const { dice, model } = world;
  const isOwners = (one: Token) =>
    isLive(one) && one.organization?.members.get(one.account) === "owner";
  const token = dice.one(model.tokens.filter(isOwners));
  if (!token) return undefined;
  const { organization } = token;
  if ([...organization.members.values()].includes("admin"))
    return revokeForOrganization(world, token, ["admin"]);
  const isOutsider = (one: Session) => isLive(one) && !organization.members.has(one.account);
  const { account } = dice.one(model.sessions.filter(isOutsider)) ?? {};
  const step = add(() => [account, ["admin"]])(world, organization);
  return step && { ...step, kind: "add a member" };
}

/** The checks would have the provider asked first, so this is the only refresh that has to do it. */
function refreshAfterANight(world: World): Step | undefined {
  const { dice, model, providers, clock } = world;
  const grant = dice.one(
    grantsOf(model).filter((one) => canRefresh(one) && one.identity.method === "company"),
  );
  if (!grant || !hasOAuth(model) || !works(model, grant) || grant.client.isForgotten)
    return undefined;
  const { identity, client, pairs } = grant;
  const step = useRefreshToken(world, { grant, pair: pairs.at(-1), client });
  const [employee, isDisabled] = [providers.staff[identity.subject], dice.chance(0.5)];
  return {
    words: `the company ${isDisabled ? "disables" : "keeps"} ${identity.subject}, 13 hours pass, and ${step.words}`,
    isHappening: true,
    send() {
      employee.isDisabled = isDisabled;
      clock.advance(13 * 3600);
      return step.send();
    },
    rule() {
      settle(model);
      if (isLive(grant) && !recheck(model, identity, employee))
        model.met.add("a refresh is refused by the user's provider");
      step.rule();
    },
  };
}

/** They may bring back what has long ended, as the other surroundings may. */
export const clientsSurroundings: Steps = {
  "turn the OAuth server off": [3, onGrant((world) => deploying(world, { oauthServer: false }))],
  "withdraw the declared client": [
    3,
    onGrant((world) => deploying(world, { declaresClient: false })),
  ],
  "let clients in again": [
    60,
    (world) => {
      const { settings } = world.model;
      const name = ["apiTokens", "oauthServer", "declaresClient"].find((one) => !settings[one]);
      return name && deploying(world, { [name]: true });
    },
  ],
  "wait for minutes": [6, onGrant(waitBriefly)],
  "wait for months": [5, waitForMonths],
};

export const clientPlots: Steps = {
  "shut a grant out": [130, (world) => shutATokenOut(world, grantsOf(world.model))],
  "keep an old grant": [120, keepAnOldGrant],
  "reach for an owner's token": [20, reachForAnOwnersToken],
  "refresh after a night": [25, refreshAfterANight],
  "sign everyone out, with grants": [2, onGrant(admin["sign everyone out, with tokens"][1])],
  "disconnect an app": [3, onGrant(revokeOwnToken)],
  "disconnect a user's app": [3, onGrant(revokeUsersToken)],
  "disconnect a member's app": [15, onGrant(revokeForOrganization)],
  "revoke a member's token": [
    15,
    (world) => revokeForOrganization(world, world.dice.one(personalTokens(world.model))),
  ],
  "change a grant's account": [
    18,
    onGrant((world, { account }) => aimAt(world, account, ON_ACCOUNT)),
  ],
  "change a grant's organization": [
    25,
    onGrant((world, { organization }) => aimAt(world, organization, ON_ORGANIZATION)),
  ],
  "remove a grant's member": [
    10,
    onGrant(
      (world, { account, organization }) =>
        organization && remove(() => account)(world, organization),
    ),
  ],
};
