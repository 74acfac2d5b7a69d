// An admin begins to view the app as a user, and goes back. Meanwhile the view takes the other files' steps.
import { expect } from "vitest";
import { requireUser } from "../../../lib/auth";
import { settle } from "../rules/accounts";
import { allRolesOf, mustEnrol } from "../rules/grants";
import { beginView, liveViews } from "../rules/impersonation";
import {
  type Account,
  end,
  isLive,
  type Organization,
  ownBehind,
  refuseIf,
  type Session,
} from "../rules/model";
import { mayManage } from "../rules/organizations";
import { outcomeOf } from "../world/outcomes";
import { HOME } from "../world/settings";
import type { World } from "../world/world";
import { isAdmin } from "./admin";
import { credentials } from "./credentials";
import { invitations, invite, withdraw } from "./invitations";
import { linking } from "./linking";
import { create, members, rename, writeEvent } from "./members";
import { renameSelf, settings } from "./settings";
import { signOutOf } from "./signing-out";
import { latestIn, named, type Step, type Steps, someSession } from "./step";
import { tokens } from "./tokens";

export const REASON = "A ticket that the user must not read of";
/** More would take too many steps from the users themselves. */
const MAX_VIEWS = 2;

/** Mostly one who can be viewed, and above all one who has something to do in an organization. */
function someoneToView({ dice, model }: World) {
  const canBeViewed = (one: Account) => !allRolesOf(one).includes("admin") && !one.isDisabled;
  const manages = (account: Account) =>
    model.organizations.some(({ members }) => mayManage(members.get(account), "member"));
  const everyone = [...new Set([...model.accounts, ...model.sessions.map((one) => one.account)])];
  const refusable = everyone.filter((one) => one.isDeleted || !canBeViewed(one));
  if (refusable.length > 0 && dice.chance(0.2)) return dice.one(refusable);
  const manager = dice.chance(0.7) && dice.one(model.accounts.filter(canBeViewed).filter(manages));
  return manager || dice.mostly(model.accounts, canBeViewed);
}

export function begin(
  world: World,
  shownIn?: Session,
  account = someoneToView(world),
): Step | undefined {
  const { model } = world;
  if (!shownIn || !account) return undefined;
  // The view gets a copy of the cookie, so that the admin's own session can still be tried beside it.
  let browser: Session["browser"];
  const shownTo = (shownIn.impersonator ?? shownIn).account;
  return {
    words: `${named(shownIn)} begins to view ${account.name}`,
    canWait: true,
    by: () => latestIn(shownIn),
    actsAsOwn: true,
    send() {
      browser = world.browser(latestIn(shownIn).browser);
      const form = { user: account.id, reason: REASON, shownTo: shownTo.id };
      return world.post(browser, "impersonation", form);
    },
    rule() {
      const session = ownBehind(latestIn(shownIn));
      refuseIf(!model.settings.impersonation, "feature_off");
      refuseIf(!session || !isLive(session) || mustEnrol(model, session), "unauthenticated");
      refuseIf(!isAdmin(session), "role_lost");
      refuseIf(session.account !== shownTo, "user_switched");
      beginView(model, session, account, browser);
    },
  };
}

function goBack(world: World, view: Session): Step {
  const { model } = world;
  let cameBackAs: string;
  return {
    words: `${named(view)} goes back`,
    by: () => view,
    actsAsOwn: true,
    async send() {
      // The view keeps its cookie, which must never work again.
      const browser = world.browser(view.browser);
      const outcome = await world.post(browser, "impersonation/stop");
      const user = await world.open(browser, requireUser);
      cameBackAs = user.id ?? outcomeOf(user);
      return outcome;
    },
    rule() {
      const own = ownBehind(view);
      refuseIf(!own || !isLive(own), "unauthenticated");
      expect(cameBackAs, "who has come back").toBe(
        mustEnrol(model, own) ? "must_enrol" : own.account.id,
      );
      end([view], "its admin went back");
      view.successor ??= own;
    },
  };
}

