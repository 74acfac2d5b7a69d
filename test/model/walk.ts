// One world's random walk: each step is done to the app and to the model, and the two are compared.

import { expect } from "vitest";
import type { Dialect } from "../support/test-app";
import { checkForesight, hasOutgrown, watchChange } from "./checks/announcements";
import { checkDirectories } from "./checks/customers";
import { checkGrants } from "./checks/grants";
import { checkLists, checkViewsInLists } from "./checks/lists";
import { checkStoppedGrants } from "./checks/oauth";
import { checkStore, learnIds } from "./checks/store";
import { checkTokenLists } from "./checks/token-lists";
import { checkNoSecrets } from "./checks/trail";
import { witness } from "./checks/witness";
import { goalsMet } from "./goals";
import { settle } from "./rules/accounts";
import { recogniseNewcomers } from "./rules/directory";
import { Refusal } from "./rules/model";
import { admin } from "./steps/admin";
import { bots } from "./steps/bots";
import { clientPlots, clientsSurroundings } from "./steps/client-plots";
import { clients } from "./steps/clients";
import { connections } from "./steps/connections";
import { consent } from "./steps/consent";
import { credentials } from "./steps/credentials";
import { customerPlots } from "./steps/customer-plots";
import { directories } from "./steps/directories";
import { domains } from "./steps/domains";
import { gate } from "./steps/gate";
import { impersonation } from "./steps/impersonation";
import { invitations } from "./steps/invitations";
import { linking } from "./steps/linking";
import { members } from "./steps/members";
import { newcomers } from "./steps/newcomers";
import { organizationAdmin } from "./steps/organization-admin";
import { plots } from "./steps/plots";
import { settings } from "./steps/settings";
import { signingIn } from "./steps/signing-in";
import { signingOut } from "./steps/signing-out";
import { singleSignOn } from "./steps/single-sign-on";
import type { Consequences, Step, Steps } from "./steps/step";
import { runCleanup, surroundings } from "./steps/surroundings";
import { tokens } from "./steps/tokens";
import { Dice } from "./world/dice";
import { type Extras, World } from "./world/world";

export const STEPS: Steps = {
  ...signingIn,
  ...signingOut,
  ...gate,
  ...linking,
  ...settings,
  ...credentials,
  ...tokens,
  ...admin,
  ...newcomers,
  ...members,
  ...invitations,
  ...organizationAdmin,
  ...impersonation,
  ...bots,
  ...surroundings,
  ...plots,
};

/** Only worlds with customers take these. */
export const CUSTOMERS_STEPS: Steps = {
  ...domains,
  ...connections,
  ...singleSignOn,
  ...directories,
  ...customerPlots,
};

/** Only worlds with clients take these. */
export const CLIENTS_STEPS: Steps = {
  ...clients,
  ...consent,
  ...clientPlots,
  ...clientsSurroundings,
};

const ALL_STEPS = { ...STEPS, ...CUSTOMERS_STEPS, ...CLIENTS_STEPS };

/** Worlds take these in turn as their favourites, since a deep state takes much of a few kinds of step. */
const THEMES: Steps[] = [
  {},
  { ...members, ...invitations, ...tokens },
  { ...gate, ...credentials, ...linking },
];

interface Drawn {
  kind: string;
  step: Step;
  /** Set if it was left open in a tab. */
  tab?: { openedAt: number; dialog?: Consequences };
}

export class Walk {
  readonly history: string[] = [];
  private readonly tabs: Drawn[] = [];
  private readonly succeeded = new Set<string>();
  private readonly weights: [string, number][];

  private constructor(
    private readonly world: World,
    theme: Steps,
    /** Gets each kind of step that has succeeded, each outcome and each kind of effect. */
    private readonly reached: Set<string>,
  ) {
    const leaning = (kind: string) => {
      if (kind in signingIn || kind in impersonation || kind in bots) return 1;
      return kind in theme ? world.dice.one([2, 3, 5]) : world.dice.one([0.2, 0.5, 1, 2]);
    };
    const amongCustomers = (kind: string) => {
      // The model does not follow a connection whose secret no longer opens.
      if (kind === "change the secret" || kind in bots) return 0;
      if (kind in CUSTOMERS_STEPS) return world.dice.one([0.7, 1, 1.5]);
      return kind in gate || kind in tokens ? 1 : world.dice.one([0.1, 0.3, 0.6]);
    };
    const weigh = (steps: Steps, factor: (kind: string) => number) =>
      Object.entries(steps).map(([kind, [weight]]): [string, number] => [
        kind,
        weight * factor(kind),
      ]);
    this.weights = [
      ...(world.dns
        ? weigh({ ...STEPS, ...CUSTOMERS_STEPS }, amongCustomers)
        : weigh(STEPS, leaning)),
      ...(world.hasClients ? weigh(CLIENTS_STEPS, () => 1) : []),
    ];
  }

  static async start(
    dialect: Dialect,
    seed: string,
    nth: number,
    reached: Set<string>,
    extras: Extras,
  ) {
    const { hasCustomers, hasClients } = extras;
    const dice = new Dice(
      `${seed} ${nth}${hasCustomers ? " with customers" : ""}${hasClients ? " with clients" : ""}`,
    );
    const world = await World.start(dialect, dice, extras);
    return new Walk(world, THEMES[nth % THEMES.length], reached);
  }

