// What changes around the app: time, its settings, its secret and the company's staff.

import { cleanUp } from "../../../lib/runtime/cleanup";
import { forgetOldRequests } from "../rules/consent";
import { discardPlaceholder } from "../rules/directory";
import { type Grant, isLive, type Waiting } from "../rules/model";
import { forgetUnusedClients } from "../rules/oauth-grants";
import { canBeShown } from "../rules/oauth-model";
import {
  APP_ROLES,
  PEOPLE,
  type Settings,
  UNUSUAL_SETTINGS,
  USUAL_SETTINGS,
} from "../world/settings";
import type { World } from "../world/world";
import type { Step, Steps } from "./step";

export function happening(words: string, happen: () => unknown): Step {
  const send = async () => {
    await happen();
    return "ok";
  };
  return { words, send, rule() {}, isHappening: true };
}

export async function runCleanup({ site, model }: World) {
  await cleanUp(site.app);
  for (const person of model.abandoned.splice(0)) discardPlaceholder(model, person);
  forgetOldRequests(model);
  forgetUnusedClients(model);
  // It moves what is sealed to the newest secret.
  for (const { app } of model.accounts) if (model.canOpen(app?.secret)) app.secret = model.secret;
  for (const identity of model.identities)
    if (model.canOpen(identity.refreshSecret)) identity.refreshSecret = model.secret;
}

export function deploying(world: World, changes: Partial<Settings>): Step {
  const { model } = world;
  return happening(`the app is deployed with ${JSON.stringify(changes)}`, async () => {
    model.settings = { ...model.settings, ...changes };
    await world.deploy();
    // What no request would come across is left to the cleanup that follows a start.
    const hasCodes = model.tokens.some((one) => isLive(one) && !canBeShown(one));
    const endsUnseenTokens = changes.twoFactor && (!model.settings.apiTokens || hasCodes);
    if (endsUnseenTokens || changes.companyDomains) await runCleanup(world);
  });
}

/** Mostly someone on whose word from the company a grant rests, and above all a waiting sign-in. */
function someEmployee({ dice, model }: World) {
  const among = (grants: (Grant | Waiting)[]) =>
    dice.one(grants.filter((one) => isLive(one) && one.identity?.method === "company"));
  const grant = among(model.waiting) ?? among([...model.sessions, ...model.tokens]);
  return grant && dice.chance(0.7) ? grant.identity.subject : dice.one(PEOPLE);
}

export function changeRoles({ dice, providers }: World, person: string) {
  const roles = APP_ROLES.filter(() => dice.chance(0.5));
  const change = () => Object.assign(providers.staff[person], { roles });
  return happening(`the company gives ${person} the roles [${roles}]`, change);
}

/** The shortest is over two intervals of the recheck, so that a request waits for its answer. */
const WAITS_IN_HOURS = [13, 13, 13, 13, 13, 96, 192];

export const surroundings: Steps = {
  wait: [
    2.5,
    ({ dice, clock }) => {
      const hours = dice.one(WAITS_IN_HOURS);
      return happening(`${hours} hours pass`, () => clock.advance(hours * 3600));
    },
  ],
  "change a setting": [3, (world) => deploying(world, world.dice.one(UNUSUAL_SETTINGS))],
  "change a setting back": [
    5,
    (world) => {
      const { dice, model } = world;
      const isUnusual = (name: string) =>
        name !== "secrets" && model.settings[name] !== USUAL_SETTINGS[name];
      const name = dice.one(Object.keys(USUAL_SETTINGS).filter(isUnusual));
      return name && deploying(world, { [name]: USUAL_SETTINGS[name] });
    },
  ],
  "change the secret": [
    0.8,
    (world) => {
      const { dice, model } = world;
      const { secret, settings } = model;
      const rotated = settings.secrets.length > 1 ? [secret] : [secret + 1, secret];
      const secrets = dice.chance(0.25) ? [secret + 1] : rotated;
      const stranded = model.sessions.filter(
        (one) => isLive(one) && !one.impersonator && !secrets.includes(one.secret),
      );
      const step = deploying(world, { secrets });
      return happening(step.words, async () => {
        await step.send();
        // The store cannot know that their cookies no longer open, so it would list them until they idle out.
        for (const { account, id } of stranded) await world.job.signOutUser(account.id, id);
      });
    },
  ],
  "clean up": [2, (world) => happening("cleanup runs", () => runCleanup(world))],
  "change someone's roles at the company": [4, (world) => changeRoles(world, someEmployee(world))],
  "disable or enable someone at the company": [
    2,
    (world) => {
      const [{ dice }, { staff }] = [world, world.providers];
      const disabled = PEOPLE.filter((one) => staff[one].isDisabled);
      const person = disabled.length > 1 ? dice.one(disabled) : someEmployee(world);
      const isDisabled = !staff[person].isDisabled;
      const change = () => Object.assign(staff[person], { isDisabled });
      return happening(`the company ${isDisabled ? "disables" : "enables"} ${person}`, change);
    },
  ],
};