/** Also one that has just ended, whose browser still has the banner. */
function someView({ dice, model }: World) {
  const latest = model.sessions.slice(-4).filter((one) => one.impersonator && !one.successor);
  return dice.mostly(new Set([...liveViews(model), ...latest]), isLive);
}

/** A step of a live view, in an organization of its user's. */
const inOrganization =
  (draw: typeof rename): Steps[string][1] =>
  (world) => {
    const { dice, model } = world;
    const view = dice.one(liveViews(model));
    const own = model.organizations.filter(({ members }) => members.has(view?.account));
    return own.length > 0 ? draw(world, dice.one(own), view) : undefined;
  };

/** If there is no invitation to withdraw, someone sends one first. */
function withdrawInView(world: World) {
  const { dice, model } = world;
  const view = dice.one(liveViews(model));
  const isManaged = ({ members }: Organization) => mayManage(members.get(view?.account), "member");
  const organization = dice.one(model.organizations.filter(isManaged));
  if (!organization) return undefined;
  if (organization.invitations.length > 0) return withdraw(world, organization, view);
  const step = invite(() => `friend@${HOME}`)(world, organization);
  return step && { ...step, kind: "invite to an organization" };
}

const inView =
  (draw: (world: World, view: Session) => Step | undefined): Steps[string][1] =>
  (world) => {
    const view = someView(world);
    return view && draw(world, view);
  };

const USERS_STEPS = Object.values({
  ...settings,
  ...credentials,
  ...linking,
  ...tokens,
  ...members,
  ...invitations,
});

/** Draws as usual until the lot falls on a view, which by chance alone would be seldom. */
async function anyStepOfAView(world: World) {
  const views: unknown[] = liveViews(world.model);
  for (let draws = 0; views.length > 0 && draws < 50; draws++) {
    const step = await world.dice.one(USERS_STEPS)[1](world);
    if (views.includes(step?.by())) return step;
  }
}

/** Nothing tries the view in between, so only the revocation itself can have ended it. */
function demoteAndRestore(world: World, { impersonator: { account } }: Session): Step | undefined {
  if (!account.roles.includes("admin") || account.isDeleted) return undefined;
  return {
    words: `a job revokes admin from ${account.name}, and grants it again at once`,
    by: () => "a job",
    async send() {
      await world.job.revokeRole(account.id, "admin");
      await world.job.grantRole(account.id, "admin");
      return "ok";
    },
    rule() {
      account.roles = account.roles.filter((role) => role !== "admin");
      settle(world.model);
      account.roles.push("admin");
    },
  };
}

export const impersonation: Steps = {
  "begin to view a user": [
    30,
    (world) =>
      liveViews(world.model).length < MAX_VIEWS
        ? begin(world, someSession(world, isAdmin))
        : undefined,
  ],
  "begin a second view": [8, inView(begin)],
  "demote and restore a viewing admin": [8, inView(demoteAndRestore)],
  "go back": [6, inView(goBack)],
  "sign out while viewing": [3, inView(signOutOf)],
  "rename the viewed user": [3, inView(renameSelf)],
  // With a slug of its own, since the usual ones are taken before there is an admin.
  "create an organization while viewing": [
    4,
    inView((world, view) => create(world, view, ["green"])),
  ],
  "rename an organization while viewing": [20, inOrganization(rename)],
  "withdraw an invitation while viewing": [50, withdrawInView],
  "write an event while viewing": [20, inOrganization(writeEvent)],
  "take one of the user's steps while viewing": [40, anyStepOfAView],
  // The view holds in all tabs, so what the admin had filled in for themselves must not change the user.
  "send one of the admin's own forms while viewing": [
    6,
    inView((world, view) => renameSelf(world, { ...view.impersonator, successor: view })),
  ],
};