  async takeStep() {
    const { world, history, reached } = this;
    world.clock.advance();
    if (history.length % 4 === 0) await world.liftLimits();
    settle(world.model);
    const { kind, step, tab } = await this.draw();
    world.mails.length = 0;
    const where = tab ? `in a tab from step ${tab.openedAt}, ` : "";
    history.push(`${history.length + 1}. ${where}${step.words}`);

    const dialog = await step.report?.readDialog?.();
    const checkReport = step.report && watchChange(world, step.report);
    const { sender, isBarred, check: checkRecords } = witness(world, kind, step);
    const outcome = await this.send(step, dialog, tab?.dialog);
    await world.settled();
    history.push(`${history.pop()}: ${outcome}`);

    const { expected, isDone } = follow(step, isBarred && outcome === "impersonating");
    expect(expected, `the model expects ${expected.join(" or ")}`).toContain(outcome);
    recogniseNewcomers(world.model);
    settle(world.model);
    await learnIds(world);
    await checkRecords(outcome, isDone);
    reached.add(outcome);
    if (isDone) for (const kinds of [reached, this.succeeded]) kinds.add(kind);
    for (const goal of goalsMet(kind, outcome, sender, world.model)) reached.add(goal);
    if (isDone && tab) reached.add("an old tab");
    if (tab && kind in CUSTOMERS_STEPS) reached.add(`a customer's old tab: ${outcome}`);
    if (kind in CUSTOMERS_STEPS && outcome === "impersonating")
      reached.add("an impersonator is refused a customer's form");
    if (isDone || outcome !== "ok") checkForesight(dialog, outcome);
    if (isDone) for (const effect of (await checkReport?.(dialog)) ?? []) reached.add(effect.kind);

    // Any later request could set the cleanup off, and the model would not know which.
    if (world.model.abandoned.length > 0) {
      await runCleanup(world);
      settle(world.model);
    }

    // These steps are the ones that could bring back what has long ended.
    const isThorough = kind in surroundings || kind in clientsSurroundings || kind === "enable";
    await checkGrants(world, isThorough);
    await checkStoppedGrants(world, isThorough);
    await checkStore(world);
    await checkDirectories(world, isThorough);
    if (isThorough || history.length % 4 === 0) await checkLists(world);
    if (world.hasClients && (isThorough || history.length % 4 === 2)) await checkTokenLists(world);
    await checkViewsInLists(world);
    await world.settled();
    checkNoSecrets(world);
  }

  /** If an old dialog has said too little, its form must be refused. The person then reloads it. */
  private async send(step: Step, dialog?: Consequences, oldDialog?: Consequences) {
    await this.forgetTrail();
    const outcome = await step.send((oldDialog ?? dialog)?.announced);
    if (!hasOutgrown(oldDialog, dialog)) return outcome;
    expect(outcome, "a form that would destroy more than it has announced").not.toBe("ok");
    if (outcome !== "nothing_pending") return outcome;
    this.reached.add("an outgrown dialog");
    await this.forgetTrail();
    return step.send(dialog.announced);
  }

  /** So that what is left there afterwards comes from the step's own request. */
  private async forgetTrail() {
    await this.world.settled();
    checkNoSecrets(this.world);
  }

  /** A customer's or a client's step that is seldom possible has to be taken when it is. */
  private favouringTheRare([kind, weight]: [string, number]): [string, number] {
    return [kind, !(kind in STEPS) && !this.succeeded.has(kind) ? 3 * weight : weight];
  }

  private async draw(): Promise<Drawn> {
    const { world, tabs } = this;
    const { dice } = world;
    if (dice.chance(0.05 * tabs.length)) return tabs.splice(tabs.indexOf(dice.one(tabs)), 1)[0];
    for (;;) {
      const drawn = dice.weighted(this.weights.map((one) => this.favouringTheRare(one)));
      const step = await ALL_STEPS[drawn][1](world);
      if (!step) continue;
      const kind = step.kind ?? drawn;
      // The page is open twice, so its form comes again when it may no longer apply.
      if (step.canWait && (kind in domains || kind in connections) && dice.chance(0.25))
        tabs.push({ kind, step, tab: { openedAt: this.history.length + 1 } });
      if (!step.canWait || !dice.chance(step.report?.readDialog ? 0.3 : 0.1)) return { kind, step };
      const dialog = await step.report?.readDialog?.();
      // A dialog that says no has no button.
      if (dialog?.refusal) continue;
      tabs.push({ kind, step, tab: { openedAt: this.history.length + 1, dialog } });
      const meanwhile = dialog && step.report.meanwhile?.();
      if (meanwhile) return { kind: "make a token", step: meanwhile };
    }
  }
}

/** The manual does not say whether `impersonating` comes before or after a form's other refusals. */
function follow(step: Step, isRefusedToImpersonator: boolean) {
  if (isRefusedToImpersonator) return { expected: ["impersonating"], isDone: false };
  try {
    return { expected: [step.rule() === "gate" ? "gate" : "ok"], isDone: true };
  } catch (error) {
    if (error instanceof Refusal) return { expected: error.codes, isDone: false };
    throw error;
  }
}
